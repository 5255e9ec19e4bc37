#pragma once

#include <unleft/ext/leaves/first_bytes.hpp>
#include <unleft/ext/leaves/leaf_scan.hpp>
#include <unleft/ext/pegtl/blanks.hpp>
#include <unleft/ext/pegtl/hooks.hpp>
#include <unleft/ext/pegtl/plain_rules.hpp>
#include <unleft/ext/pegtl/production_actions.hpp>
#include <unleft/ext/pegtl/terminals.hpp>

#include <string>
#include <type_traits>
#include <utility>

namespace unleft::detail {

enum class head_action : unsigned char { nothing, without_text, with_text };

/// The leaves and heads of a grammar under one Action and Control: how to run them, and which can be left out.
template <class Config, symbol_id Start, peg::apply_mode Apply, template <class...> class Action,
          template <class...> class Control, class Input, class... States>
struct peg_grammar_parts {
    using own_plan = plan<Config, Start>;
    using source = typename Config::source;
    using leaf_indices = indices<leaf_count<own_plan>>;
    using symbols = indices<source::value.symbols.size>;

    static constexpr bool reads_bytes = sizeof(*std::declval<Input&>().current()) == 1;

    template <token_kind Kind>
    using leaf = typename peg_leaves<Config, Start>::template leaf<Kind - 1>;

    template <class Rule>
    using hooks = peg_hooks<Rule, Apply, Action, Control, Input, States...>;

    using blanks = peg_blanks_of<Config>;
    static constexpr bool skips = !std::is_void_v<blanks>;

    using production_actions =
        typename peg_production_actions<Config, Apply, Action, Control, Input, States...>::binding;
    using productions = typename production_actions::productions;

    template <class Rule>
    static constexpr peg_rule_facts facts_of() {
        if constexpr (std::is_void_v<Rule>)
            return {.is_plain = true};
        else if constexpr (is_normal_control<Control> && reads_bytes)
            return peg_rule_reader<Apply, Action, Input, States...>::template facts<Rule>;
        else
            return {};
    }

    /// `void` for a terminal and for a bracket of EBNF.
    template <symbol_id Symbol>
    static constexpr auto find_head() {
        if constexpr (source::value.symbols[Symbol].kind == role::rule)
            return std::type_identity<type_of_item<source, Symbol>>{};
        else
            return std::type_identity<void>{};
    }

    template <symbol_id Symbol>
    using head = typename decltype(find_head<Symbol>())::type;

    struct head_facts {
        head_action of[static_cast<unsigned>(source::value.symbols.size)] = {};
        head_action of_production[productions::size() + 1] = {};
        bool raises[static_cast<unsigned>(source::value.symbols.size)] = {}; // when it fails
        bool need_text = false;
        bool any_raises = false;

        template <class Head>
        constexpr void add([[maybe_unused]] head_action& action) {
            if constexpr (!std::is_void_v<Head>)
                if (hooks<Head>::does_something)
                    action = hooks<Head>::has_apply ? head_action::with_text : head_action::without_text;
            need_text = need_text || action == head_action::with_text;
        }

        template <class Head>
        constexpr void add_rule(symbol_id symbol) {
            add<Head>(of[symbol]);
            if constexpr (!std::is_void_v<Head>) raises[symbol] = raises_on_failure<Control<Head>, Input, States...>;
            any_raises = any_raises || raises[symbol];
        }
    };

    static constexpr head_facts heads = []<int... Symbol, int... Id>(std::integer_sequence<int, Symbol...>,
                                                                     std::integer_sequence<int, Id...>) {
        head_facts all;
        [[maybe_unused]] const bool each[] = {
            (all.template add_rule<head<Symbol>>(Symbol), true)...,
            (all.template add<typename production_actions::template head<Id>>(all.of_production[Id]), true)...};
        return all;
    }(symbols{}, productions{});

    static constexpr bool has_action(int production, symbol_id head) {
        return heads.of[head] != head_action::nothing ||
               (productions::size() != 0 && heads.of_production[production] != head_action::nothing);
    }

    /// A production with one child begins where that does.
    static bool is_wanted(int production) {
        const program& p = own_plan::tables();
        return !is_normal_control<Control> || has_action(production, p.head[production]) ||
               (heads.need_text && p.child_count(production) != 1);
    }

    struct leaf_facts {
        first_bytes first;
        leaf_set idle = 0; // those that the replay only passes over
        bool all_are_plain = true;

        constexpr void add(token_kind kind, const peg_rule_facts& rule) {
            all_are_plain = all_are_plain && rule.is_plain;
            if (rule.is_idle()) idle |= first_bytes::only(kind);
            if (!rule.is_plain || rule.is_nullable) return first.add_anywhere(kind);
            for (int byte = 0; byte != 256; ++byte)
                if (has(rule.first, byte)) first.add(kind, static_cast<unsigned char>(byte));
        }
    };

    static constexpr leaf_facts leaves = []<int... Index>(std::integer_sequence<int, Index...>) {
        leaf_facts all;
        all.all_are_plain = facts_of<blanks>().is_plain;
        [[maybe_unused]] const bool each[] = {false, (all.add(Index + 1, facts_of<leaf<Index + 1>>()), true)...};
        // Only a second run of a leaf shows where its blanks begin.
        if (skips && (heads.need_text || !facts_of<blanks>().is_idle())) all.idle = 0;
        return all;
    }(leaf_indices{});

    static constexpr leaf_set wanted_leaves = heads.need_text ? all_leaves : ~leaves.idle;

    template <token_kind Kind>
    static constexpr bool is_keyword() {
        constexpr symbol_id terminal = peg_leaves<Config, Start>::template terminal<Kind - 1>;
        if constexpr (is_peg_literal<Config, terminal>())
            return literals_task<Config>::get().is_keyword[bound<Config>.kind_of[terminal]] != 0;
        else
            return false;
    }

    /// With its actions off. The input is left where the rule has stopped.
    template <class Rule>
    UNLEFT_DETAIL_INLINE static bool probe_rule(Input& in, States&... states) {
        if constexpr (facts_of<Rule>().is_plain) {
            return Control<Rule>::template match<without_actions, caller_rewinds, Action, Control>(in, states...);
        } else {
            static_cast<void>(
                Control<peg_probe<Rule>>::template match<without_actions, caller_rewinds, Action, Control>(in,
                                                                                                           states...));
            return peg_probe<Rule>::has_matched;
        }
    }

    /// A leaf and its blanks.
    template <token_kind Kind>
    UNLEFT_DETAIL_INLINE static bool probe(Input& in, States&... states) {
        if (!probe_rule<leaf<Kind>>(in, states...)) return false;
        // `peg::keyword` knows only the letters of ASCII.
        if constexpr (reads_bytes && is_keyword<Kind>())
            if (!is_word_boundary({reinterpret_cast<const char*>(in.current()), in.size(0)}, 0)) return false;
        if constexpr (skips)
            return probe_rule<blanks>(in, states...);
        else
            return true;
    }

    template <class Rule>
    static bool match_rule(Input& in, States&... states) {
        return Control<Rule>::template match<Apply, caller_rewinds, Action, Control>(in, states...);
    }

    struct nothing_to_note {
        explicit nothing_to_note(const Input& /*in*/) {}
    };
    using text_end = std::conditional_t<skips, end_before_blanks<Input>, nothing_to_note>;

    /// A leaf and its blanks.
    template <class Leaf>
    static bool match([[maybe_unused]] text_end& end, Input& in, States&... states) {
        [[maybe_unused]] const auto* const begin = in.current();
        if (!match_rule<Leaf>(in, states...)) return false;
        if constexpr (skips) {
            if (in.current() != begin) end = text_end(in);
            return match_rule<blanks>(in, states...);
        } else {
            return true;
        }
    }

    /// The action of the production itself, which comes before its head's.
    UNLEFT_DETAIL_INLINE static bool apply_production(int production, const peg_mark<Input>& begin, const Input& in,
                                                      States&... states) {
        if (productions::size() == 0 || heads.of_production[production] == head_action::nothing) return true;
        return with_constant(productions{}, production, [&]<class Id>(Id /*production*/) {
            using own = typename production_actions::template head<Id::value>;
            if constexpr (std::is_void_v<own>)
                return true;
            else
                return hooks<own>::apply(begin, in, states...);
        });
    }

    [[noreturn]] static void refuse_other_match(token_kind kind, const Input& in) {
        const program& p = own_plan::tables();
        detail::abandon_peg_parse(
            "unleft: the leaf `" + std::string(p.name(p.terminal[kind])) +
                "` matched other text with actions than without; keep what it matches apart from the states",
            in);
    }
};

} // namespace unleft::detail
