#pragma once

#include <unleft/parse/calls/entry.hpp>
#include <unleft/parse/recovery/marked_tree.hpp>
#include <unleft/parse/recovery/partial_values.hpp>
#include <unleft/parse/results/recovered.hpp>

#include <optional>
#include <type_traits>
#include <utility>

// One parse that goes on after errors.
namespace unleft::detail {

template <class Config>
struct value_flow_task {
    static constexpr bool gives_value(const flat_grammar& g, const binding& bindings, symbol_id symbol) {
        const int option = bindings.option_of[symbol];
        if (g.is_terminal(symbol)) return option != none && bindings.is_literal[symbol] == 0;
        if (g.is_bracket(symbol)) return bindings.is_wanted[symbol] != 0;
        return option == none ? !std::is_void_v<typename Config::default_type> : !Config::facts[option].is_void;
    }

    static constexpr ready<value_flow> start() {
        const flat_grammar& g = Config::source::value;
        const binding& bindings = bound<Config>;
        value_flow flow;
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
            flow.gives_value.push(gives_value(g, bindings, symbol) ? 1 : 0);
        for (production_id id = 0; id != g.written; ++id) {
            const production& p = g.productions[id];
            bool passes_text = bindings.is_literal[p.head] != 0 && bindings.is_wanted[p.head] != 0;
            for (int at = p.begin; at != p.end && !bindings.is_wildcard.empty(); ++at)
                passes_text = passes_text || bindings.has_wildcard_at(at);
            flow.passes_text.push(passes_text ? 1 : 0);
        }
        return {flow};
    }

    static constexpr const value_flow& get() { return outcome<value_flow_task>.value; }
};

template <class Lexer, symbol_id Start>
class recovering_entry {
    using config = typename Lexer::configuration;
    using own_plan = plan<config, Start>;
    static constexpr symbol_id start = Start == none ? config::source::value.start : Start;
    using type = value_t<Lexer, start>;

    /// Repairs prefer some literals to others, and the lexicon lacks those that have a kind of the user's.
    static constexpr wording words = [] {
        if constexpr (requires { Lexer::counts_tokens; })
            return static_tables<wording_task<config>>::value.with_error(wording_of<config>.error_kind);
        else
            return wording_of<config>;
    }();

public:
    static recovered<tree> make_tree(const Lexer& lexer) {
        return detail::recovered_tree(own_plan::tables(), words, shared_pool<plan_task<config, Start>>{}, lexer,
                                      config::max_depth());
    }

    template <class State>
    static recovered<type> evaluate(const Lexer& lexer, [[maybe_unused]] const typename config::held_options& options,
                                    [[maybe_unused]] State& state) {
        repaired_input<Lexer> repaired(own_plan::tables(), words, shared_pool<plan_task<config, Start>>{}, lexer,
                                       config::max_depth());
        std::optional<typename recovered<type>::held_type> value;
        if constexpr (has_values_or_actions<config>()) {
            if (repaired.has_tree) run_actions(repaired, action_runner<Lexer, State>(options, state, lexer), value);
        } else if (repaired.has_tree) {
            value.emplace();
        }
        return {std::move(value), std::move(repaired.errors), repaired.has_given_up};
    }

private:
    template <class Actions, class Held>
    static void run_actions(repaired_input<Lexer>& repaired, Actions actions, std::optional<Held>& value) {
        using values = value_stack<Lexer, typename Actions::state_type, own_plan>;
        partial_values<Lexer, values, Actions> sound_parts(repaired, static_tables<value_flow_task<config>>::value,
                                                           actions);
        values* const stacks = sound_parts.run();
        if (stacks == nullptr) return;
        if constexpr (std::is_void_v<type>) {
            value.emplace();
        } else {
            slot<type> out;
            stacks->take(out);
            value.emplace(out.take());
        }
    }
};

} // namespace unleft::detail
