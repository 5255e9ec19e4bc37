#pragma once

#include <unleft/ext/pegtl_rules/productions.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/meta/symbols.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/support/pair_map.hpp>

#include <string_view>
#include <type_traits>

// From PEGTL's rules to a flat grammar, and from its symbols back to the rules. Each rule becomes a constant that
// points to its parts, because a set of types would cost the compiler quadratic time.
namespace unleft::detail {

struct peg_node {
    peg_form form;
    bool has_name; // unlike `seq<a, b>`, which is only a part of the rule that it stands in
    int hash;
    const type_label* label;      // only in the reading `grammar`
    const peg_node* const* parts; // of all bodies, each followed by `end_of_body`
    int size;
};

struct end_of_body {};

template <class... Parts>
struct peg_parts_list {
    template <class... Body>
    peg_parts_list<Parts..., Body..., end_of_body> operator|(peg::type_list<Body...>) const;
};

template <class... Bodies>
auto join_bodies(peg::type_list<Bodies...>) -> decltype((peg_parts_list<>{} | ... | Bodies{}));

/// The namespaces before the name of a template, with their last `::`.
constexpr std::string_view scope_of_template(std::string_view name) {
    return name.substr(0, name.rfind(':', name.find('<')) + 1);
}

/// Whether a type is one of PEGTL's own templates. The rules of PEGTL's grammars are in further namespaces.
constexpr bool is_peg_template(std::string_view name) {
    constexpr std::string_view inner = scope_of_template(name_by_compiler<peg::internal::seq<>>());
    constexpr std::string_view outer = scope_of_template(name_by_compiler<peg::seq<>>());
    if (name.back() != '>') return false;
    const std::string_view scope = scope_of_template(name);
    return scope == inner || scope == outer;
}

/// A few characters are enough: equal hashes only cost time.
constexpr int hash_of_type(std::string_view name) {
    constexpr int samples = 24;
    auto hash = static_cast<unsigned>(name.size());
    for (int at = length(name) - 1, stride = 1 + (at / samples); at >= 0; at -= stride)
        hash = (hash * name_table::hash_factor) + static_cast<unsigned char>(name.data()[at]);
    return static_cast<int>(hash >> 1U);
}

template <class Rule, peg_reading Reading,
          class Parts = decltype(detail::join_bodies(typename read_peg_rule<Rule, Reading>::bodies{}))>
struct peg_node_of;

template <class Rule, peg_reading Reading>
constexpr peg_node make_peg_node(const peg_node* const* parts, int size) {
    constexpr peg_form form = read_peg_rule<Rule, Reading>::form;
    const std::string_view name = name_by_compiler<Rule>();
    peg_node node{form, form == peg_form::plain && !is_peg_template(name), hash_of_type(name), nullptr, parts, size};
    if constexpr (Reading == peg_reading::grammar) node.label = &label_of<Rule>;
    return node;
}

template <class Rule, peg_reading Reading, class... Parts>
struct peg_node_of<Rule, Reading, peg_parts_list<Parts...>> {
    using part_types = type_list<Parts...>;

    static constexpr const peg_node* parts[] = {&peg_node_of<Parts, Reading>::value..., nullptr};
    static constexpr peg_node value = make_peg_node<Rule, Reading>(
        parts, std::is_same_v<Rule, end_of_body> ? none : static_cast<int>(sizeof...(Parts)));
};

struct peg_symbol {
    const peg_node* node;
    peg_form form;
    bool has_name;
    symbol_id caller; // the first, and where among its parts
    int position;
};

/// The rules under one, breadth first. Only the reading `grammar` has markers.
struct peg_graph {
    flat_grammar g;
    buffer<peg_symbol> symbols;
    pair_map numbers; // by hash, and by how many others had it before
    symbol_id undefined = none;

    constexpr peg_graph(const peg_node& root, peg_reading reading) {
        g.start = add(root, none, 0);
        for (symbol_id head = 0; head != symbols.size; ++head) {
            const peg_node& node = *symbols.data[head].node;
            g.symbols.data[head].first = g.productions.size;
            for (int at = 0, begin = g.items.size; at != node.size; ++at) {
                const peg_node& part = *node.parts[at];
                if (part.size != none) {
                    const symbol_id known = find(part);
                    g.items.push(known != none ? known : add(part, head, at));
                    continue;
                }
                if (reading == peg_reading::grammar) g.items.push(~g.productions.size);
                g.productions.push({head, begin, g.items.size, g.symbols.data[head].where, none, 0});
                ++g.symbols.data[head].count;
                begin = g.items.size;
            }
        }
        g.written = g.productions.size;
    }

    constexpr symbol_id find(const peg_node& node) const {
        for (int earlier = 0;; ++earlier) {
            const symbol_id found = numbers.find(node.hash, earlier);
            if (found == none) return none;
            // Under `-fsanitize=undefined`, g++ can compare two addresses only if they are equal.
            const peg_node* const other = symbols.data[found].node;
            if (__builtin_constant_p(other == &node) != 0 && other == &node) return found;
        }
    }

    constexpr auto stored(auto& keep) { return keep(g, symbols, numbers); }

private:
    constexpr symbol_id add(const peg_node& node, symbol_id caller, int position) {
        const symbol_id symbol =
            g.add_symbol(none, node.size == 0 ? role::bare : role::rule, {.offset = none, .line = g.rules.size + 1});
        if (node.size != 0) g.rules.push(symbol);
        if (node.form == peg_form::undefined) undefined = symbol;
        symbols.push({&node, node.form, node.has_name, caller, position});
        int earlier = 0;
        while (numbers.find(node.hash, earlier) != none) ++earlier;
        numbers.add(node.hash, earlier, symbol);
        return symbol;
    }
};

/// `Task::graph()` has been made from `Root`.
template <class Task, class Root, peg_reading Reading>
struct peg_types {
    template <symbol_id Symbol, bool IsRoot = Symbol == 0>
    struct home {
        using caller = peg_node_of<typename home<Task::graph().symbols[Symbol].caller>::type, Reading>;
        using type = typename caller::part_types::template at<Task::graph().symbols[Symbol].position>;
    };

    template <symbol_id Symbol>
    struct home<Symbol, true> {
        using type = Root;
    };
};

} // namespace unleft::detail
