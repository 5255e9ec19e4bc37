#pragma once

#include <unleft/ext/pegtl/errors.hpp>
#include <unleft/ext/pegtl/hooks.hpp>
#include <unleft/ext/pegtl/plain_rules.hpp>
#include <unleft/ext/pegtl/production_actions.hpp>
#include <unleft/parse/misuse/checks.hpp>

#include <type_traits>
#include <utility>

namespace unleft::detail {

/// Finds the first compile error in the input and the actions of one `rule_for::match`.
template <class Config, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
class peg_match_check {
    using source = typename Config::source;

    template <class Rule>
    using hooks = peg_hooks<Rule, Apply, Action, Control, Input, States...>;

    /// A leaf that is not plain may hold another grammar, in which that name is a head.
    template <symbol_id Terminal, class Name = type_of_item<source, Terminal>>
    static constexpr bool has_action_on_name() {
        using leaf = typename decltype(find_peg_leaf<Config, Terminal>())::type;
        if constexpr (is_text_symbol<Name>)
            if constexpr (hooks<Name>::does_something)
                return !hooks<std::conditional_t<true, symbol<"?">, Name>>::does_something &&
                       peg_rule_reader<without_actions, peg::nothing, Input>::template facts<leaf>.is_plain;
        return false;
    }

    template <symbol_id Symbol>
    static constexpr auto error_for() {
        if constexpr (source::value.symbols[Symbol].kind == role::rule)
            return std::type_identity<
                error_in_action<type_of_item<source, Symbol>, hooks<type_of_item<source, Symbol>>>>{};
        else if constexpr (Apply == with_actions && bound<Config>.option_of[Symbol] != none)
            return std::conditional<has_action_on_name<Symbol>(), action_on_terminal<type_of_item<source, Symbol>>,
                                    no_error>{};
        else
            return std::type_identity<no_error>{};
    }

    template <symbol_id... Symbol>
    static constexpr auto first_error(std::integer_sequence<symbol_id, Symbol...> /*all symbols*/) {
        using productions = peg_production_actions<Config, Apply, Action, Control, Input, States...>;
        if constexpr (rewindable_peg_input<Input>)
            return std::type_identity<typename findings<typename decltype(error_for<Symbol>())::type...,
                                                        typename productions::error>::error>{};
        else
            return std::type_identity<input_cannot_rewind<>>{};
    }

    using error = typename decltype(first_error(indices<source::value.symbols.size>{}))::type;

public:
    using bool_or_error = std::conditional_t<std::is_same_v<error, no_error>, bool, error>;
};

} // namespace unleft::detail
