// `rewritten` beside the same rules rewritten by hand.

#include <fastest_times.hpp>
#include <rewritten/races.hpp>

#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>

namespace {

using parser = bool (*)(std::string_view, std::uint64_t&);

struct race {
    std::string name;
    parser by_hand;
    parser as_written;
    std::string text;
};

// NOLINTBEGIN(misc-no-recursion)
class writer {
public:
    /// About a megabyte of expressions with up to `most` operators each.
    std::string list(void (writer::*expression)(unsigned, int), unsigned most) {
        for (; text_.size() < 1'000'000; text_ += ";\n") (this->*expression)(roll(most + 1), 3);
        return text_;
    }

    void arithmetic(unsigned operators, int depth) {
        for (unsigned index = 0; index <= operators; ++index) {
            if (index != 0) text_ += {' ', "+-*"[roll(3)], ' '};
            if (depth == 0 || roll(5) != 0)
                text_ += std::to_string(roll(1000));
            else
                bracketed(&writer::arithmetic, "()", depth);
        }
    }

    void chain(unsigned links, int depth) {
        for (name(); links != 0; --links) {
            if (const unsigned kind = roll(depth == 0 ? 2 : 4); kind < 2) {
                text_ += '.';
                name();
            } else {
                bracketed(&writer::chain, kind == 2 ? "()" : "[]", depth);
            }
        }
    }

private:
    unsigned roll(unsigned sides) { return static_cast<unsigned>(random_() % sides); }
    void name() { text_.append(1 + roll(6), static_cast<char>('a' + roll(26))); }

    void bracketed(void (writer::*expression)(unsigned, int), std::string_view brackets, int depth) {
        text_ += brackets[0];
        (this->*expression)(roll(3), depth - 1);
        text_ += brackets[1];
    }

    std::mt19937 random_{1}; // every run gets the same text
    std::string text_;
};
// NOLINTEND(misc-no-recursion)

} // namespace

int main() {
    using namespace rewritten;
    const race races[] = {
        {"calculator, long", calculator_by_hand, calculator_as_written, writer().list(&writer::arithmetic, 10'000)},
        {"calculator, short", calculator_by_hand, calculator_as_written, writer().list(&writer::arithmetic, 3)},
        {"call chains, long", chains_by_hand, chains_as_written, writer().list(&writer::chain, 10'000)},
        {"call chains, short", chains_by_hand, chains_as_written, writer().list(&writer::chain, 3)},
    };
    for (const race& r : races) {
        std::uint64_t theirs = 0;
        std::uint64_t ours = 1;
        if (!r.by_hand(r.text, theirs) || !r.as_written(r.text, ours) || theirs != ours) {
            std::printf("The parsers disagree on: %s\n", r.name.c_str());
            return EXIT_FAILURE;
        }
        for (const parser parse : {r.by_hand, r.as_written})
            benchmark::RegisterBenchmark((r.name + (parse == r.by_hand ? " by hand" : "")).c_str(),
                                         [parse, &r](benchmark::State& state) {
                                             for (std::uint64_t value = 0; state.KeepRunning();)
                                                 benchmark::DoNotOptimize(parse(r.text, value));
                                         });
    }

    const fastest_times times(15);
    std::printf("pegtl::rewritten, the rules rewritten by hand = 1\n");
    for (const race& r : races) {
        const double ours = times.seconds.at(r.name);
        std::printf("%-22s%5.2f   (%.0f MB/s)\n", r.name.c_str(), times.seconds.at(r.name + " by hand") / ours,
                    static_cast<double>(r.text.size()) / ours / 1e6);
    }
}
