// Parse speed beside a hand-written parser, PEGTL, Spirit X3 and Bison.

#include <fastest_times.hpp>
#include <workloads.hpp>

#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

namespace {

constexpr std::size_t input_size = std::size_t{16} << 20U;

// NOLINTBEGIN(misc-no-recursion)
class generator {
public:
    std::string arithmetic() {
        while (text_.size() < input_size) {
            operand(4);
            sign();
        }
        return text_ + "1";
    }

    std::string statements() {
        while (text_.size() < input_size) {
            text_ += "let ";
            name();
            text_ += " = ";
            value(3);
            text_ += ";\n";
        }
        return text_;
    }

private:
    unsigned roll(unsigned sides) { return static_cast<unsigned>(random_() % sides); }
    void sign() { (text_ += {' ', "+-*"[roll(3)]}) += ' '; }
    void number() { text_ += std::to_string(1 + roll(roll(2) == 0 ? 100 : 100'000)); }

    void operand(int depth) {
        if (depth == 0 || roll(5) != 0) return number();
        text_ += '(';
        for (unsigned count = 1 + roll(4); count != 0; --count) {
            operand(depth - 1);
            sign();
        }
        operand(depth - 1);
        text_ += ')';
    }

    void name() {
        for (unsigned size = 3 + roll(8); size != 0; --size) text_ += static_cast<char>('a' + roll(26));
        if (text_.ends_with("let") || text_.ends_with("nil")) text_ += '_';
    }

    void list(char open, char close, int depth) {
        text_ += open;
        for (unsigned count = roll(5); count != 0; --count) {
            value(depth - 1);
            text_ += ", ";
        }
        value(depth - 1);
        text_ += close;
    }

    void value(int depth) {
        const unsigned kind = roll(10);
        if (kind == 0) {
            text_ += "nil";
        } else if (kind <= 2) {
            number();
        } else if (kind <= 4) {
            text_ += '"';
            name();
            text_ += roll(4) == 0 ? " \\\"" : " ";
            name();
            text_ += '"';
        } else if (kind == 5 && depth != 0) {
            list('[', ']', depth);
        } else {
            path(depth);
        }
    }

    void path(int depth) {
        name();
        for (unsigned count = roll(3); count != 0; --count) {
            text_ += '.';
            name();
        }
        if (depth != 0 && roll(3) == 0) list('(', ')', depth);
    }

    std::mt19937 random_{1};
    std::string text_;
};
// NOLINTEND(misc-no-recursion)

using parse_function = bool (*)(std::string_view, std::uint64_t&);

const std::vector<std::string> parser_names{"hand-written", "unleft", "PEGTL", "X3", "Bison"};

struct workload {
    std::string name;
    std::string input;
    std::vector<std::string> valid;
    std::vector<std::string> invalid;
    std::vector<parse_function> parsers;
};

std::string nested(const std::string& before, char open, char close, std::size_t depth, const std::string& after) {
    return before + std::string(depth, open) + "1" + std::string(depth, close) + after;
}

bool all_agree(const workload& work) {
    std::uint64_t expected = 0;
    bool agree = work.parsers[0](work.input, expected);
    for (const parse_function parse : work.parsers) {
        std::uint64_t value = 0;
        agree = agree && parse(work.input, value) && value == expected;
        for (const std::string& text : work.valid) agree = agree && parse(text, value);
        for (const std::string& text : work.invalid) agree = agree && !parse(text, value);
    }
    return agree;
}

} // namespace

int main() {
    const std::vector<workload> workloads{
        {"calculator",
         generator().arithmetic(),
         {"18446744073709551615", nested("", '(', ')', most_nesting, "")},
         {"18446744073709551616", nested("", '(', ')', most_nesting + 1, ""), "1 +", "1 2"},
         {calculator::by_hand, calculator::by_unleft, calculator::by_pegtl, calculator::by_x3, calculator::by_bison}},
        {"records",
         generator().statements(),
         {"", "let letter = nile;", nested("let a = ", '[', ']', most_nesting - 1, ";")},
         {"let a = 18446744073709551616;", nested("let a = ", '[', ']', most_nesting + 1, ";"), "let nil = 1;",
          "let a = \"b;"},
         {records::by_hand, records::by_unleft, records::by_pegtl, records::by_x3, records::by_bison}}};

    for (const workload& work : workloads) {
        if (!all_agree(work)) {
            std::printf("The parsers disagree on the workload %s.\n", work.name.c_str());
            return EXIT_FAILURE;
        }
        for (std::size_t index = 0; index != parser_names.size(); ++index)
            benchmark::RegisterBenchmark((work.name + parser_names[index]).c_str(),
                                         [&work, index](benchmark::State& state) {
                                             for (std::uint64_t value = 0; state.KeepRunning();)
                                                 benchmark::DoNotOptimize(work.parsers[index](work.input, value));
                                         });
    }

    const fastest_times times(15);
    std::printf("Parse speed, hand-written = 1\n%-12s", "");
    for (const std::string& name : parser_names) std::printf("%14s", name.c_str());
    for (const workload& work : workloads) {
        const double by_hand = times.seconds.at(work.name + parser_names[0]);
        std::printf("\n%-12s", work.name.c_str());
        for (const std::string& name : parser_names)
            std::printf("%14.2f", by_hand / times.seconds.at(work.name + name));
        std::printf("   (hand-written: %.0f MB/s)", static_cast<double>(work.input.size()) / by_hand / 1e6);
    }
    std::puts("");
}
