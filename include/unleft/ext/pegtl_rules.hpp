#pragma once

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/ext/pegtl_rules/errors.hpp>
#include <unleft/meta/fault_messages.hpp>

#include <unleft/ext/pegtl_rules/control.hpp>
#include <unleft/ext/pegtl_rules/grammar_of.hpp>
#include <unleft/meta/traits.hpp>

#include <type_traits>

// PEGTL's own rules, left recursion included. docs/reference/pegtl-rules.md is the manual.
namespace unleft::pegtl {

/// A rule of PEGTL. It may be only declared as yet.
template <class Rule>
concept any_rule = std::is_class_v<Rule>;

/// `Rule` and the rules under it as a grammar, in which each PEGTL rule is a symbol.
template <any_rule Rule>
struct grammar_of {
    using unleft_source = detail::peg_source<detail::peg_start_rule<Rule>>;
};

/// Matches `Rule`, and runs each left-recursive group under it as its rewrite.
template <any_rule Rule>
struct rewritten : detail::peg_rewritten<Rule> {};

} // namespace unleft::pegtl

template <class Rule>
inline constexpr bool TAO_PEGTL_NAMESPACE::internal::enable_control<unleft::pegtl::rewritten<Rule>> = false;

template <class Name, class Rule>
struct TAO_PEGTL_NAMESPACE::analyze_traits<Name, unleft::detail::peg_rewritten<Rule>>
    : std::conditional_t<unleft::detail::peg_analysis<Rule>::may_be_empty(), analyze_opt_traits<>,
                         analyze_any_traits<>> {};
