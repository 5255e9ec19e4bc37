// The adapters beside the same rule rewritten by hand.

#include <adapters/races.hpp>
#include <fastest_times.hpp>

#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

namespace {

using parser = bool (*)(std::string_view, std::uint64_t&);

struct host {
    const char* name;
    parser by_hand;
    parser by_unleft;
};

struct input {
    const char* name;
    std::string text;
};

// NOLINTBEGIN(misc-no-recursion)
class generator {
public:
    /// About a megabyte of expressions with 1 to `most` operands each; with 0, one expression.
    std::string list(unsigned most) {
        while (text_.size() < 1'000'000) {
            expression(most == 0 ? 50'000 : 1 + roll(most), 4);
            text_ += ";\n";
            if (most == 0) break;
        }
        return text_;
    }

private:
    unsigned roll(unsigned sides) { return static_cast<unsigned>(random_() % sides); }

    void expression(unsigned operands, int depth) {
        for (operand(depth); --operands != 0; operand(depth)) text_ += {' ', "+-*"[roll(3)], ' '};
    }

    void operand(int depth) {
        if (depth == 0 || roll(5) != 0) {
            text_ += std::to_string(1 + roll(roll(2) == 0 ? 100 : 100'000));
        } else {
            text_ += '(';
            expression(2 + roll(4), depth - 1);
            text_ += ')';
        }
    }

    std::mt19937 random_{1}; // every run gets the same text
    std::string text_;
};
// NOLINTEND(misc-no-recursion)

void enter(const std::string& name, parser parse, const std::string& text) {
    benchmark::RegisterBenchmark(name.c_str(), [parse, &text](benchmark::State& state) {
        for (std::uint64_t value = 0; state.KeepRunning();) benchmark::DoNotOptimize(parse(text, value));
    });
}

/// On the value, and that the text is wrong without its first semicolon.
bool agrees(parser parse, std::string text, std::uint64_t expected) {
    std::uint64_t value = 0;
    return parse(text, value) && value == expected && !parse(text.erase(text.find(';'), 1), value);
}

} // namespace

int main() {
    std::vector<host> hosts{{"PEGTL", adapters::pegtl_by_hand, adapters::pegtl_by_unleft},
                            {"X3", adapters::x3_by_hand, adapters::x3_by_unleft}};
#ifdef UNLEFT_HAS_BOOST_PARSER
    hosts.push_back({"Boost.Parser", adapters::boost_parser_by_hand, adapters::boost_parser_by_unleft});
#else
    std::printf("Boost.Parser is left out: it was not found.\n");
#endif
    const input inputs[] = {{"one long expression", generator().list(0)}, {"many short ones", generator().list(4)}};

    for (const input& in : inputs) {
        std::uint64_t expected = 0;
        adapters::pegtl_by_hand(in.text, expected);
        for (const host& h : hosts) {
            if (!agrees(h.by_hand, in.text, expected) || !agrees(h.by_unleft, in.text, expected)) {
                std::printf("The parsers in %s disagree on %s.\n", h.name, in.name);
                return EXIT_FAILURE;
            }
            enter(std::string(h.name) + in.name + "hand", h.by_hand, in.text);
            enter(std::string(h.name) + in.name + "unleft", h.by_unleft, in.text);
        }
    }

    const fastest_times times(15);
    std::printf("The adapters, the rule rewritten by hand = 1\n");
    for (const host& h : hosts) {
        for (const input& in : inputs) {
            const double theirs = times.seconds.at(std::string(h.name) + in.name + "hand");
            const double ours = times.seconds.at(std::string(h.name) + in.name + "unleft");
            std::printf("%-14s%-22s%5.2f   (%.0f MB/s)\n", h.name, in.name, theirs / ours,
                        static_cast<double>(in.text.size()) / ours / 1e6);
        }
    }
}
