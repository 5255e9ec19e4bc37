// The checks against slow but plain answers, on random grammars.
#include <helpers/grammars.hpp>

#include <command/search/ambiguity_search.hpp>
#include <command/search/comparison.hpp>
#include <unleft/analysis/ll1.hpp>
#include <unleft/check/indecision.hpp>
#include <unleft/parse/plan/planning.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace unleft::test {
namespace {

using detail::flat_grammar;
using detail::none;
using detail::symbol_id;

constexpr detail::search_budget small_budget{.short_sentences = 40'000, .samples = 40'000, .rounds = 5};

std::string letters_of(const flat_grammar& g, const detail::terminal_string& sentence) {
    std::string letters;
    for (const symbol_id terminal : sentence) letters += g.name(terminal);
    return letters;
}

/// Counts the trees of each rule for each string up to a length, until nothing changes. 2 stands for "several".
class tree_counts {
public:
    tree_counts(const simple_grammar& g, std::size_t longest) : counts_(g.names.size()), longest_(longest) {
        for (std::vector<by_string> before; before != counts_;) {
            before = std::exchange(counts_, std::vector<by_string>(g.names.size()));
            for (const simple_grammar::production& p : g.productions) {
                by_string made{{"", 1}};
                for (const int symbol : p.body)
                    made = joined(made, symbol < 0 ? by_string{{{letter_of(symbol)}, 1}}
                                                   : before[static_cast<std::size_t>(symbol)]);
                for (const auto& [text, count] : made) add(counts_[p.head][text], count);
            }
        }
    }

    int of(const std::string& sentence) const { return counts_[0].contains(sentence) ? counts_[0].at(sentence) : 0; }

    /// `none` if no sentence has several trees.
    int shortest_ambiguous() const {
        int least = none;
        for (const auto& [text, count] : counts_[0])
            if (count > 1 && (least == none || std::ssize(text) < least)) least = static_cast<int>(text.size());
        return least;
    }

private:
    using by_string = std::map<std::string, int>;

    static void add(int& total, int more) { total = std::min(2, total + more); }

    by_string joined(const by_string& fronts, const by_string& backs) const {
        by_string made;
        for (const auto& [front, front_count] : fronts)
            for (const auto& [back, back_count] : backs)
                if (front.size() + back.size() <= longest_) add(made[front + back], front_count * back_count);
        return made;
    }

    std::vector<by_string> counts_;
    std::size_t longest_;
};

TEST_CASE("the search for ambiguity agrees with a count of the trees") {
    constexpr int longest = 5;
    dice random(1);
    int ambiguous = 0;
    for (int round = 0; round != rounds(150); ++round) {
        const simple_grammar simple = random_grammar(random, {.rules = 4, .rule_percent = 25 + (15 * (round % 3))});
        const flat_grammar g = grammar_of(simple.text());
        CAPTURE(simple.text());
        const tree_counts counts(simplified(g), longest);
        detail::ambiguity_search search(g, small_budget);
        search.run();
        const auto shortest = search.found.empty() ? none : std::ssize(search.found[0].sentence);
        REQUIRE((shortest > longest ? none : shortest) == counts.shortest_ambiguous());
        for (const detail::ambiguity& found : search.found)
            if (found.sentence.size() <= longest) REQUIRE(counts.of(letters_of(g, found.sentence)) == 2);
        ambiguous += search.found.empty() ? 0 : 1;
    }
    CHECK(ambiguous > rounds(150) / 5);
    CHECK(ambiguous < rounds(150) * 4 / 5);
}

/// Operators of all kinds, each with a level unless it is `undeclared`.
std::string random_operators(dice& random, char undeclared = 0) {
    std::string declarations;
    std::string rule = "e -> n";
    for (const char sign : {'a', 'b', 'c'}) {
        const char* const kinds[] = {"%left ", "%right ", "%nonassoc "};
        if (sign != undeclared) declarations.append(kinds[random.roll(0, 2)]).append({sign, '\n'});
        const int form = sign == undeclared ? 0 : random.roll(0, 3);
        rule.append(form == 2 ? " | " : " | e ").append({sign}).append(form == 3 ? "" : " e");
    }
    return declarations + rule;
}

detail::planning plan_of(const flat_grammar& g) {
    return detail::finished(detail::planning(g, {}));
}

TEST_CASE("precedence leaves one tree for each sentence that the parser takes, and none for any other") {
    using verdict = detail::ambiguity_search::verdict;
    dice random(2);
    int ruled_out = 0;
    for (int round = 0; round != rounds(20); ++round) {
        const std::string text = random_operators(random);
        CAPTURE(text);
        const flat_grammar g = grammar_of(text);
        const detail::planning plan = plan_of(g);
        const auto sentences = detail::finished(detail::shortest_sentences(g));
        detail::sentence_sampler sampler(g, sentences);
        detail::ambiguity_search search(g, small_budget);
        for (int sample = 0; sample != 30; ++sample) {
            const auto sentence = sampler.through(sample % 4, 2).value_or(detail::terminal_string{});
            if (sentence.size() > 9) continue;
            const bool is_taken = run_parser(plan.result(), {sentence.data(), static_cast<int>(sentence.size())}) ==
                                  detail::stop_reason::no_failure;
            REQUIRE_MESSAGE(search.examine(sentence) == (is_taken ? verdict::one_tree : verdict::no_tree),
                            letters_of(g, sentence));
            ruled_out += is_taken ? 0 : 1;
        }
        const flat_grammar lacking = grammar_of(random_operators(random, 'b'));
        detail::ambiguity_search other(lacking, small_budget);
        other.run();
        CHECK(!other.found.empty());
    }
    CHECK(ruled_out > 0);
}

/// The sentence that only one derives, or "none".
std::string difference(const flat_grammar& one, const flat_grammar& other, detail::search_budget budget) {
    detail::alphabet terminals(one, other);
    terminals.pair_by_spelling();
    const auto in_one = detail::finished(detail::shortest_sentences(one));
    const auto in_other = detail::finished(detail::shortest_sentences(other));
    const auto found =
        detail::language_comparison({&one, &in_one, none}, {&other, &in_other, none}, terminals, budget).run();
    return found ? letters_of(found->side == 0 ? one : other, found->sentence) : "none";
}

TEST_CASE("a comparison finds a shortest difference, and none after a rewrite") {
    dice random(3);
    int different = 0;
    for (int round = 0; round != rounds(100); ++round) {
        const simple_grammar simple = random_grammar(random, {.rules = 3});
        simple_grammar edited = simple;
        const int last = static_cast<int>(edited.productions.size()) - 1;
        edited.productions[static_cast<std::size_t>(random.roll(0, last))].body.push_back(random.roll(-2, 0));
        CAPTURE(simple.text());
        CAPTURE(edited.text());
        const flat_grammar g = grammar_of(simple.text());
        REQUIRE(difference(g, rewrite(g), {.short_sentences = 5000, .samples = 5000, .rounds = 3}) == "none");

        const std::string found = difference(g, grammar_of(edited.text()), small_budget);
        if (found != "none") REQUIRE(derives(simple, 0, found) != derives(edited, 0, found));
        const short_language before = short_languages(simple)[0];
        const short_language after = short_languages(edited)[0];
        if (before == after) continue;
        ++different;
        REQUIRE(found != "none");
        REQUIRE(std::ssize(found) ==
                std::ranges::mismatch(before.of_length, after.of_length).in1 - before.of_length.begin());
    }
    CHECK(different > rounds(100) / 4);
}

TEST_CASE("a program has an indecision if and only if it is not predictive") {
    dice random(4);
    int predictive = 0;
    int in_loops = 0;
    for (int round = 0; round != rounds(300); ++round) {
        const char* const declarations[] = {"", "%left a\n%right b\n", "%nonassoc b\n"};
        const std::string text = declarations[round % 3] + random_grammar(random, {.rules = 4, .terminals = 3}).text();
        CAPTURE(text);
        const flat_grammar g = grammar_of(text);
        detail::program tables = plan_of(g).result();
        const bool is_predictive = std::exchange(tables.is_predictive, false); // so that the search cannot rely on it
        const auto search = detail::finished(detail::indecision_search(tables, 100));
        REQUIRE(search.found.empty() == is_predictive);
        predictive += is_predictive ? 1 : 0;
        detail::printer words(g);
        for (const detail::indecision& found : search.found) {
            in_loops += found.call != none ? 1 : 0;
            const detail::diagnostic reason = detail::indecision_report(g, tables, words).describe(found);
            REQUIRE_MESSAGE(!detail::contains(view(reason.message), '\''), text_of(reason)); // no rule of the rewrite
        }
    }
    CHECK(predictive > rounds(300) / 10);
    CHECK(predictive < rounds(300) * 9 / 10);
    CHECK(in_loops > 0);
}

/// For each rule, every text of up to four letters that can come before it, with a letter that can then come after it,
/// or `$`.
class all_contexts {
public:
    using context_set = std::set<std::pair<std::string, char>>;

    explicit all_contexts(const simple_grammar& g) : beginnings_(g.names.size()), contexts_(g.names.size()) {
        for (std::vector<strings> before; std::exchange(before, beginnings_) != beginnings_;)
            for (const auto& p : g.productions) beginnings_[p.head].merge(joined("", p.body.begin(), p.body.end(), 5));
        contexts_[0].emplace("", '$');
        for (std::vector<context_set> before; std::exchange(before, contexts_) != contexts_;)
            for (const auto& p : g.productions)
                for (const auto& [read, next] : before[p.head]) enter(p.body, read, next);
    }

    const context_set& of(std::size_t rule) const { return contexts_[rule]; }

private:
    using strings = std::set<std::string>;
    using position = std::vector<int>::const_iterator;

    /// Each is cut after `most` letters.
    strings joined(const std::string& start, position from, position to, std::size_t most) const {
        strings made{start};
        for (; from != to; ++from) {
            const strings letter{{letter_of(*from)}};
            for (const std::string& front : std::exchange(made, {}))
                for (const std::string& back : *from < 0 ? letter : beginnings_[static_cast<std::size_t>(*from)])
                    made.insert((front + back).substr(0, most));
        }
        return made;
    }

    void enter(const std::vector<int>& body, const std::string& read, char next) {
        for (auto at = body.begin(); at != body.end(); ++at)
            for (const std::string& text : joined(read, body.begin(), at, 5))
                for (const std::string& after : joined("", at + 1, body.end(), 1))
                    if (*at >= 0 && text.size() < 5)
                        contexts_[static_cast<std::size_t>(*at)].emplace(text, (after + next)[0]);
    }

    std::vector<strings> beginnings_; // by rule: the first five letters of its sentences
    std::vector<context_set> contexts_;
};

TEST_CASE("each LL(1) conflict has a shortest input that leads to it") {
    dice random(5);
    int with_prefix = 0;
    for (int round = 0; round != rounds(100); ++round) {
        const simple_grammar simple = random_grammar(random, {.rules = 4, .rule_percent = 35});
        CAPTURE(simple.text());
        const flat_grammar g = grammar_of(simple.text());
        const detail::first_follow sets = detail::find_first_follow(g);
        const auto sentences = detail::finished(detail::shortest_sentences(g));
        const all_contexts expected(simple);
        detail::buffer<detail::conflict> conflicts;
        for (const symbol_id rule : g.rules) find_conflicts(g, sets, rule, conflicts, 100);
        for (const detail::conflict& found : conflicts) {
            const int follower = follower_in(g, sets, found);
            const auto contexts = detail::finished(
                detail::shortest_contexts(g, sentences, detail::context_sides::before, &sets, follower));
            std::string input(view(input_leading_to(g, sets, sentences, contexts, found, 100)));
            if (input.ends_with('>')) input.replace(input.find('<'), input.size(), "$");
            std::erase(input, ' ');

            const char token = found.token == 0 ? '$' : g.name(sets.terminals[found.token])[0];
            std::map<std::size_t, std::set<std::string>> by_length;
            const auto rule = static_cast<std::size_t>(g.name(g.productions[found.later].head)[0] - 'A');
            for (const auto& [read, next] : expected.of(rule))
                if (follower == none || next == token) by_length[read.size()].insert(read + token);
            REQUIRE_MESSAGE(
                (by_length.empty() ? input.empty() || input.size() > 5 : by_length.begin()->second.contains(input)),
                input);
            with_prefix += input.size() > 1 ? 1 : 0;
        }
    }
    CHECK(with_prefix > 0);
}

} // namespace
} // namespace unleft::test
