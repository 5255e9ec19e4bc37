#pragma once

#include <unleft/ext/pegtl/errors.hpp>
#include <unleft/ext/pegtl/hooks.hpp>
#include <unleft/ext/pegtl/named_productions.hpp>
#include <unleft/parse/actions/action_runner.hpp>
#include <unleft/parse/misuse/checks.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

// Ties the actions for `production<…>` to the productions of a grammar, as those of `on<…>` are tied.
namespace unleft::detail {

/// `Heads` are `peg_production`s.
template <class Config, class... Heads>
struct production_binding;

template <class G, class... Options, class... Heads>
struct production_binding<configuration_without_lexer<G, void, Options...>, Heads...> {
    using config = configuration_without_lexer<G, void, Options..., action_option<text_key<Heads::text>, no_action>...>;

    /// Those that may have an action.
    using productions = indices<sizeof...(Heads) == 0 ? 0 : config::source::value.written>;

    template <production_id Id>
    static constexpr int place_of =
        bound<config>.action_of[Id] == none ? 0
                                            : 1 + bound<config>.action_of[Id] - static_cast<int>(sizeof...(Options));

    /// `void` for a production without an action.
    template <production_id Id>
    using head = typename type_list<void, Heads...>::template at<place_of<Id>>;

    template <template <class> class Hooks>
    static constexpr auto find_error() {
        using culprit = culprit_of<config>;
        if constexpr (bound<config>.found_mistake == mistake::no_such_production)
            return error_for_typo<no_such_peg_production, culprit, production_like<typename config::source, culprit>>();
        else if constexpr (bound<config>.found_mistake != mistake::no_mistake)
            return std::type_identity<two_actions_for_production<shown<culprit>>>{};
        else
            return std::type_identity<typename findings<error_in_action<Heads, Hooks<Heads>>...>::error>{};
    }
};

/// Whether a production's text has a head that the grammar lacks.
constexpr bool has_unknown_head(const flat_grammar& g, std::string_view text) {
    while (text.starts_with(' ')) text.remove_prefix(1);
    std::size_t end = 0;
    while (end != text.size() && arrow_length(text.substr(end)) == 0 && text[end] != ':' && text[end] != '=') ++end;
    if (end == text.size()) return false;
    while (end != 0 && text[end - 1] == ' ') --end;
    return find_rule(g, text.substr(0, end)) == none;
}

template <class Config, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
class peg_production_actions {
    template <class Head>
    using hooks = peg_hooks<Head, Apply, Action, Control, Input, States...>;

    /// One Action serves all the grammars of a parse, so a text with an unknown head may be another's. If the Action
    /// acts on every rule, any text may be.
    template <class Head>
    static constexpr bool is_for_this_grammar() {
        using any_head = std::conditional_t<true, peg_production<"">, Head>;
        if constexpr (!hooks<Head>::does_something && std::is_same_v<error_in_action<Head, hooks<Head>>, no_error>)
            return false;
        else if constexpr (hooks<any_head>::does_something)
            return bound<typename production_binding<Config, Head>::config>.found_mistake == mistake::no_mistake;
        else
            return !has_unknown_head(Config::source::value, Head::text.view());
    }

    template <class... Heads>
    static auto bind(value_list<Heads...>) -> production_binding<Config, Heads...>;

    template <class... Named>
    static auto bind_among(peg::type_list<Named...> /*named*/) {
        return decltype(bind(
            typename without_void<value_list<>,
                                  std::conditional_t<is_for_this_grammar<Named>(), Named, void>...>::type{})){};
    }

public:
    using binding = decltype(bind_among(named_productions<peg_production_actions>{}));
    using error = typename decltype(binding::template find_error<hooks>())::type;
};

} // namespace unleft::detail
