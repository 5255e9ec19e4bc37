// A program of its own, because it changes a constant of the library: every job is stored after every step.
// A job that forgets a buffer in `stored` or in `resume` then fails to compile, or gives another result.
#define UNLEFT_DETAIL_STAGE_BUDGET 1

#include <helpers/grammars.hpp>
#include <helpers/ordered_choice.hpp>

#include <unleft/meta/hana.hpp>

namespace unleft::test {
namespace {

template <class G>
detail::flat_grammar at_run_time() {
    return grammar_of(std::string(G::unleft_text), G::unleft_notation);
}

template <class G, method How, auto... Options>
void check_rewrite(detail::rewrite_options options = {}) {
    options.how = How;
    CHECK(std::string(text_v<remove_left_recursion_t<G, How, Options...>>) ==
          text_of(rewrite(at_run_time<G>(), options)));
}

// Scanned twice for its `#`, with heads out of order, two spellings of a terminal, and precedence.
struct declared : grammar<"%start e \n %left + \n t -> id \n e -> e + e | # t %prec + \n t -> 'id' t"> {};
struct hidden : grammar<"A -> N A a | B N | b \n B -> A | ε \n N -> n | ε"> {};
struct large_group : grammar<R"(
    a -> b x x x | b y y y | c x y x | c y x y | p | p q
    b -> a x x y | a y y x | c x x x | c y y y | q | q r
    c -> a x y y | a y x x | b x y x | b y x y | c c | r
)"> {};
struct mutual : grammar<"S→Aa|b \n A→Ac|Sd|ε \n U→u", notation::compact> {};

} // namespace

// Without optimisation, g++ stores jobs in another way if their grammar has external linkage.
struct operators : grammar<R"(
    %nonassoc =
    %left +
    s -> call | e ; | id : s | a | b
    e -> e op e | e op ! | call | id | fn body
    body -> = e | x
    op -> = | +
    call -> e ( )
    a -> [ a ] | x
    b -> [ b ] | y
)"> {};

TEST_CASE("reading and printing go on where they stopped") {
    static_assert(detail::last_stage_v<detail::read_task<declared>> >= 5);
    CHECK(std::string(text_v<declared>) == text_of(at_run_time<declared>()));
}

#ifndef __clang__
TEST_CASE("an outcome is small, because g++ may write it into the program") {
    using task = detail::read_task<operators>;
    CHECK(sizeof(detail::stage<task, detail::last_stage_v<task>>::kept) < 100'000);
}
#endif

TEST_CASE("rewrites go on where they stopped") {
    constexpr std::string_view names[] = {"A", "S"};
    check_rewrite<hidden, method::automatic>();
    check_rewrite<large_group, method::automatic>();
    check_rewrite<large_group, method::left_corner, no_empty_tails>({.no_empty_tails = true});
    check_rewrite<mutual, method::textbook, order<"A", "S">>({.order = {names, 2}});
    CHECK(std::string(text_v<left_factor_t<large_group>>) == text_of(factor(at_run_time<large_group>())));
    CHECK(std::string(text_v<trim_t<mutual>>) == "S -> A a | b\nA -> A c | S d | ε\n");
}

TEST_CASE("the steps of the top-down rewrite go on where they stopped") {
    using ordered = detail::result_of<detail::ordering_task<detail::source_of<operators>, true>>::type;
    CHECK(std::string(text_v<ordered>) == text_of(made_top_down(at_run_time<operators>())));
}

TEST_CASE("the search for a loss goes on where it stopped") {
    using outer_else = grammar<"%left E I \n s -> I s | I s E s | X">;
    CHECK(std::string(warnings_v<top_down_t<outer_else, lossy>>) == holds("would not group `I I X E X`"));
}

TEST_CASE("analyses go on where they stopped") {
    using sums = remove_left_recursion_t<grammar<"E -> E + T | T \n T -> ( E ) | n">>;
    CHECK(is_ll1_v<sums>);
    CHECK_FALSE(is_ll1_v<remove_left_recursion_t<hidden>>);
    CHECK(std::is_same_v<follow_t<sums, symbol<"T">>, seq<end_of_input, symbol<"+">, symbol<")">>>);
    CHECK(same_rules_v<sums, rules_t<sums>>);
}

} // namespace unleft::test
