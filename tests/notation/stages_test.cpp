// The readers of other notations at compile time, where a job is stored and resumed between its steps.
#include <helpers/grammars.hpp>

#include <unleft/meta/constant.hpp>
#include <unleft/notation/notations.hpp>

#include <string_view>

// NOLINTBEGIN(*-macro-*): only a macro can repeat a literal
#define TIMES_4(text) text text text text
#define TIMES_16(text) TIMES_4(TIMES_4(text))
#define TIMES_256(text) TIMES_16(TIMES_16(text))
// NOLINTEND(*-macro-*)

namespace unleft::test {
namespace {

/// Claims that each step fills a stage.
template <class Job>
struct one_step_a_stage : Job {
    constexpr long long next_cost() const { return detail::stage_budget; }
};

template <class Text>
struct stepwise_task {
    static constexpr auto start() {
        using job = decltype(detail::start_reading<Text::written_in>(Text::text));
        return one_step_a_stage<job>{detail::start_reading<Text::written_in>(Text::text)};
    }
};

template <class Text>
struct usual_task {
    static constexpr auto start() { return detail::start_reading<Text::written_in>(Text::text); }
};

/// A stored grammar is far too large to be part of a program, so only this number of it is.
constexpr unsigned fingerprint(const detail::flat_grammar& g) {
    unsigned sum = 0;
    const auto mix = [&](int value) { sum = (sum * 31) + static_cast<unsigned>(value); };
    for (const detail::item it : g.items) mix(it);
    for (const detail::production& p : g.productions) mix(p.head + p.precedence_of + p.rank + p.where.offset);
    for (const detail::symbol_entry& symbol : g.symbols) mix(symbol.name + symbol.level + symbol.alias);
    mix(g.warnings.size());
    mix(static_cast<int>(g.problem.kind));
    return sum;
}

template <template <class> class Task, class Text>
void check_as_at_run_time(int fewest_stages) {
    constexpr unsigned stored = fingerprint(detail::outcome<Task<Text>>.grammar());
    const detail::flat_grammar expected = grammar_of(std::string(Text::text), Text::written_in);
    REQUIRE(text_of(expected.problem).empty());
    CHECK(stored == fingerprint(expected));
    CHECK(detail::last_stage_v<Task<Text>> >= fewest_stages);
}

struct iso_text {
    static constexpr notation written_in = notation::ebnf;
    static constexpr std::string_view text =
        "%left x +\na b = 9 * (x, {y | [ z ]}-), ? c ?, [a-z]; p = (* prose *); q = 9 * [a b | (x | y)] %prec +;";
};

struct yacc_text {
    static constexpr notation written_in = notation::yacc;
    static constexpr std::string_view text =
        "%{" TIMES_256("f('}', \"%}\"); /* */\n") "%}\n%left 'a'\n%token A \"a\" a\n%%\n" //
        TIMES_4("s: s 'a' \"a\" a %prec A %dprec 1 { {} } | 'b';\n%token B;\n");
};

struct antlr_text {
    static constexpr notation written_in = notation::antlr;
    static constexpr std::string_view text =
        "grammar G; import H; e : N" TIMES_16(" | e ('+' | ~B)+ {p}? e") "; t : e* ; P : '+' ; N : [0-9] ;";
};

struct indented_text {
    static constexpr notation written_in = notation::indented;
    static constexpr std::string_view text =
        "%left +\n" TIMES_16(TIMES_4("(1.2) a-b:\n  a-bopt `x` ::opt\n    y %prec +\nc: one of\n  + d\n"));
};

struct gbnf_text {
    static constexpr notation written_in = notation::gbnf;
    static constexpr std::string_view text = R"(x ::= [a\]]+? . "\x41" root ::= (x | "y"){2,40} x{3,} # z)";
};

struct difference_text {
    static constexpr notation written_in = notation::ebnf;
    static constexpr std::string_view text =
        "s ::= " TIMES_16("(c - d)+ ") "| c - 'x' E\nc ::= [a-z] | d\nd ::= [0-9] - '1'\n"
                                       "%end E\n%lexer '+' = P : '+' -> type(Q) ;\n%wildcard any E";
};

struct dense_lines {
    static constexpr notation written_in = notation::indented;
    static constexpr std::string_view text = "s:\n" TIMES_256(" x\n {[y]}\n <\n 'z' w\n");
};

struct wide_group {
    static constexpr notation written_in = notation::ebnf;
    static constexpr std::string_view text = "s ::= (x" TIMES_4(TIMES_256("|a|b")) ")+";
};

struct costly_lexemes {
    static constexpr notation written_in = notation::ebnf;
    static constexpr std::string_view text = "s ::= {x}" TIMES_256("[x]‘+’[a-z]");
};

} // namespace

TEST_CASE("the readers go on where they stopped") {
    check_as_at_run_time<stepwise_task, iso_text>(6);
    check_as_at_run_time<stepwise_task, yacc_text>(6);
    check_as_at_run_time<stepwise_task, antlr_text>(6);
    check_as_at_run_time<stepwise_task, indented_text>(6);
    check_as_at_run_time<stepwise_task, gbnf_text>(6);
    check_as_at_run_time<stepwise_task, difference_text>(6);
}

TEST_CASE("a wide group and costly lexemes are spread over stages") {
    constexpr int fewest = detail::stage_budget < 1'000'000 ? 1 : 0; // g++ takes each in one
    check_as_at_run_time<usual_task, wide_group>(fewest);
    check_as_at_run_time<usual_task, costly_lexemes>(fewest);
    check_as_at_run_time<usual_task, dense_lines>(fewest);
}

} // namespace unleft::test
