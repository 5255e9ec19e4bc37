#pragma once

#include <unleft/parse/calls/entry.hpp>
#include <unleft/parse/lexers/rule_lexer.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

template <class Config, symbol_id Start>
struct spelled_plan {
    struct task {
        static constexpr auto start() { return planning(spelled_source<Config>::value, {.start = Start}); }
    };

    struct kinds_given {
        static constexpr terminal_list get() { return {outcome<spelling_task<Config>>.kind_given}; }
    };

    struct wording_task {
        static constexpr ready<wording_table> start() {
            return {spellings_of(spelled_source<Config>::value, [](symbol_id terminal) {
                return outcome<spelling_task<Config>>.is_literal()[terminal] != 0;
            })};
        }
        static constexpr const wording_table& get() { return outcome<wording_task>.value; }
    };

    static constexpr std::string_view text = Config::source::text;
    static constexpr const diagnostic& problem = problem_of<task>();

    static constexpr const program& get() { return outcome<task>.result(); }
    static constexpr const program& tables() { return static_tables<spelled_plan>::value; }
};

template <class Plan>
inline constexpr wording wording_of_atoms = static_tables<typename Plan::wording_task>::value.with_error(none);

/// One parse of a grammar that goes by characters. A first pass, by the grammar that is spelled out, finds the
/// terminals and any error. The second is an ordinary parse of those terminals.
template <class Config, symbol_id Start>
class character_entry {
    using first_plan = spelled_plan<Config, Start>;
    using second_pass = entry<character_lexer<Config>, Start>;
    using options = typename Config::held_options;

public:
    constexpr character_entry(const options& all, std::string_view text) : options_(all), terminals_(all, text) {}

    template <extent HowFar, class State>
    constexpr result<typename second_pass::type> evaluate(State& state) {
        if (result<void> found = cut<HowFar>(); !found) return std::move(found).error();
        return second_pass(terminals_).template evaluate<HowFar>(options_, state);
    }

    constexpr result<tree> make_tree() {
        if (result<void> found = cut<extent::whole_input>(); !found) return std::move(found).error();
        return second_pass(terminals_).make_tree();
    }

private:
    template <extent HowFar>
    constexpr result<void> cut() {
        const program& p = first_plan::tables();
        const rule_lexer<Config> atoms(options_, terminals_.text());
        typename character_lexer<Config>::cutter sink(
            terminals_, static_tables<typename first_plan::kinds_given>::value.terminals.all(),
            token_rules_of<Config>::tables().gap);
        set_word expected[static_cast<unsigned>(first_plan::get().first.width)] = {};
        progress state{.expected = expected, .at = 0, .depth_left = Config::max_depth()};
        if (detail::derive_by_plan<first_plan, HowFar>(atoms, sink, state)) return {};
        parse_error error = error_access::describe(p, wording_of_atoms<first_plan>, state, atoms.report(state.at));
        error_access::note_source(error_access::facts_of(error), atoms);
        return error;
    }

    const options& options_;
    character_lexer<Config> terminals_;
};

} // namespace unleft::detail
