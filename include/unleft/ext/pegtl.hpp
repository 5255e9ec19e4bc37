#pragma once

#include <tao/pegtl.hpp>

#include <unleft/ext/pegtl/rule_match.hpp>
#include <unleft/ext/pegtl/terminals.hpp>
#include <unleft/parse/parser.hpp>

#include <type_traits>

// A left-recursive grammar as a PEGTL rule. docs/pegtl.md is the manual.
namespace unleft {
namespace pegtl {

/// Declares that a leaf can match nothing.
template <class Leaf>
struct nullable : detail::peg::seq<Leaf>, detail::nullable_peg_leaf {};

/// A base for the head of a rule. Only `parse_tree` needs it.
struct nonterminal {
    using subs_t = detail::peg::empty_list;
};

// The options of `rule_for`.

/// The PEGTL rule for a terminal of a grammar that is written as text.
template <fixed_string Terminal, class Leaf>
struct token {};

/// The rule to begin with: a head, or `symbol<"Name">`.
template <class Rule>
struct start {};

/// How deeply the input may nest.
template <int Depth>
    requires(Depth >= 0)
struct max_depth {};

} // namespace pegtl

namespace detail {

/// `type` is the parser's option that says the same. `bare_keywords` lets a type stand for itself; a name is checked
/// by `find_peg_leaf`.
template <class Option>
struct peg_option {};

template <fixed_string Terminal, class Leaf>
struct peg_option<pegtl::token<Terminal, Leaf>> {
    using type = token_option<text_key<Terminal>, peg_token<Leaf>>;
};

template <int Depth>
struct peg_option<pegtl::max_depth<Depth>> {
    using type = max_depth_option<Depth>;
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

/// After an error, nothing more is instantiated.
template <class Config, class StartKey>
constexpr bool peg_can_enter() {
    if constexpr (is_sound<Config>) {
        using error [[maybe_unused]] = checked<error_in<Config, entry_rule<Config, StartKey>::value>>;
        return is_sound<Config, entry_rule<Config, StartKey>::value>;
    } else {
        return false;
    }
}

template <class Config, class StartKey>
constexpr auto find_peg_subs() {
    if constexpr (peg_can_enter<Config, StartKey>())
        return typename peg_leaves<Config, entry_rule<Config, StartKey>::value>::list{};
    else
        return peg::empty_list{};
}

template <class Input>
concept rewindable_peg_input = requires(Input& in, typename Input::iterator_t mark) { in.iterator() = mark; };

template <class Config, class StartKey>
struct peg_rule : checked<error_in<Config>> {
    using rule_t = peg_rule;
    using subs_t = decltype(find_peg_subs<Config, StartKey>());

    template <peg::apply_mode Apply, peg::rewind_mode, template <class...> class Action,
              template <class...> class Control, class Input, class... States>
    [[nodiscard]] static bool match([[maybe_unused]] Input& in, [[maybe_unused]] States&&... states) {
        static_assert(rewindable_peg_input<Input>,
                      "unleft: rule_for goes back in its input, which a buffer_input may have discarded. Use "
                      "memory_input, string_input or file_input.");
        if constexpr (rewindable_peg_input<Input> && peg_can_enter<Config, StartKey>()) {
            auto rewind_unless = in.template mark<peg::rewind_mode::required>();
            return rewind_unless(peg_match<Config, entry_rule<Config, StartKey>::value, Apply, Action, Control, Input,
                                           std::remove_reference_t<States>...>(in, states...)
                                     .run());
        } else {
            return false;
        }
    }
};

} // namespace detail

namespace pegtl {

/// `token<…>`, `start<…>` or `max_depth<…>` of this namespace.
template <class Option>
concept rule_option = requires { typename detail::peg_option<Option>::type; };

/// Matches the longest sentence of `G`, whose terminals are PEGTL rules. It then runs the actions of those leaves and
/// of the rules as written.
template <any_grammar G, rule_option... Options>
struct rule_for
    : detail::peg_rule<
          detail::configuration<G, void, detail::bare_keywords_option, typename detail::peg_option<Options>::type...>,
          typename detail::peg_start<Options...>::key> {};

} // namespace pegtl
} // namespace unleft

template <class Leaf>
inline constexpr bool TAO_PEGTL_NAMESPACE::internal::enable_control<unleft::pegtl::nullable<Leaf>> = false;

template <class Name, class Config, class StartKey>
struct TAO_PEGTL_NAMESPACE::analyze_traits<Name, unleft::detail::peg_rule<Config, StartKey>>
    : decltype(unleft::detail::peg_leaves<Config,
                                          unleft::detail::entry_rule<Config, StartKey>::value>::for_analysis())::type{};
