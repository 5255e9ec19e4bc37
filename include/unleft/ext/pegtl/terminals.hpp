#pragma once

#include <unleft/analysis/derivable.hpp>
#include <unleft/ext/leaves/literals.hpp>
#include <unleft/ext/pegtl/versions.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/parse/options/configuration.hpp>

#include <type_traits>
#include <utility>

// Which PEGTL rule each terminal is, and what PEGTL's analysis should know of a grammar.
namespace unleft::detail {

struct nullable_peg_leaf {};

/// A matcher for `token_option`. The rule may still be incomplete.
template <class Rule>
struct peg_token {
    using rule = Rule;
};

template <class T>
inline constexpr bool is_text_symbol = false;
template <fixed_string Name>
inline constexpr bool is_text_symbol<symbol<Name>> = true;

/// Whether a terminal has neither a token nor a type to stand for it, and is taken as its own text.
template <class Config, symbol_id Terminal>
constexpr bool is_peg_literal() {
    if constexpr (bound<Config>.has_own_text[Terminal] == 0)
        return false;
    else if constexpr (of_types<typename Config::source>)
        return is_text_symbol<type_of_item<typename Config::source, Terminal>>;
    else
        return true;
}

template <class Config, class Symbols = indices<Config::source::value.symbols.size>>
struct names_without_leaves;

template <class Config, symbol_id... Symbol>
struct names_without_leaves<Config, std::integer_sequence<symbol_id, Symbol...>> {
    static constexpr text_buffer text() {
        buffer<symbol_id> names;
        for (const symbol_id symbol : {(is_peg_literal<Config, Symbol>() ? Symbol : none)...})
            if (symbol != none && !is_written_as_literal(Config::source::value, symbol)) names.push(symbol);
        return list_of_names(Config::source::value, names.all());
    }
};

template <class Config, token_kind Kind, int... Index>
constexpr auto literal_rule(std::integer_sequence<int, Index...> /*characters*/) {
    constexpr const lexicon& words = literals_task<Config>::get();
    if constexpr (words.is_keyword[Kind] != 0)
        return std::type_identity<peg::keyword<words.text(Kind)[Index]...>>{};
    else
        return std::type_identity<peg::string<words.text(Kind)[Index]...>>{};
}

template <class Config, symbol_id Terminal>
constexpr auto find_peg_leaf() {
    using source = typename Config::source;
    constexpr int option = bound<Config>.option_of[Terminal];
    constexpr token_kind kind = bound<Config>.kind_of[Terminal];
    if constexpr (option != none) {
        return std::type_identity<typename option_at<Config, option>::matcher_type::rule>{};
    } else if constexpr (!is_text_symbol<type_of_item<source, Terminal>>) {
        return std::type_identity<type_of_item<source, Terminal>>{};
    } else if constexpr (bound<Config>.has_own_text[Terminal] == 0) { // unused, or yacc's `error`, or ANTLR's EOF
        return std::type_identity<peg::failure>{};
    } else {
        return literal_rule<Config, kind>(indices<length(literals_task<Config>::get().text(kind))>{});
    }
}

/// Whether a grammar can match nothing, and which leaves it can try before it has consumed anything.
struct left_edge_facts {
    buffer<int> can_come_first; // by symbol
    bool is_nullable = false;

    /// To the analysis, a leaf that may be empty is a rule with an empty alternative.
    constexpr left_edge_facts(flat_grammar g, symbol_id start, slice<symbol_id> may_be_empty)
        : can_come_first(g.symbols.size, 0) {
        g.symbols.own();
        for (const symbol_id leaf : may_be_empty) {
            if (leaf == none) continue;
            g.symbols[leaf].kind = role::rule;
            g.replace(leaf, alternatives(1, g.empty_production(leaf)).all());
            g.rules.push(leaf);
        }
        const witnesses nullable = find_nullable(g);
        is_nullable = nullable[start] != none;
        can_come_first[start] = 1;
        for (buffer<symbol_id> pending(1, start); !pending.empty();) {
            for (const production& p : g.alternatives_of(pending.pop())) {
                for (const item it : g.body(p)) {
                    if (it >= 0 && can_come_first[it]++ == 0) pending.push(it);
                    if (it >= 0 && nullable[it] == none) break;
                }
            }
        }
    }

    constexpr auto stored(auto& keep) { return keep(can_come_first); }
};

/// Its terminals are by kind, and hold the end of the input first and the unknown token last.
template <class Plan>
inline constexpr int leaf_count = Plan::get().terminal.size - 2;

template <class Config, symbol_id Start, class Indices = indices<leaf_count<plan<Config, Start>>>>
struct peg_leaves;

/// Only `list` may be used while the leaves are incomplete.
template <class Config, symbol_id Start, int... Index>
struct peg_leaves<Config, Start, std::integer_sequence<int, Index...>> {
    template <int At>
    static constexpr symbol_id terminal = plan<Config, Start>::get().terminal[At + 1];

    template <int At>
    using leaf = typename decltype(find_peg_leaf<Config, terminal<At>>())::type;

    using list = peg::type_list<leaf<Index>...>;

    struct left_edge_task {
        static constexpr ready<left_edge_facts> start() {
            const symbol_id may_be_empty[] = {
                Config::source::value.end,
                (std::is_base_of_v<nullable_peg_leaf, leaf<Index>> ? terminal<Index> : none)...};
            return {{Config::source::value,
                     Start == none ? Config::source::value.start : Start,
                     {.data = may_be_empty, .size = 1 + sizeof...(Index)}}};
        }
    };

    /// PEGTL's analysis reads the parts as a sequence. So it meets each leaf that can come first before `any`, which
    /// stands for progress, and all the leaves after it. `Blanks` is `void` without the option `skip`.
    template <class Blanks>
    static auto for_analysis() {
        constexpr const left_edge_facts& facts = outcome<left_edge_task>.value;
        using parts = peg::seq<
            std::conditional_t<std::is_void_v<Blanks>, peg::success, Blanks>,
            std::conditional_t<facts.can_come_first[terminal<Index>] != 0, peg::opt<leaf<Index>>, peg::success>...,
            peg::any, leaf<Index>...>;
        return std::conditional<facts.is_nullable, peg::analyze_opt_traits<parts>, peg::analyze_any_traits<parts>>{};
    }
};

} // namespace unleft::detail
