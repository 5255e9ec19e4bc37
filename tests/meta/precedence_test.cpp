// What the metafunctions make of declared precedence, and what `top_down_t` would lose.
#include <helpers/grammars.hpp>
#include <helpers/ordered_choice.hpp>

#include <unleft/rewriting.hpp>

namespace unleft::test {
namespace {

struct two_levels : grammar<"%left + \n %left * \n e -> e + e | e * e | n"> {};
struct loose_postfix : grammar<"%left ! \n %left + \n e -> e ! | e + e | n"> {};

template <class G>
void check_loss_as_at_run_time(const std::string& expected) {
    const detail::flat_grammar result = made_top_down(grammar_of(std::string(G::unleft_text), G::unleft_notation));
    CHECK(std::string(warnings_v<top_down_t<G, lossy>>) == view(result.warnings.as_lines()));
    CHECK(warnings_of(result) == holds(expected));
}

} // namespace

TEST_CASE("declared precedence becomes levels before a rewrite, and before factoring") {
    CHECK(is_ll1_v<left_factor_t<remove_left_recursion_t<two_levels>>>);
    CHECK(warnings_v<remove_left_recursion_t<two_levels>>.empty());
    CHECK(std::string(text_v<left_factor_t<two_levels>>) == "e -> e + e' | e'\ne' -> e' * e'' | e''\ne'' -> n\n");
    CHECK(std::is_same_v<original_t<remove_left_recursion_t<two_levels>, 1>, original_t<two_levels, 1>>);
}

TEST_CASE("levels that begin with each other get one loop") {
    using ready = remove_left_recursion_t<loose_postfix>;
    CHECK(is_ll1_v<left_factor_t<ready>>);
    CHECK(std::string(text_v<ready>) == rewritten(std::string(loose_postfix::unleft_text)));
}

TEST_CASE("the compiler finds the losses that the command finds") {
    check_loss_as_at_run_time<grammar<"s -> a s a | a">>("the sentence `a a a a a`");
    using overlapping = grammar<"s ::= [a-z] | 'xy'", notation::ebnf>;
    check_loss_as_at_run_time<overlapping>("the sentence `x y`");
    CHECK_FALSE(is_ll1(boost::hana::type_c<overlapping>).value);
    CHECK(warnings_v<top_down_t<grammar<"s -> if s | if s else s | x">>>.empty());
}

} // namespace unleft::test
