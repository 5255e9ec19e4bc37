#pragma once

#include <unleft/meta/as_written.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/static_tables.hpp>
#include <unleft/notation/notations.hpp>
#include <unleft/parse/options/binding.hpp>
#include <unleft/parse/options/mistakes.hpp>
#include <unleft/parse/options/option_tuple.hpp>
#include <unleft/parse/options/options.hpp>
#include <unleft/parse/options/parsed_source.hpp>
#include <unleft/parse/options/suggestions.hpp>
#include <unleft/parse/plan/planning.hpp>

#include <string_view>
#include <type_traits>

// All that is known about a parser at compile time.
namespace unleft::detail {

/// Named apart, because g++ 16 crashes on this initializer in a template.
inline constexpr option_facts no_facts{.kind = option_kind::action};

template <class Source, class Key>
inline constexpr option_facts facts_of_key = no_facts;

template <class Source, fixed_string Text>
inline constexpr option_facts facts_of_key<Source, text_key<Text>> = {.kind = option_kind::action, .text = Text.view()};

template <class Source, class... Symbols>
inline constexpr symbol_id ids_of[sizeof...(Symbols)] = {id_of<Source, Symbols>...};

template <class Source, class First, class... Rest>
inline constexpr option_facts facts_of_key<Source, type_key<First, Rest...>> = {
    .kind = option_kind::action,
    .text = name_v<First>,
    .symbols = {.data = ids_of<Source, First, Rest...>, .size = 1 + sizeof...(Rest)}};

template <class Option>
struct matcher_in {
    using type = void;
};

template <class Key, class Matcher>
struct matcher_in<token_option<Key, Matcher>> {
    using type = Matcher;
};

constexpr int first_true(std::initializer_list<bool> values) {
    int index = 0;
    for (const bool value : values) {
        if (value) return index;
        ++index;
    }
    return none;
}

template <class... Options>
struct option_list : type_list<Options...> {
    template <option_kind Kind>
    static constexpr int first_of = first_true({(Options::kind == Kind)...});
};

template <class List, class Matcher>
inline constexpr int first_with = none;
template <class... Options, class Matcher>
inline constexpr int first_with<option_list<Options...>, Matcher> =
    first_true({__is_same(typename matcher_in<Options>::type, Matcher)...});

template <class Option>
inline constexpr bool has_pattern = false;
template <class Key, class Matcher>
inline constexpr bool has_pattern<token_option<Key, Matcher>> = is_pattern<Matcher>;
template <class... Skippers>
inline constexpr bool has_pattern<skip_option<Skippers...>> = (is_pattern<Skippers> || ...);

/// Hundreds of options can share one of these, and so one instance of each function that takes it.
template <class Option>
struct without_key {
    using type = Option;
};
template <class Key, class Matcher>
struct without_key<token_option<Key, Matcher>> {
    using type = token_option<void, Matcher>;
};
template <class Key, class Action>
struct without_key<action_option<Key, Action>> {
    using type = action_option<void, int>;
};
template <class Key, class Action>
struct without_key<action_option<Key, wants_context<Action>>> {
    using type = action_option<void, wants_context<int>>;
};

template <class Option>
constexpr option_facts describe_option(option_facts facts, [[maybe_unused]] int first_with_its_matcher) {
    facts.kind = Option::kind;
    facts.has_pattern = has_pattern<Option>;
    facts.has_context = std::is_same_v<Option, action_option<void, wants_context<int>>>;
    if constexpr (Option::kind == option_kind::value) facts.is_void = std::is_void_v<typename Option::type>;
    if constexpr (Option::kind == option_kind::token) {
        using matcher = typename Option::matcher_type;
        facts.is_user_kind = user_kind<matcher>;
        facts.matches_text = text_matcher<matcher>;
        facts.first_of_its_type = first_with_its_matcher;
        if constexpr (std::is_empty_v<matcher> && text_matcher<matcher>) facts.same_matcher = first_with_its_matcher;
    }
    return facts;
}

/// `Whole::source` and `Whole::options` are named through one type, or g++ would spell all the options out for each.
template <class Whole, class... Options>
struct facts_of_options {
    static constexpr option_facts all[] = {
        describe_option<typename without_key<Options>::type>(
            facts_of_key<typename Whole::source, typename Options::key>,
            first_with<typename Whole::options, typename matcher_in<Options>::type>)...,
        {.kind = option_kind::action, .first_of_its_type = sizeof...(Options)}};
};

constexpr bool any_has_context(const option_facts* options, int count) {
    for (int option = 0; option != count; ++option)
        if (options[option].has_context) return true;
    return false;
}

/// `Text` keeps the compiler from instantiating the reader that is not needed.
template <notation Notation, class Text = std::string_view>
constexpr flat_grammar read_pattern(Text text) {
    if constexpr (Notation == notation::plain || Notation == notation::compact || Notation == notation::yacc)
        return std::move(
            finished(reading<plain_reader>(text, Notation == notation::compact, /*is_pattern=*/true)).grammar());
    else
        return read_ebnf_pattern(text);
}

template <class Config>
struct binding_task {
    static constexpr binding start() {
        constexpr notation written_in = Config::source::root::written_in;
        return {{.g = &Config::source::value,
                 .read_pattern = read_pattern<written_in>,
                 .default_is_void = std::is_void_v<typename Config::default_type>,
                 .has_lexer = Config::has_lexer},
                {.data = Config::facts, .size = Config::option_count}};
    }
};

template <class Config>
inline constexpr const binding& bound = outcome<binding_task<Config>>;

/// A class of its own, so that the many templates keyed on it have one short argument.
template <class G, class Default, class... Options>
struct configuration {
    using source = parsed_source<as_written<source_of<G>>, Options...>;
    using default_type = Default;
    using options = option_list<Options...>;
    using held_options = option_tuple<std::index_sequence_for<Options...>, Options...>;

    static constexpr bool has_lexer = true;
    static constexpr bool is_lossy = options::template first_of<option_kind::lossy> != none;
    static constexpr int option_count = sizeof...(Options);
    static constexpr const option_facts* facts = facts_of_options<configuration, Options...>::all;
    static constexpr bool has_context = any_has_context(facts, option_count);

    /// The one after the last stands for the grammar's own token rules.
    using indexed_options = typename type_list<Options..., token_option<void, by_token_rule>>::indexed_types;

    static constexpr int max_depth() {
        if constexpr (constexpr int given = options::template first_of<option_kind::max_depth>; given != none)
            return type_at<indexed_options, given>::type::depth;
        else
            return limits::input_nesting;
    }
};

// These are not members, because g++ would go through all the options again at each use.

template <class Config, int Index>
using option_at = typename type_at<typename Config::indexed_options, Index>::type;

/// Looking an option up takes a pass over all, so those with one type of matcher share that.
template <class Config, int Index>
using matcher_of_option = typename option_at<Config, Config::facts[Index].first_of_its_type>::matcher_type;

template <class Config, int Index>
constexpr const auto& option_value(const held_option<static_cast<std::size_t>(Index), option_at<Config, Index>>& all) {
    return all.option;
}

/// For an adapter, whose terminals are parsers of another library.
template <class G, class Default, class... Options>
struct configuration_without_lexer : configuration<G, Default, Options...> {
    static constexpr bool has_lexer = false;
};

/// It names no options, so parsers of one grammar share it, and the names of its stages are short. `SameAs` is
/// `binding::same_as`, or empty if no terminals are merged.
template <class Source, symbol_id Start, symbol_id... SameAs>
struct planning_task {
    static constexpr symbol_id same_as[sizeof...(SameAs) + 1] = {SameAs..., none};

    static constexpr basic_planning<!Source::value.levels.empty(), Source::value.prefers_shift> start() {
        return {Source::value,
                {.start = Start, .end = Source::value.end, .same_as = {.data = same_as, .size = sizeof...(SameAs)}}};
    }

    static constexpr const program& get() { return outcome<planning_task>.result(); }
};

template <class Source>
    requires requires { precompiled_for<Source>::plan(); }
struct planning_task<Source, none> {
    static constexpr bool is_precompiled = true;
    static constexpr auto start() { return precompiled_for<Source>::plan(); }
    static constexpr const program& get() { return outcome<planning_task>.result(); }
};

constexpr bool merges_terminals(const binding& bindings) {
    for (symbol_id symbol = 0; symbol != bindings.same_as.size; ++symbol)
        if (bindings.same_as.data[symbol] != symbol) return true;
    return false;
}

template <class Config, symbol_id Start,
          class Symbols = indices<merges_terminals(bound<Config>) ? bound<Config>.same_as.size : 0>>
struct planning_task_for;

template <class Config, symbol_id Start, int... Symbol>
struct planning_task_for<Config, Start, std::integer_sequence<int, Symbol...>> {
    static constexpr const symbol_id* same_as = bound<Config>.same_as.data;
    using type = planning_task<typename Config::source, Start, same_as[Symbol]...>;
};

template <class Config, symbol_id Start>
using plan_task = typename planning_task_for<Config, Start>::type;

/// The program for one entry of a parser.
template <class Config, symbol_id Start>
struct plan {
    static constexpr const program& get() { return outcome<plan_task<Config, Start>>.result(); }
    static constexpr const program& tables() { return static_tables<plan_task<Config, Start>>::value; }
};

/// The reader's other warnings are about the file, and not about what a parser does with it.
template <class Config, symbol_id Start = none>
struct warnings_of_plan {
    static constexpr text_buffer text() {
        warning_list all = Config::source::root::value.warnings.losses();
        all.append(outcome<plan_task<Config, Start>>.warnings());
        return all.as_lines();
    }
};

template <class Config>
struct culprit_of {
    static constexpr text_buffer text() {
        if (bound<Config>.unmatched.empty()) return bound<Config>.culprit;
        return list_of_names(Config::source::value, bound<Config>.unmatched.all());
    }
};

/// What `Typo::text()` may have been meant to be.
template <class Source, class Typo, bool IsTerminal>
struct symbol_like {
    static constexpr text_buffer text() {
        return filled_in("{0}", {nearest_symbol(Source::value, view(Typo::text()), IsTerminal)});
    }
};

template <class Source, class Typo>
struct production_like {
    struct task {
        static constexpr nearest_production start() { return {Source::value, view(Typo::text())}; }
    };

    static constexpr text_buffer text() {
        if constexpr (completes<task>)
            if (outcome<task>.best != none) return pattern_for(Source::value, outcome<task>.best);
        return {};
    }
};

template <template <auto, auto...> class Error, class Typo, class Nearest>
constexpr auto error_for_typo() {
    if constexpr (size_of_text<Nearest>() == 0)
        return std::type_identity<Error<shown<Typo, longest_shown / 2>>>{};
    else
        return std::type_identity<Error<shown<Typo, longest_shown / 2>, shown<Nearest, longest_shown / 2>>>{};
}

template <class Config>
constexpr auto error_for_mistake() {
    using source = typename Config::source;
    using culprit = culprit_of<Config>;
    constexpr mistake what = bound<Config>.found_mistake;
    if constexpr (what == mistake::no_such_production)
        return error_for_typo<no_such_production, culprit, production_like<source, culprit>>();
    else if constexpr (what == mistake::no_such_terminal)
        return error_for_typo<no_such_terminal, culprit, symbol_like<source, culprit, true>>();
    else if constexpr (what == mistake::no_such_rule)
        return error_for_typo<no_such_rule, culprit, symbol_like<source, culprit, false>>();
    else if constexpr (what == mistake::given_twice)
        return std::type_identity<given_twice<shown<culprit>>>{};
    else if constexpr (what == mistake::missing_token)
        return std::type_identity<missing_token<shown<culprit>>>{};
    else if constexpr (what == mistake::class_without_token)
        return std::type_identity<class_without_token<shown<culprit>>>{};
    else
        return std::type_identity<case_is_not_ignored<shown<culprit>>>{};
}

template <class Config, symbol_id Start>
struct plan_report {
    static constexpr std::string_view text = Config::source::text;
    static constexpr const diagnostic& problem = outcome<plan_task<Config, Start>>.problem;
};

template <class Source>
struct loss_in_reading {
    static constexpr std::string_view text = Source::text;
    static constexpr const diagnostic& problem = Source::root::value.warnings.first_loss;
};

template <class Source, class Task>
struct loss_in_task {
    static constexpr std::string_view text = Source::text;
    static constexpr const diagnostic& problem = outcome<Task>.warnings().first_loss;
};

template <class Config, symbol_id Start>
constexpr auto find_error_in() {
    using source = typename Config::source;
    if constexpr (has_failed<task_report<source, binding_task<Config>>>)
        return error_of<task_report<source, binding_task<Config>>>{};
    else if constexpr (!Config::is_lossy && has_failed<loss_in_reading<source>>)
        return error_of<loss_in_reading<source>>{};
    else if constexpr (bound<Config>.found_mistake != mistake::no_mistake)
        return error_for_mistake<Config>();
    else if constexpr (!completes<plan_task<Config, Start>>)
        return error_of<gave_up<fault_of<plan_task<Config, Start>>>>{};
    else if constexpr (Config::is_lossy || has_failed<plan_report<Config, Start>>)
        return error_of<plan_report<Config, Start>>{};
    else
        return error_of<loss_in_task<source, plan_task<Config, Start>>>{};
}

/// `no_error`, or the class whose instantiation is the first error in the grammar, the options or the plan.
template <class Config, symbol_id Start = none>
using error_in = typename decltype(find_error_in<Config, Start>())::type;

template <class Config, symbol_id Start = none>
inline constexpr bool is_sound = std::is_same_v<error_in<Config, Start>, no_error>;

template <class Config, class Key>
struct key_text {
    static constexpr text_buffer text() { return filled_in("{0}", {facts_of_key<typename Config::source, Key>.text}); }
};

/// The rule that a key names, or `none` for the grammar's own start.
template <class Config, class Key>
struct entry_rule {
    static constexpr const flat_grammar& g = Config::source::value;
    static constexpr option_facts key = facts_of_key<typename Config::source, Key>;
    static constexpr symbol_id found = key.symbols.empty() ? find_rule(g, key.text) : key.symbols[0];
    static constexpr bool exists = g.is_rule(found) && !g.is_bracket(found);
    static constexpr symbol_id value = exists && found != g.start ? found : none;
};

template <class Config>
struct entry_rule<Config, void> {
    static constexpr bool exists = true;
    static constexpr symbol_id value = none;
};

template <class Config, class Key>
constexpr auto find_error_in_entry() {
    using name = key_text<Config, Key>;
    if constexpr (!is_sound<Config>)
        return find_error_in<Config, none>();
    else if constexpr (!entry_rule<Config, Key>::exists)
        return error_for_typo<no_such_rule, name, symbol_like<typename Config::source, name, false>>();
    else
        return find_error_in<Config, entry_rule<Config, Key>::value>();
}

/// As `error_in`, for the rule that a key names.
template <class Config, class Key>
using error_in_entry = typename decltype(find_error_in_entry<Config, Key>())::type;

/// The type of the start rule's value, as far as it is known after an error.
template <class Config, symbol_id Start>
constexpr auto find_start_value() {
    if constexpr (has_failed<task_report<typename Config::source, binding_task<Config>>>)
        return std::type_identity<typename Config::default_type>{};
    else if constexpr (constexpr int option =
                           bound<Config>.option_of[Start == none ? Config::source::value.start : Start];
                       option != none)
        return std::type_identity<typename option_at<Config, option>::type>{};
    else
        return std::type_identity<typename Config::default_type>{};
}

template <class Config, symbol_id Start = none>
using start_value = typename decltype(find_start_value<Config, Start>())::type;

} // namespace unleft::detail
