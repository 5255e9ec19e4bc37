#pragma once

#include <unleft/meta/symbols.hpp>
#include <unleft/meta/traits.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/rewrite/rewrite_options.hpp>
#include <unleft/rewrite/written.hpp>

#include <string_view>
#include <type_traits>
#include <utility>

// From a grammar to types, a rule at a time. Nothing here is built until it is named.
namespace unleft {
namespace detail {

template <int Count>
using indices = std::make_integer_sequence<int, Count>;

template <class Source>
concept of_types = requires { typename Source::root::types; };

/// A terminal that has the name of a rule gets quotes, or the two would be one type.
template <class Source, symbol_id Symbol>
struct name_of_symbol {
    static constexpr text_buffer text() {
        const flat_grammar& g = Source::value;
        const std::string_view name = g.name(Symbol);
        const bool looks_quoted = name.size() > 2 && name.starts_with('\'') && name.ends_with('\'');
        const bool needs_quotes =
            g.symbols[Symbol].kind == role::quoted && (looks_quoted || g.is_rule(find_symbol(g, name)));
        return filled_in(needs_quotes ? "'{0}'" : "{0}", {name});
    }
};

template <class Origin, int Primes, class Name>
struct primed_type {
    using type = prime<Origin, Primes>;
};

template <class Origin, int Earlier, int Primes, class Name>
struct primed_type<prime<Origin, Earlier>, Primes, Name> {
    using type = prime<Origin, Primes>;
};

template <fixed_string Origin, int Primes, class Name>
struct primed_type<symbol<Origin>, Primes, Name> {
    using type = symbol<text_constant<Name>>;
};

/// Classes, because g++ would mangle the name of a function for each item, and a `Source` may name every rule.
template <class Source, item Item, bool IsMarker = (Item < 0), bool OfTypes = of_types<Source>>
struct item_type {
    using type = symbol<text_constant<name_of_symbol<Source, Item>>>;
};

template <class Source, item Item, bool OfTypes>
struct item_type<Source, Item, true, OfTypes> {
    using type = reduce<Source::value.marker_of(Item).production, Source::value.marker_of(Item).skipped>;
};

template <class Source, item Item>
struct item_type<Source, Item, false, true> {
    using origin = typename Source::root::types::template home<Source::value.symbols.data[Item].origin>::type;
    using type = typename std::conditional_t<
        Source::value.symbols.data[Item].origin == Item, std::type_identity<origin>,
        primed_type<origin, Source::value.symbols.data[Item].primes, name_of_symbol<Source, Item>>>::type;
};

template <class Source, item Item>
using type_of_item = typename item_type<Source, Item>::type;

template <class = void>
constexpr symbol_id find_by_label(const flat_grammar& g, const type_label& label) {
    const std::string_view name = label.name;
    if (const symbol_id found = find_symbol(g, label.full_name); found != none) return found;
    if (name.size() > 2 && name.starts_with('\'') && name.ends_with('\''))
        return find_symbol(g, name.substr(1, name.size() - 2), true);
    return find_rule(g, name) != none ? find_rule(g, name) : find_symbol(g, name);
}

template <class Source, class Symbol>
constexpr symbol_id find_id_of() {
    constexpr symbol_id found = has_failed<Source> ? none : find_by_label(Source::value, label_of<Symbol>);
    if constexpr (found != none && of_types<Source>)
        return std::is_same_v<type_of_item<Source, found>, Symbol> ? found : none;
    else
        return found;
}

/// The number of the symbol that a type stands for, or `none`.
template <class Source, class Symbol>
inline constexpr symbol_id id_of = find_id_of<Source, Symbol>();

/// The item at `index` in a body, counting markers or not.
template <class = void>
constexpr item nth_item(const flat_grammar& g, production_id id, int index, bool with_markers) {
    int at = g.productions.data[id].begin;
    if (with_markers) return g.items.data[at + index];
    while (g.items.data[at] < 0 || index-- != 0) ++at;
    return g.items.data[at];
}

template <class = void>
constexpr int count_items(const flat_grammar& g, production_id id, bool with_markers) {
    return with_markers ? g.body(g.productions[id]).size : g.length(g.productions[id]);
}

template <class Source, production_id Id, bool Marked,
          class Positions = indices<count_items(Source::value, Id, Marked)>>
struct body_type;

template <class Source, production_id Id, bool Marked, int... Position>
struct body_type<Source, Id, Marked, std::integer_sequence<int, Position...>> {
    using type = seq<type_of_item<Source, nth_item(Source::value, Id, Position, Marked)>...>;
};

template <class Source, symbol_id Rule, bool Marked, class Alternatives = indices<Source::value.symbols[Rule].count>>
struct rule_type;

template <class Source, symbol_id Rule, bool Marked, int... Index>
struct rule_type<Source, Rule, Marked, std::integer_sequence<int, Index...>> {
    using type = rule<type_of_item<Source, Rule>,
                      typename body_type<Source, Source::value.symbols.data[Rule].first + Index, Marked>::type...>;
};

/// As types, the start symbol is the first head.
template <class = void>
constexpr symbol_id nth_rule_from_start(const flat_grammar& g, int index) {
    if (index == 0) return g.start;
    for (int earlier = 0; earlier != index; ++earlier)
        if (g.rules.data[earlier] == g.start) return g.rules[index];
    return g.rules[index - 1];
}

/// `Query::type` if the report holds no problem; otherwise the error, and `Fallback`.
template <class Report, class Query, class Fallback, bool Failed = has_failed<Report>>
struct type_unless_failed {
    using type = typename Query::type;
};

template <class Report, class Query, class Fallback>
struct type_unless_failed<Report, Query, Fallback, true> : fail_on<Report> {
    using type = Fallback;
};

template <class Source, class Rules = indices<Source::value.rules.size>>
struct all_rules;

template <class Source, int... Index>
struct all_rules<Source, std::integer_sequence<int, Index...>> {
    using type = rules<typename rule_type<Source, nth_rule_from_start(Source::value, Index), false>::type...>;
};

template <class Source>
struct start_query {
    using type = type_of_item<Source, Source::value.start>;
};

template <class Symbol, bool HeadsARule>
struct must_head_a_rule {
    static_assert(HeadsARule, "unleft: this symbol heads no rule of the grammar. Ask is_terminal_v first.");
};

template <class Source, class Symbol>
struct rule_id {
    static constexpr bool heads_a_rule = Source::value.is_rule(id_of<Source, Symbol>);
    using check = checked<must_head_a_rule<Symbol, heads_a_rule>>;
    static constexpr symbol_id value = heads_a_rule ? id_of<Source, Symbol> : Source::value.start;
};

template <class Source, class Symbol, bool Marked>
struct rule_query : rule_type<Source, rule_id<Source, Symbol>::value, Marked> {};

template <int Production, bool Exists>
struct must_be_a_production {
    static_assert(Exists, "unleft: the grammar as written has no production with this number. They count from 0.");
};

template <class Source, int Production>
struct original_query {
    static constexpr bool exists = Production >= 0 && Production < Source::value.written;
    using check = checked<must_be_a_production<Production, exists>>;
    static constexpr production_id id = exists ? Production : 0;
    using type =
        rule<type_of_item<Source, Source::value.productions[id].head>, typename body_type<Source, id, false>::type>;
};

template <class Source, class Symbol>
struct terminal_question {
    using report = Source;
    using fallback = after_error;
    static constexpr bool answer() { return !Source::value.is_rule(id_of<Source, Symbol>); }
};

template <class Source, int Production, int Skipped>
struct terminal_question<Source, reduce<Production, Skipped>> {
    using report = Source;
    using fallback = after_error;
    static constexpr bool answer() { return false; }
};

template <class Source>
struct empty_trees_task {
    struct result {
        witnesses by_symbol;

        constexpr auto stored(auto& keep) { return keep(by_symbol); }
    };
    static constexpr ready<result> start() { return {{find_nullable(original_of(Source::value))}}; }
};

template <class Source, class Symbol>
struct empty_production_question {
    using report = task_report<Source, empty_trees_task<Source>>;
    using fallback = int;
    static constexpr int answer() {
        return outcome<empty_trees_task<Source>>.value.by_symbol[rule_id<Source, Symbol>::value];
    }
};

} // namespace detail

/// The whole grammar as `rules<…>`, the start symbol's first. Meant for up to some hundreds of productions.
template <any_grammar G>
using rules_t =
    typename detail::type_unless_failed<detail::source_of<G>, detail::all_rules<detail::source_of<G>>, rules<>>::type;

template <any_grammar G>
using start_t =
    typename detail::type_unless_failed<detail::source_of<G>, detail::start_query<detail::source_of<G>>, void>::type;

/// Whether `Symbol` heads no rule of `G`. A marker is no terminal.
template <any_grammar G, class Symbol>
inline constexpr auto is_terminal_v = detail::answer_to<detail::terminal_question<detail::source_of<G>, Symbol>>::value;

/// `rule<Symbol, seq<…>, …>`.
template <any_grammar G, class Symbol>
using rule_t =
    typename detail::type_unless_failed<detail::source_of<G>, detail::rule_query<detail::source_of<G>, Symbol, false>,
                                        rule<Symbol>>::type;

/// The same, with a `reduce<…>` wherever the grammar as written would reduce.
template <any_grammar G, class Symbol>
using marked_rule_t =
    typename detail::type_unless_failed<detail::source_of<G>, detail::rule_query<detail::source_of<G>, Symbol, true>,
                                        rule<Symbol>>::type;

/// The production that `reduce<Production>` stands for, as a rule with one alternative.
template <any_grammar G, int Production>
using original_t =
    typename detail::type_unless_failed<detail::source_of<G>, detail::original_query<detail::source_of<G>, Production>,
                                        rule<void>>::type;

/// The production at the root of the empty tree that a skipped child `Symbol` has; −1 if it cannot be empty.
template <any_grammar G, class Symbol>
inline constexpr int empty_production_v =
    detail::answer_to<detail::empty_production_question<detail::source_of<G>, Symbol>>::value;

} // namespace unleft
