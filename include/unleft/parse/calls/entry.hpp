#pragma once

#include <unleft/parse/actions/action_runner.hpp>
#include <unleft/parse/actions/value_stack.hpp>
#include <unleft/parse/engine/derive.hpp>
#include <unleft/parse/engine/descent.hpp>
#include <unleft/parse/lexers/token_list.hpp>
#include <unleft/parse/options/label.hpp>
#include <unleft/parse/results/result.hpp>
#include <unleft/parse/results/tree.hpp>

#include <optional>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// Whether a parse does anything but accept or refuse.
template <class Config>
constexpr bool has_values_or_actions() {
    bool any = !std::is_void_v<typename Config::default_type>;
    for (int option = 0; option != Config::option_count; ++option)
        any = any || Config::facts[option].kind == option_kind::action ||
              (Config::facts[option].kind == option_kind::value && !Config::facts[option].is_void);
    return any;
}

/// A program with all the types that direct code needs.
template <class Lexer, class State, class Plan>
struct typed_plan : Plan {
    using lexer = Lexer;
    using actions = action_runner<Lexer, State>;
    using value_stack = detail::value_stack<Lexer, State, Plan>;

    template <symbol_id Symbol>
    using value = value_t<Lexer, Symbol>;
};

/// By the tables that `Task` makes at compile time.
template <class Task, extent HowFar, token_lexer Lexer, derivation_sink Sink>
constexpr bool derive_by_plan(const Lexer& lexer, Sink& sink, progress& state) {
    constexpr engine_set engines = engines_for(Task::get(), HowFar);
    return detail::derive<engines>(static_tables<Task>::value, shared_pool<Task>{}, lexer, sink, state, HowFar);
}

/// One parse from the rule `Start`, by the engine that suits its program.
template <class Lexer, symbol_id Start>
class entry {
    using config = typename Lexer::configuration;
    using own_plan = plan<config, Start>;
    static constexpr symbol_id start = Start == none ? config::source::value.start : Start;

public:
    using type = value_t<Lexer, start>;

    constexpr explicit entry(const Lexer& lexer) : lexer_(lexer) {}
    entry(const entry&) = delete;
    entry(entry&&) = delete;
    entry& operator=(const entry&) = delete;
    entry& operator=(entry&&) = delete;
    ~entry() = default;

    template <extent HowFar, class State>
    constexpr result<type> evaluate(const typename config::held_options& options, State& user_state) {
        action_runner<Lexer, State> actions(options, user_state, lexer_);
        slot<type> out;
        bool succeeded = false;
        if constexpr (HowFar == extent::whole_input && !counts_edges<Lexer> && is_worth_direct_code(own_plan::get()))
            // The evaluator allows too few nested calls for direct code.
            succeeded = __builtin_is_constant_evaluated()
                            ? by_tables<HowFar>(actions, out)
                            : direct_code<typed_plan<Lexer, State, own_plan>>(lexer_, actions, state_).run(out);
        else
            succeeded = by_tables<HowFar>(actions, out);

        if (!succeeded) return failure<type>(actions.failure, actions.failure_at);
        if constexpr (counts_edges<Lexer>) state_.at = lexer_.offset_of(state_.at);
        if constexpr (std::is_void_v<type>)
            return result<void>(sentence_length{state_.at});
        else
            return {sentence_length{state_.at}, out.take()};
    }

    constexpr result<tree> make_tree() {
        tree_builder sink(own_plan::tables(), lexer_);
        if (!derive<extent::whole_input>(sink)) return failure<tree>(std::nullopt, 0);
        if constexpr (counts_edges<Lexer>) state_.at = lexer_.offset_of(state_.at);
        return {sentence_length{state_.at}, sink.take()};
    }

private:
    template <extent HowFar, class Actions>
    constexpr bool by_tables([[maybe_unused]] Actions& actions, [[maybe_unused]] slot<type>& out) {
        if constexpr (has_values_or_actions<config>()) {
            value_stack<Lexer, typename Actions::state_type, own_plan> values(lexer_, actions);
            if (!derive<HowFar>(values)) return false;
            values.take(out);
            return true;
        } else {
            ignore_derivation nothing;
            return derive<HowFar>(nothing);
        }
    }

    template <extent HowFar, class Sink>
    constexpr bool derive(Sink& sink) {
        using task = plan_task<config, Start>;
        if constexpr (counts_edges<Lexer> && !std::is_same_v<Sink, ignore_derivation>) {
            offset_sink<Sink> with_offsets{sink, lexer_};
            return detail::derive_by_plan<task, HowFar>(lexer_.kinds_alone(), with_offsets, state_);
        } else if constexpr (requires { lexer_.kinds_alone(); }) {
            return detail::derive_by_plan<task, HowFar>(lexer_.kinds_alone(), sink, state_);
        } else {
            return detail::derive_by_plan<task, HowFar>(lexer_, sink, state_);
        }
    }

    template <class T>
    [[gnu::cold, gnu::noinline]] constexpr result<T> failure(const std::optional<parse_error>& of_action,
                                                             position at) const {
        if constexpr (counts_edges<Lexer>) at = lexer_.edge_at(at);
        const token_report found = lexer_.report(of_action ? at : state_.at);
        parse_error error = error_access::describe(own_plan::tables(), wording_of<config>, state_, found,
                                                   of_action ? &*of_action : nullptr);
        error_access::note_source(error_access::facts_of(error), lexer_, state_.at);
        if (of_action) error_access::keep_place(error, *of_action);
        return error;
    }

    const Lexer& lexer_;
    set_word expected_[static_cast<unsigned>(own_plan::get().first.width)] = {};
    progress state_{.expected = expected_, .at = 0, .depth_left = config::max_depth()};
};

} // namespace unleft::detail
