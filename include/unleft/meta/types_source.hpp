#pragma once

#include <unleft/meta/sources.hpp>
#include <unleft/meta/symbols.hpp>
#include <unleft/notation/common/builder.hpp>
#include <unleft/support/stored_types.hpp>

#include <cstddef>
#include <initializer_list>
#include <string_view>
#include <type_traits>
#include <utility>

// Reads a grammar of types into a flat one.
namespace unleft::detail {

template <std::size_t Index, class T>
struct indexed {};

template <class Indices, class... Ts>
struct index_of_types;

template <std::size_t... Index, class... Ts>
struct index_of_types<std::index_sequence<Index...>, Ts...> : indexed<Index, Ts>... {};

template <std::size_t Index, class T>
std::type_identity<T> pick(const indexed<Index, T>*);

/// A class, so that the compiler remembers the answer.
template <class Indexed, int Index>
struct type_at : decltype(detail::pick<static_cast<std::size_t>(Index)>(static_cast<Indexed*>(nullptr))) {};

/// The types of a pack by position. They may be incomplete.
template <class... Ts>
struct type_list {
    using indexed_types = index_of_types<std::index_sequence_for<Ts...>, Ts...>;

    template <int Index>
    using at = typename type_at<indexed_types, Index>::type;
};

/// Where a type first stands in a grammar of types. A head stands in alternative `none`.
struct first_use {
    int rule;
    int alternative;
    int position;
};

struct typed_grammar {
    flat_grammar g;
    buffer<first_use> homes;       // by symbol
    buffer<symbol_id> occurrences; // every head and symbol, as written
    buffer<int> rule_starts;       // in `occurrences`

    constexpr auto stored(auto& keep) { return keep(g, homes, occurrences, rule_starts); }
};

/// Names each type without its namespaces, unless another has that name too. All are counted before any is given.
template <class = void>
class basic_printed_names {
public:
    constexpr void count(const type_label& label) {
        const name_id name = short_names_.intern(label.name);
        if (name == uses_.size) uses_.push(0);
        ++uses_[name];
    }

    /// In the order of the symbols.
    constexpr void give(flat_grammar& g, symbol_id id, const type_label& label) {
        std::string_view name = uses_[short_names_.find(label.name)] == 1 ? label.name : label.full_name;
        if (given_.intern(name) != id)
            g.problem.report(fault::same_type_names, g.symbols[id].where, "two types are named `{0}`",
                             "rename one of them", {name});
        // `symbol<"'a'">` is the terminal a, beside a rule of that name.
        if (g.is_terminal(id) && name.size() > 2 && name.starts_with('\'') && name.ends_with('\'')) {
            name = name.substr(1, name.size() - 2);
            g.symbols[id].kind = role::quoted;
        }
        g.symbols[id].name = g.names.intern(name);
        g.symbols[id].primes = label.primes;
    }

    constexpr void resume() { uses_.own(); }
    constexpr auto stored(auto& keep) { return keep(short_names_, uses_, given_); }

private:
    name_table short_names_;
    buffer<int> uses_;
    name_table given_;
};

/// Types are told apart by name, because g++ cannot compare addresses in a constant under `-fsanitize=undefined`.
template <class Delay = void>
class basic_types_reader {
public:
    using labels = std::initializer_list<const type_label*>;

    constexpr void add_rule(const type_label& head, std::initializer_list<labels> bodies) {
        const place where{.offset = none, .line = ++rule_count_};
        result_.rule_starts.push(result_.occurrences.size);
        const symbol_id rule = build_.define(build_.g.symbols[use(head, none, 0)].name, where);
        int alternative = 0;
        for (const labels body : bodies) {
            for (const type_label* const label : body)
                build_.pending.push(use(*label, alternative, build_.pending.size));
            build_.end_alternative(rule, 0, where);
            ++alternative;
        }
    }

    constexpr typed_grammar finish() {
        basic_printed_names<Delay> names;
        for (const type_label* const label : labels_) names.count(*label);
        for (symbol_id id = 0; id != labels_.size; ++id) names.give(build_.g, id, *labels_[id]);
        build_.finish();
        result_.g = std::move(build_.g);
        return std::move(result_);
    }

private:
    /// Until the end a symbol is named by a key, which no printed name equals.
    constexpr symbol_id use(const type_label& label, int alternative, int position) {
        const name_id identity = identities_.intern(label.identity);
        if (identity == labels_.size) {
            text_buffer key(1, '\n');
            build_.word(build_.g.names.intern(view(key << identity)), {.offset = none, .line = rule_count_});
            labels_.push(&label);
            result_.homes.push({rule_count_ - 1, alternative, position});
        }
        result_.occurrences.push(identity);
        return identity;
    }

    builder build_;
    typed_grammar result_;
    name_table identities_;
    buffer<const type_label*> labels_; // by symbol
    int rule_count_ = 0;
};
using types_reader = basic_types_reader<>;

template <class Alternative>
struct parts_of_seq;

template <class... Symbols>
struct parts_of_seq<seq<Symbols...>> : type_list<Symbols...> {
    static constexpr types_reader::labels labels = {&label_of<Symbols>...};
    static constexpr int size = sizeof...(Symbols);

    /// Whether each symbol is the type that its number, from `First` on in the occurrences, stands for.
    template <class Source, int First, int... Index>
    static auto check(std::integer_sequence<int, Index...>)
        -> std::is_same<seq<Symbols...>, seq<typename Source::template type_at_occurrence<First + Index>...>>;
};

template <class Rule>
struct parts_of_rule;

template <class Head, class... Alternatives>
struct parts_of_rule<rule<Head, Alternatives...>> {
    using head_first = type_list<parts_of_seq<seq<Head>>, parts_of_seq<Alternatives>...>;

    static constexpr int add_to(types_reader& reader) {
        reader.add_rule(label_of<Head>, {parts_of_seq<Alternatives>::labels...});
        return 0;
    }

    static constexpr int offset_of(int part) {
        constexpr int sizes[] = {1, parts_of_seq<Alternatives>::size...};
        int offset = 0;
        while (part-- != 0) offset += sizes[part];
        return offset;
    }

    template <class Source, int First, class Part, int Index>
    using check_part =
        decltype(Part::template check<Source, First + offset_of(Index)>(std::make_integer_sequence<int, Part::size>{}));

    template <class Source, int First, int... Index>
    static auto check(std::integer_sequence<int, Index...> /*alternatives*/)
        -> std::bool_constant<all_of<check_part<Source, First, parts_of_seq<seq<Head>>, 0>{}(),
                                     check_part<Source, First, parts_of_seq<Alternatives>, Index + 1>{}()...>>;

    template <class Source, int First>
    static constexpr bool has_right_types =
        decltype(check<Source, First>(std::make_integer_sequence<int, sizeof...(Alternatives)>{}))::value;
};

template <class... Rules>
struct read_types_task {
    static constexpr ready<typed_grammar> start() {
        types_reader reader;
        [[maybe_unused]] const int in_order[] = {0, parts_of_rule<Rules>::add_to(reader)...};
        return {reader.finish()};
    }
};

/// From the symbols of a flat grammar back to the types.
template <class... Rules>
struct symbol_types {
    using task = read_types_task<Rules...>;

    static constexpr const first_use* homes = outcome<task>.value.homes.data;

    /// It has no constant of its own, whose name g++ would mangle with the whole grammar in it.
    template <symbol_id Symbol>
    struct home {
        using its_rule = parts_of_rule<typename type_list<Rules...>::template at<homes[Symbol].rule>>;
        using its_part = typename its_rule::head_first::template at<homes[Symbol].alternative + 1>;
        using type = typename its_part::template at<homes[Symbol].position>;
    };

    template <int Index>
    using type_at_occurrence = typename home<outcome<task>.value.occurrences.data[Index]>::type;

    /// Local classes can differ and have one name.
    template <int... Index>
    static constexpr bool are_distinct(std::integer_sequence<int, Index...> /*rules*/) {
        return all_of<parts_of_rule<Rules>::template has_right_types<symbol_types,
                                                                     outcome<task>.value.rule_starts.data[Index]>...>;
    }
};

struct same_names_task {
    static constexpr ready<flat_grammar> start() {
        flat_grammar g;
        g.problem.report(fault::same_type_names, nowhere, "two different types have the same full name",
                         "rename one of them");
        return {g};
    }
};

template <class... Rules>
constexpr const flat_grammar& grammar_of_types() {
    using task = read_types_task<Rules...>;
    if constexpr (!completes<task>)
        return given_up<fault_of<task>>;
    else if constexpr (symbol_types<Rules...>::are_distinct(std::make_integer_sequence<int, sizeof...(Rules)>{}))
        return outcome<task>.value.g;
    else
        return outcome<std::conditional_t<completes<task>, same_names_task, task>>.value;
}

template <class... Rules>
struct types_source {
    using root = types_source;
    using types = symbol_types<Rules...>;
    static constexpr notation written_in = notation::plain;
    static constexpr std::string_view text{};
    static constexpr const flat_grammar& value = grammar_of_types<Rules...>();
    static constexpr const diagnostic& problem = value.problem;
};

} // namespace unleft::detail
