#pragma once

// The compile errors of `rewritten`. The compiler prints the user's rule as the template's argument.
namespace unleft::detail {

template <class... Rules>
inline constexpr bool can_be_rewritten = false;

enum class peg_refusal : unsigned char {
    no_refusal,
    undefined_rule,
    other_combinator,
    two_calls_at_one_place,
    no_base_case,
    several_operators,
    two_kinds_of_left_operand,
    hidden_right_operand,
    too_large,
};

template <peg_refusal Kind, class Rule>
struct cannot_rewrite;

template <class Rule>
struct cannot_rewrite<peg_refusal::undefined_rule, Rule> {
    static_assert(can_be_rewritten<Rule>, "unleft: the rule shown is declared, but not yet defined. Define it first.");
};

template <class Rule>
struct cannot_rewrite<peg_refusal::other_combinator, Rule> {
    static_assert(can_be_rewritten<Rule>,
                  "unleft: the left recursion goes through the rule shown, which cannot be rewritten. Let it go only "
                  "through seq, sor, opt, star, plus, if_must and the rules that are made of them.");
};

template <class Rule>
struct cannot_rewrite<peg_refusal::two_calls_at_one_place, Rule> {
    static_assert(can_be_rewritten<Rule>,
                  "unleft: the rule shown begins with a left-recursive call that can match nothing, and then makes "
                  "another. Let the first consume something, or put a token between them.");
};

template <class Rule>
struct cannot_rewrite<peg_refusal::no_base_case, Rule> {
    static_assert(can_be_rewritten<Rule>, "unleft: the left-recursive rule shown can never match. Add a base case: an "
                                          "alternative that does not need the rule itself.");
};

template <class Rule>
struct cannot_rewrite<peg_refusal::several_operators, Rule> {
    static_assert(can_be_rewritten<Rule>,
                  "unleft: the rule shown has several alternatives that are recursive on both sides, and nothing says "
                  "which binds tighter. Write a rule for each level of precedence, or use rule_for with %left.");
};

template <class Rule>
struct cannot_rewrite<peg_refusal::two_kinds_of_left_operand, Rule> {
    static_assert(can_be_rewritten<Rule>,
                  "unleft: the rule shown is recursive on both sides, but takes other operands on its left than on its "
                  "right. Use one rule for both, write levels of precedence, or use rule_for with %left.");
};

template <class Rule>
struct cannot_rewrite<peg_refusal::hidden_right_operand, Rule> {
    static_assert(can_be_rewritten<Rule>,
                  "unleft: the rule shown holds the right operand of a rule that is recursive on both sides, which "
                  "cannot then be grouped to the left. Write levels of precedence, or use rule_for with %left.");
};

template <class Rule>
struct cannot_rewrite<peg_refusal::too_large, Rule> {
    static_assert(can_be_rewritten<Rule>, "unleft: the left recursion of the rule shown is too large to rewrite. Let "
                                          "fewer rules begin with each other, or use rule_for.");
};

template <class Rule>
struct rewritten_rule_with_own_match {
    static_assert(can_be_rewritten<Rule>,
                  "unleft: the rule shown runs as its rewrite, so a match() of its own or of its action, as "
                  "change_state has, cannot be called. Move that to a rule which is not part of the recursion.");
};

template <class Rule>
struct rewritten_rule_without_apply {
    static_assert(can_be_rewritten<Rule>,
                  "unleft: the action of the rule shown needs either an apply() or an apply0() that takes "
                  "these states, or else must derive from nothing<rule> and have neither.");
};

template <class Rule>
struct control_without_normal_match {
    static constexpr bool is_rewrite = true;
    static_assert(can_be_rewritten<Rule>, "unleft: the Control has a match() that bypasses that of peg::normal, and so "
                                          "the rewrite of the rule shown. Let it call normal<Rule>::match.");
};

} // namespace unleft::detail
