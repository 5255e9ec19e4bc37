#pragma once

#include <unleft/ext/leaves/first_bytes.hpp>
#include <unleft/ext/pegtl/hooks.hpp>
#include <unleft/ext/pegtl/plain_rules.hpp>
#include <unleft/ext/pegtl/terminals.hpp>

#include <string>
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

    template <token_kind Kind>
    static constexpr peg_rule_facts facts_of() {
        if constexpr (is_normal_control<Control> && reads_bytes)
            return peg_rule_reader<Apply, Action, Input, States...>::template facts<leaf<Kind>>;
        else
            return {};
    }

    struct leaf_facts {
        first_bytes first;
        leaf_set idle = 0; // those that the replay only passes over
        bool all_are_plain = true;

        constexpr void add(token_kind kind, const peg_rule_facts& rule) {
            all_are_plain = all_are_plain && rule.is_plain;
            if (rule.is_plain && !rule.acts && !rule.parts_act) idle |= first_bytes::only(kind);
            if (!rule.is_plain || rule.is_nullable) return first.add_anywhere(kind);
            for (int byte = 0; byte != 256; ++byte)
                if (has(rule.first, byte)) first.add(kind, static_cast<unsigned char>(byte));
        }
    };

    static constexpr leaf_facts leaves = []<int... Index>(std::integer_sequence<int, Index...>) {
        leaf_facts all;
        [[maybe_unused]] const bool each[] = {false, (all.add(Index + 1, facts_of<Index + 1>()), true)...};
        return all;
    }(leaf_indices{});

    template <symbol_id Symbol>
    static constexpr head_action action_of() {
        if constexpr (source::value.symbols[Symbol].kind == role::rule) {
            using head = hooks<type_of_item<source, Symbol>>;
            if (head::does_something) return head::has_apply ? head_action::with_text : head_action::without_text;
        }
        return head_action::nothing;
    }

    struct head_facts {
        head_action of[static_cast<unsigned>(source::value.symbols.size)];
    };

    static constexpr head_facts heads = []<int... Symbol>(std::integer_sequence<int, Symbol...>) {
        return head_facts{{action_of<Symbol>()...}};
    }(symbols{});

    static constexpr bool heads_need_text = [] {
        bool any = false;
        for (const head_action action : heads.of) any = any || action == head_action::with_text;
        return any;
    }();

    /// A production with one child begins where that does.
    static bool is_wanted(int production) {
        const program& p = own_plan::tables();
        return !is_normal_control<Control> || heads.of[p.head[production]] != head_action::nothing ||
               (heads_need_text && p.child_count(production) != 1);
    }

    template <token_kind Kind>
    static constexpr bool is_keyword() {
        constexpr symbol_id terminal = peg_leaves<Config, Start>::template terminal<Kind - 1>;
        if constexpr (is_peg_literal<Config, terminal>())
            return literals_task<Config>::get().is_keyword[bound<Config>.kind_of[terminal]] != 0;
        else
            return false;
    }

    /// With its actions off. The input is left where the leaf has stopped.
    template <token_kind Kind>
    UNLEFT_DETAIL_INLINE static bool probe(Input& in, States&... states) {
        using type = leaf<Kind>;
        if constexpr (facts_of<Kind>().is_plain) {
            if (!Control<type>::template match<without_actions, caller_rewinds, Action, Control>(in, states...))
                return false;
        } else {
            static_cast<void>(
                Control<peg_probe<type>>::template match<without_actions, caller_rewinds, Action, Control>(in,
                                                                                                           states...));
            if (!peg_probe<type>::has_matched) return false;
        }
        // `peg::keyword` knows only the letters of ASCII.
        if constexpr (reads_bytes && is_keyword<Kind>())
            return is_word_boundary({reinterpret_cast<const char*>(in.current()), in.size(0)}, 0);
        else
            return true;
    }

    template <class Leaf>
    static bool match(Input& in, States&... states) {
        return Control<Leaf>::template match<Apply, caller_rewinds, Action, Control>(in, states...);
    }

    [[noreturn]] static void refuse_other_match(token_kind kind, const Input& in) {
        const program& p = own_plan::tables();
        detail::throw_peg_error(
            "unleft: the leaf `" + std::string(p.name(p.terminal[kind])) +
                "` matched other text with actions than without; keep what it matches apart from the states",
            in);
    }
};

} // namespace unleft::detail
