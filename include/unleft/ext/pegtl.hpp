#pragma once

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/ext/pegtl/errors.hpp>
#include <unleft/meta/fault_messages.hpp>
#include <unleft/parse/options/mistakes.hpp>

#include <unleft/ext/pegtl/match_check.hpp>
#include <unleft/ext/pegtl/must_match.hpp>
#include <unleft/ext/pegtl/named_productions.hpp>
#include <unleft/ext/pegtl/rule_match.hpp>
#include <unleft/ext/pegtl/terminals.hpp>
#include <unleft/ext/pegtl_rules.hpp>
#include <unleft/parse/parser.hpp>

#include <type_traits>

// A left-recursive grammar as a PEGTL rule. docs/reference/adapters.md is the manual.
namespace unleft {
namespace pegtl {

/// Declares that a leaf can match nothing.
template <class Leaf>
struct nullable : detail::peg::seq<Leaf>, detail::nullable_peg_leaf {};

/// A base for the head of a rule. Only `parse_tree` needs it.
struct nonterminal {
    using subs_t = detail::peg::empty_list;
};

/// The head for an action on one alternative, which is written as for `on<…>`: `production<"e -> e + e">`.
template <fixed_string Text>
using production = typename detail::named_production<Text>::type;

/// As `peg::must<Rule>`, but the error is at the furthest token that a `rule_for` in `Rule` has reached, and says what
/// was expected there. It also raises if `Rule` matches but that token lies past its end.
template <class Rule>
struct must_match : detail::peg_must_match<Rule> {};

// The options of `rule_for`.

/// The PEGTL rule for a terminal of a grammar that is written as text.
template <fixed_string Terminal, class Leaf>
struct token {};

/// What may stand before, between and after the leaves, any number of times.
template <class Rule>
struct skip {};

/// The rule to begin with: a head, or `symbol<"Name">`.
template <class Rule>
struct start {};

/// How deeply the input may nest.
template <int Depth>
    requires(Depth >= 0)
struct max_depth {};

/// `unleft::lossy` as a type, as all options here are.
using lossy = decltype(unleft::lossy);

} // namespace pegtl

namespace detail {

/// `type` is the parser's option that says the same. `bare_keywords` lets a type stand for itself; a name is checked
/// by `names_without_leaves`.
template <class Option>
struct peg_option {};

template <fixed_string Terminal, class Leaf>
struct peg_option<pegtl::token<Terminal, Leaf>> {
    using type = token_option<text_key<Terminal>, peg_token<Leaf>>;
};

template <class Rule>
struct peg_option<pegtl::skip<Rule>> {
    using type = skip_option<peg_token<Rule>>;
};

template <int Depth>
struct peg_option<pegtl::max_depth<Depth>> {
    using type = max_depth_option<Depth>;
};

template <>
struct peg_option<pegtl::lossy> {
    using type = accept_losses_option;
};

template <class Rule>
struct peg_option<pegtl::start<Rule>> {
    using type = bare_keywords_option;
};

template <class... Options>
struct peg_start {
    using key = void;
};

template <class Other, class... Rest>
struct peg_start<Other, Rest...> : peg_start<Rest...> {};

template <class Rule, class... Rest>
struct peg_start<pegtl::start<Rule>, Rest...> {
    using key = type_key<Rule>;
    static_assert(std::is_void_v<typename peg_start<Rest...>::key>,
                  "unleft: rule_for has two start options. Remove one.");
};

template <class Config, class StartKey>
constexpr auto find_error_in_peg_rule() {
    if constexpr (!has_exceptions)
        return std::type_identity<peg_rule_needs_exceptions<>>{};
    else if constexpr (!std::is_same_v<error_in_entry<Config, StartKey>, no_error>)
        return std::type_identity<error_in_entry<Config, StartKey>>{};
    else if constexpr (size_of_text<names_without_leaves<Config>>() != 0)
        return std::type_identity<missing_peg_leaf<shown<names_without_leaves<Config>>>>{};
    else
        return std::type_identity<no_error>{};
}

template <class Config, symbol_id Start>
struct peg_rule : any_rule_for {
    using rule_t = peg_rule;
    using subs_t = decltype(peg_parts<peg_heads<Config, Start>, peg_blanks_of<Config>>(
        typename peg_leaves<Config, Start>::list{}));

    static constexpr std::string_view warnings() { return text_constant<warnings_of_plan<Config, Start>>.view(); }

    template <peg::apply_mode Apply, peg::rewind_mode, template <class...> class Action,
              template <class...> class Control, class Input, class... States>
    [[nodiscard]] static auto match([[maybe_unused]] Input& in, [[maybe_unused]] States&&... states) ->
        typename peg_match_check<Config, Apply, Action, Control, Input,
                                 std::remove_reference_t<States>...>::bool_or_error {
        if constexpr (std::is_same_v<decltype(match<Apply, caller_rewinds, Action, Control>(in, states...)), bool>)
            return peg_match<Config, Start, Apply, Action, Control, Input, std::remove_reference_t<States>...>::run(
                in, states...);
        else
            return {};
    }
};

/// Its instantiation is the error. It is a rule, so that its uses add no more.
template <class Error>
struct refused_peg_rule : peg::failure, checked_base<Error> {};

template <class Config, class StartKey>
constexpr auto find_peg_rule() {
    using error = typename decltype(find_error_in_peg_rule<Config, StartKey>())::type;
    if constexpr (std::is_same_v<error, no_error>)
        return std::type_identity<peg_rule<Config, entry_rule<Config, StartKey>::value>>{};
    else
        return std::type_identity<refused_peg_rule<error>>{};
}

} // namespace detail

namespace pegtl {

/// `token<…>`, `skip<…>`, `start<…>`, `max_depth<…>` or `lossy` of this namespace.
template <class Option>
concept rule_option = requires { typename detail::peg_option<Option>::type; };

/// Matches the longest sentence of `G`, whose terminals are PEGTL rules. It then runs the actions of those leaves and
/// of the rules as written.
template <any_grammar G, rule_option... Options>
struct rule_for
    : decltype(detail::find_peg_rule<detail::configuration_without_lexer<G, void, detail::bare_keywords_option,
                                                                         typename detail::peg_option<Options>::type...>,
                                     typename detail::peg_start<Options...>::key>())::type {};

} // namespace pegtl
} // namespace unleft

template <class Leaf>
inline constexpr bool TAO_PEGTL_NAMESPACE::internal::enable_control<unleft::pegtl::nullable<Leaf>> = false;

template <class Name, class Config, unleft::detail::symbol_id Start>
struct TAO_PEGTL_NAMESPACE::analyze_traits<Name, unleft::detail::peg_rule<Config, Start>>
    : decltype(unleft::detail::peg_leaves<Config, Start>::template for_analysis<
               unleft::detail::peg_blanks_of<Config>>())::type {};
