#pragma once

#include <unleft/ext/leaves/first_bytes.hpp>
#include <unleft/ext/leaves/leaf_scan.hpp>
#include <unleft/ext/pegtl/hooks.hpp>
#include <unleft/ext/pegtl/plain_rules.hpp>
#include <unleft/ext/pegtl/terminals.hpp>

#include <cstddef>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// Runs the leaves of one match for the scan, and then the actions if no Control watches.
/// When it goes, it puts the input back where it was, unless the match is kept.
template <class Config, symbol_id Start, peg::apply_mode Apply, template <class...> class Action,
          template <class...> class Control, class Input, class... States>
class peg_scanner {
    using own_plan = plan<Config, Start>;
    using source = typename Config::source;
    using iterator = peg_mark<Input>;
    using leaf_indices = indices<leaf_count<own_plan>>;
    using symbols = indices<source::value.symbols.size>;

    static constexpr bool reads_bytes = sizeof(*std::declval<Input&>().current()) == 1;
    static constexpr bool counts_lines = requires(iterator mark) { mark.line; };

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

    enum class head_action : unsigned char { nothing, without_text, with_text };

    template <symbol_id Symbol>
    static constexpr head_action action_of() {
        if constexpr (source::value.symbols.data[Symbol].kind == role::rule) {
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

public:
    static constexpr bool may_throw = !leaves.all_are_plain;

    explicit peg_scanner(Input& in, States&... states)
        : in_(in), states_(states...), begin_(in.current()), size_(in.size(0)), start_(detail::peg_mark_of(in)) {}
    peg_scanner(const peg_scanner&) = delete;
    peg_scanner(peg_scanner&&) = delete;
    peg_scanner& operator=(const peg_scanner&) = delete;
    peg_scanner& operator=(peg_scanner&&) = delete;
    ~peg_scanner() {
        if (!is_kept_) rewind();
    }

    static const scan_table& table() { return scan_table_for<own_plan, &is_wanted>(); }

    void rewind() { detail::move_peg_input(in_, start_); }

    /// Ends the match where the input is.
    bool keep() { return is_kept_ = true; }

    /// Ends the match where the scan has stopped.
    bool stay() {
        move_to(at_);
        return keep();
    }

    // For `leaf_scan::run`.

    UNLEFT_DETAIL_INLINE leaf_set possible() const {
        if constexpr (reads_bytes)
            if (at_ != size_) return leaves.first[static_cast<unsigned char>(begin_[at_])];
        return leaves.first.anywhere();
    }

    UNLEFT_DETAIL_INLINE bool try_leaf(token_kind kind, scanned_leaf& match) {
        move_to(at_);
        if (!with_constant(leaf_indices{}, kind - 1, prober{*this})) return false;
        const position end = offset();
        const bool crosses_line = counts_lines && !detail::is_peg_input_at(in_, mark_at(end));
        if (crosses_line) on_other_lines_.push(detail::peg_mark_of(in_));
        match = scanned_leaf(kind, end, crosses_line ? 1 : 0);
        return true;
    }

    UNLEFT_DETAIL_INLINE void advance(const scanned_leaf& match) {
        at_ = match.end();
        if (counts_lines && match.note() != 0) [[unlikely]] {
            on_this_line_ = on_other_lines_[lines_crossed_++];
            on_this_line_at_ = at_;
        }
    }

    // After the scan.

    void restart() {
        on_this_line_ = start_;
        at_ = on_this_line_at_ = lines_crossed_ = 0;
    }

    /// Where a match that began at `from`, which is the offset `at`, ended. It is asked once for each, in their order.
    iterator mark_after(iterator from, position at, const scanned_leaf& match) {
        if (match.note() != 0) return on_other_lines_[lines_crossed_++];
        detail::move_along_line(from, match.end() - at);
        return from;
    }

    /// The replay without a tree.
    bool replay(const leaf_scan& scan) {
        restart();
        return scan.replay(own_plan::tables(), *this) && stay();
    }

    UNLEFT_DETAIL_INLINE auto mark(const scanned_leaf* /*next*/) const {
        if constexpr (heads_need_text)
            return mark_at(at_);
        else
            return no_mark{};
    }

    UNLEFT_DETAIL_INLINE bool shift(const scanned_leaf& match) {
        if ((leaves.idle & bit_for(match.kind())) == 0)
            return with_constant(leaf_indices{}, match.kind() - 1, leaf_actor{*this, match});
        advance(match);
        return true;
    }

    template <class Mark>
    UNLEFT_DETAIL_INLINE bool reduce(int production, const Mark& begin) {
        const symbol_id head = own_plan::tables().head[production];
        if (heads_need_text && heads.of[head] == head_action::nothing) return true;
        move_to(at_);
        if constexpr (heads_need_text)
            return with_constant(symbols{}, head, head_actor{*this, begin});
        else
            return with_constant(symbols{}, head, head_actor{*this, start_});
    }

    // For the search too.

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

private:
    using state_indices = std::index_sequence_for<States...>;

    struct prober {
        peg_scanner& self;

        template <class Index>
        UNLEFT_DETAIL_INLINE bool operator()(Index /*leaf*/) const {
            return self.probe_here<Index::value + 1>(state_indices{});
        }
    };

    struct leaf_actor {
        peg_scanner& self;
        const scanned_leaf& found;

        template <class Index>
        UNLEFT_DETAIL_INLINE bool operator()(Index /*leaf*/) const {
            if constexpr ((leaves.idle & first_bytes::only(Index::value + 1)) != 0)
                return true;
            else
                return self.act_on_leaf<Index::value + 1>(found, state_indices{});
        }
    };

    struct head_actor {
        peg_scanner& self;
        const iterator& begin;

        template <class Symbol>
        UNLEFT_DETAIL_INLINE bool operator()(Symbol /*head*/) const {
            if constexpr (heads.of[Symbol::value] == head_action::nothing)
                return true;
            else
                return self.apply<type_of_item<source, Symbol::value>>(begin, state_indices{});
        }
    };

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

    template <token_kind Kind, std::size_t... State>
    UNLEFT_DETAIL_INLINE bool probe_here(std::index_sequence<State...> /*states*/) {
        return probe<Kind>(in_, std::get<State>(states_)...);
    }

    template <class Rule, std::size_t... State>
    UNLEFT_DETAIL_INLINE bool apply(const iterator& begin, std::index_sequence<State...> /*states*/) {
        return hooks<Rule>::apply(begin, in_, std::get<State>(states_)...);
    }

    template <token_kind Kind, std::size_t... State>
    UNLEFT_DETAIL_INLINE bool act_on_leaf(const scanned_leaf found, std::index_sequence<State...> states) {
        if constexpr (facts_of<Kind>().is_plain && !facts_of<Kind>().parts_act) {
            const iterator begin = mark_at(at_);
            advance(found);
            move_to(at_);
            return apply<leaf<Kind>>(begin, states);
        } else {
            move_to(at_);
            if (!match<leaf<Kind>>(in_, std::get<State>(states_)...)) return false;
            if (offset() != found.end()) [[unlikely]] {
                move_to(at_);
                refuse_other_match(Kind, in_);
            }
            advance(found);
            return true;
        }
    }

    /// Computed, because copying a mark that a leaf has just written would stall the processor.
    UNLEFT_DETAIL_INLINE iterator mark_at(position at) const {
        iterator along = on_this_line_;
        detail::move_along_line(along, at - on_this_line_at_);
        return along;
    }

    UNLEFT_DETAIL_INLINE void move_to(position at) { detail::move_peg_input(in_, mark_at(at)); }
    position offset() const { return static_cast<position>(in_.current() - begin_); }

    Input& in_;
    std::tuple<States&...> states_;
    decltype(std::declval<Input&>().current()) begin_;
    position size_;
    iterator start_;
    position at_ = 0;
    iterator on_this_line_ = start_;
    position on_this_line_at_ = 0;
    local_stack<iterator, counts_lines ? 128 : 1> on_other_lines_; // the ends of the matches that cross a line
    std::size_t lines_crossed_ = 0;
    bool is_kept_ = false;
};

} // namespace unleft::detail
