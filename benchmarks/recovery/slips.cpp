// How well recovery does on real programs with slips in them, and how its time grows on garbage.
//
//     benchmark_recovery SHARED_DIR [TRIALS]

#include <command/parsing/sentence_parser.hpp>
#include <unleft/notation/notations.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <iterator>
#include <random>
#include <set>
#include <sstream>
#include <string>
#include <vector>

namespace {

using tokens = std::vector<std::string>;

std::string text_of_file(const std::string& path) {
    std::ifstream file(path);
    return {std::istreambuf_iterator<char>(file), {}};
}

std::string joined(const tokens& words) {
    std::string text;
    for (const std::string& word : words) (text += word) += ' ';
    return text;
}

double seconds_since(std::clock_t start) {
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double percent(std::size_t part, std::size_t whole) {
    return 100.0 * static_cast<double>(part) / static_cast<double>(whole);
}

/// Skipping all the rest would also give only one error, so the tokens that were put in or skipped are counted too.
bool has_at_most_marks(const unleft::recovered<unleft::tree>& found, int most) {
    if (!found.has_value()) return false;
    for (std::vector<unleft::tree::node> pending{found->root()}; !pending.empty();) {
        const unleft::tree::node node = pending.back();
        pending.pop_back();
        if (node.is_inserted() || node.is_skipped()) --most;
        for (std::size_t child = 0; child != node.size(); ++child) pending.push_back(node[child]);
    }
    return most >= 0;
}

class language {
public:
    language(const char* name, const std::string& grammar, unleft::notation written_in, const std::string& programs)
        : name_(name), parser_(unleft::detail::read(grammar, written_in)) {
        std::istringstream lines(programs);
        std::set<std::string> seen;
        for (std::string line; std::getline(lines, line);) {
            std::istringstream words(line);
            programs_.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
            seen.insert(programs_.back().begin(), programs_.back().end());
        }
        std::erase(programs_, tokens{});
        vocabulary_.assign(seen.begin(), seen.end());
    }

    bool is_there() const { return !programs_.empty() && !parser_.problem(); }

    /// Leaves out, puts in or replaces one token. Only programs that no longer parse count.
    void try_one_slip(std::size_t trials) {
        std::size_t with_one_error = 0;
        std::size_t with_small_repair = 0;
        std::size_t errors = 0;
        std::size_t longest_message = 0;
        double seconds = 0;
        for (std::size_t trial = 0; trial != trials; ++trial) {
            const tokens& program = any_of(programs_);
            const std::string text = joined(with_slip(program, 0, program.size()));
            const std::clock_t start = std::clock();
            const auto found = parser_.recover(text);
            seconds += seconds_since(start);
            with_one_error += found.errors().size() == 1 ? 1 : 0;
            with_small_repair += found.errors().size() == 1 && has_at_most_marks(found, 3) ? 1 : 0;
            errors += found.errors().size();
            longest_message = std::max(longest_message, found.errors().front().message().size());
        }
        std::printf("%s, one slip, %zu times, %.2f ms each\n", name_, trials,
                    1000 * seconds / static_cast<double>(trials));
        std::printf("  one error in %.1f%%; %.3f on average\n", percent(with_one_error, trials),
                    percent(errors, trials) / 100);
        std::printf("  one error, and a tree with at most three marks, in %.1f%%\n",
                    percent(with_small_repair, trials));
        std::printf("  the longest first message has %zu bytes\n", longest_message);
    }

    /// Each of the three alone would be an error.
    void try_three_slips(std::string_view function_body, std::size_t trials) {
        std::size_t with_three_errors = 0;
        std::size_t with_small_repairs = 0;
        for (std::size_t trial = 0; trial != trials;) {
            const tokens& program = any_of(programs_);
            std::vector<unleft::source_range> bodies = outermost(function_body, program);
            if (bodies.size() < 3) continue;
            while (bodies.size() != 3) bodies.erase(bodies.begin() + static_cast<std::ptrdiff_t>(below(bodies.size())));

            tokens changed;
            auto copied = program.begin();
            for (const unleft::source_range body : bodies) {
                const tokens slipped = with_slip(program, body.begin, body.end);
                const auto rest = static_cast<std::ptrdiff_t>(program.size() - body.end);
                changed.insert(changed.end(), slipped.begin() + (copied - program.begin()), slipped.end() - rest);
                copied = program.end() - rest;
            }
            changed.insert(changed.end(), copied, program.end());
            const auto found = parser_.recover(joined(changed));
            with_three_errors += found.errors().size() == 3 ? 1 : 0;
            with_small_repairs += found.errors().size() == 3 && has_at_most_marks(found, 9) ? 1 : 0;
            ++trial;
        }
        std::printf("%s, three slips in three functions, %zu times\n", name_, trials);
        std::printf("  three errors in %.1f%%\n", percent(with_three_errors, trials));
        std::printf("  three errors, and a tree with at most nine marks, in %.1f%%\n",
                    percent(with_small_repairs, trials));
    }

    void try_garbage() {
        for (const std::size_t kilobytes : {250U, 1000U, 4000U}) {
            std::string text;
            while (text.size() < 1000 * kilobytes) (text += any_of(vocabulary_)) += ' ';
            const std::clock_t start = std::clock();
            const auto found = parser_.recover(text);
            std::printf("%s, %zu kB of random tokens: %.2f s, %zu errors%s\n", name_, kilobytes, seconds_since(start),
                        found.errors().size(), found.gave_up() ? ", and it gave up" : "");
        }
    }

private:
    std::size_t below(std::size_t end) { return random_() % end; }

    template <class T>
    const T& any_of(const std::vector<T>& things) {
        return things[below(things.size())];
    }

    /// Half of the new tokens come as often as in real programs, and the others are all equally likely.
    tokens with_slip(const tokens& program, std::size_t begin, std::size_t end) {
        for (;;) {
            tokens changed = program;
            const auto place = changed.begin() + static_cast<std::ptrdiff_t>(begin + below(end - begin));
            const std::string& other = below(2) == 0 ? any_of(any_of(programs_)) : any_of(vocabulary_);
            switch (below(3)) {
                case 0: changed.erase(place); break;
                case 1: changed.insert(place, other); break;
                default: *place = other;
            }
            if (!parser_.parse(joined(changed))) return changed;
        }
    }

    /// The nodes of a rule that lie in no other, as indices of tokens.
    std::vector<unleft::source_range> outermost(std::string_view rule, const tokens& program) const {
        const std::string text = joined(program);
        const auto index_at = [&](std::size_t offset) {
            return static_cast<std::size_t>(std::count(text.data(), text.data() + offset, ' '));
        };
        const unleft::tree whole = *parser_.parse(text);
        std::vector<unleft::source_range> found;
        for (std::vector<unleft::tree::node> pending{whole.root()}; !pending.empty();) {
            const unleft::tree::node node = pending.back();
            pending.pop_back();
            if (node.name() == rule)
                found.push_back({index_at(node.range().begin), index_at(node.range().end) + 1});
            else
                for (std::size_t child = node.size(); child-- != 0;) pending.push_back(node[child]);
        }
        return found;
    }

    const char* name_;
    unleft::detail::sentence_parser parser_;
    std::vector<tokens> programs_;
    tokens vocabulary_;
    std::mt19937 random_{1};
};

} // namespace

int main(int count, char** arguments) { // NOLINT(bugprone-exception-escape)
    const std::string shared = count > 1 ? arguments[1] : "../shared";
    const std::size_t trials = count > 2 ? std::max(std::strtoul(arguments[2], nullptr, 10), 10UL) : 3000;
    const auto grammar = [&](const char* name) { return text_of_file(shared + "/grammars/" + name); };
    const auto programs = [&](const char* name) { return text_of_file(shared + "/programs/" + name); };

    language java("Java", grammar("JavaParser.g4") + grammar("JavaLexer.g4"), unleft::notation::antlr,
                  programs("java.tokens"));
    language c("C11", grammar("c11.y"), unleft::notation::yacc, programs("c11.tokens"));
    language sql("PostgreSQL", grammar("postgres_precedence.bnf"), unleft::notation::plain,
                 programs("postgres.tokens"));
    if (!java.is_there() || !c.is_there() || !sql.is_there()) {
        std::printf("%s lacks the grammars or the programs.\n", shared.c_str());
        return EXIT_FAILURE;
    }

    java.try_one_slip(trials);
    java.try_three_slips("methodBody", trials / 3);
    c.try_one_slip(trials / 10); // its programs are long
    sql.try_one_slip(trials);
    for (language* const each : {&java, &c, &sql}) each->try_garbage();
}
