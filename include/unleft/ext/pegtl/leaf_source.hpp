#pragma once

#include <unleft/ext/leaves/leaf_scan.hpp>
#include <unleft/ext/pegtl/grammar_parts.hpp>
#include <unleft/ext/pegtl/must_match.hpp>

#include <cstddef>
#include <tuple>
#include <utility>

namespace unleft::detail {

/// Runs the leaves of one match for the scan, and then the actions if no Control watches.
template <class Config, symbol_id Start, peg::apply_mode Apply, template <class...> class Action,
          template <class...> class Control, class Input, class... States>
class peg_leaf_source {
    using parts = peg_grammar_parts<Config, Start, Apply, Action, Control, Input, States...>;
    using own_plan = plan<Config, Start>;
    using source = typename Config::source;
    using iterator = peg_mark<Input>;
    using leaf_indices = typename parts::leaf_indices;
    using symbols = typename parts::symbols;

    template <token_kind Kind>
    using leaf = typename parts::template leaf<Kind>;

    static constexpr bool counts_lines = requires(iterator mark) { mark.line; };

public:
    static constexpr bool may_overlap = parts::leaves.first.overlap();
    static constexpr bool may_throw = !parts::leaves.all_are_plain;

    explicit peg_leaf_source(Input& in, States&... states)
        : in_(in), states_(states...), begin_(in.current()), size_(in.size(0)), start_(detail::peg_mark_of(in)) {}

    static const scan_table& table() { return scan_table_for<own_plan, parts::wanted_leaves, &parts::is_wanted>(); }

    void rewind() { detail::move_peg_input(in_, start_); }

    /// Ends the match where the scan has stopped.
    bool stay() {
        move_to(at_);
        return true;
    }

    // For `leaf_scan::run`.

    UNLEFT_DETAIL_INLINE leaf_set possible(leaf_set usable) const {
        if constexpr (parts::reads_bytes)
            if (at_ != size_) return usable & parts::leaves.first[static_cast<unsigned char>(begin_[at_])];
        return usable & parts::leaves.first.anywhere();
    }

    UNLEFT_DETAIL_INLINE bool try_leaf(token_kind kind, scanned_leaf& match) {
        if (offset() != at_) [[unlikely]]
            move_to(at_);
        if (!with_constant(leaf_indices{}, kind - 1, prober{*this})) return false;
        matched_at_ = offset();
        has_crossed_line_ = counts_lines && !detail::is_peg_input_at(in_, mark_at(matched_at_));
        if (has_crossed_line_) [[unlikely]]
            on_other_lines_.push(detail::peg_mark_of(in_));
        match = scanned_leaf(kind, matched_at_, has_crossed_line_ ? 1 : 0);
        return true;
    }

    UNLEFT_DETAIL_INLINE bool advance() {
        const bool is_empty = matched_at_ == at_;
        advance_to(matched_at_, has_crossed_line_);
        return !is_empty;
    }

    // After the scan.

    /// Tells a `must_match` around it what the scan has wanted where it has stopped.
    void log_failure(const leaf_scan& scan, bool has_sentence) {
        if (auto* const log = peg_failure_log<Input>::of(in_); log != nullptr) {
            move_to(at_);
            const leaf_set expected = scan.expected();
            log->note(own_plan::tables(), {.data = &expected, .size = 1});
            if (has_sentence && log->is_around_caller()) log->raise(in_);
        }
    }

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

    UNLEFT_DETAIL_INLINE auto mark(const scanned_leaf& /*next*/) const {
        if constexpr (parts::heads.need_text)
            return mark_at(at_);
        else
            return no_mark{};
    }

    UNLEFT_DETAIL_INLINE void pass(const scanned_leaf& match) { advance_to(match.end(), match.note() != 0); }

    UNLEFT_DETAIL_INLINE bool shift(token_kind kind, const scanned_leaf& match) {
        if (!parts::heads.need_text || (parts::leaves.idle & bit_for(kind)) == 0)
            return with_constant(leaf_indices{}, kind - 1, leaf_actor{*this, match});
        pass(match);
        return true;
    }

    template <class Mark>
    UNLEFT_DETAIL_INLINE bool reduce(int production, const Mark& begin) {
        const symbol_id head = own_plan::tables().head[production];
        if (parts::heads.need_text && !parts::has_action(production, head)) return true;
        if constexpr (parts::heads.need_text) {
            if constexpr (parts::skips) {
                detail::move_peg_input(in_, begin);
                text_end_.move_to_end(in_);
            } else {
                move_to(at_);
            }
            return act(production, head, begin, state_indices{});
        } else {
            return act(production, head, start_, state_indices{});
        }
    }

private:
    using state_indices = std::index_sequence_for<States...>;

    struct prober {
        peg_leaf_source& self;

        template <class Index>
        UNLEFT_DETAIL_INLINE bool operator()(Index /*leaf*/) const {
            return self.probe_here<Index::value + 1>(state_indices{});
        }
    };

    struct leaf_actor {
        peg_leaf_source& self;
        const scanned_leaf& found;

        template <class Index>
        UNLEFT_DETAIL_INLINE bool operator()(Index /*leaf*/) const {
            if constexpr ((parts::leaves.idle & first_bytes::only(Index::value + 1)) != 0)
                return true;
            else
                return self.act_on_leaf<Index::value + 1>(found, state_indices{});
        }
    };

    struct head_actor {
        peg_leaf_source& self;
        const iterator& begin;

        template <class Symbol>
        UNLEFT_DETAIL_INLINE bool operator()(Symbol /*head*/) const {
            if constexpr (parts::heads.of[Symbol::value] == head_action::nothing)
                return true;
            else
                return self.apply<type_of_item<source, Symbol::value>>(begin, state_indices{});
        }
    };

    template <std::size_t... State>
    UNLEFT_DETAIL_INLINE bool act(int production, symbol_id head, const iterator& begin,
                                  std::index_sequence<State...> /*states*/) {
        if constexpr (parts::productions::size() != 0) {
            if (!parts::apply_production(production, begin, in_, std::get<State>(states_)...)) return false;
            if (parts::heads.of[head] == head_action::nothing) return true;
        }
        return with_constant(symbols{}, head, head_actor{*this, begin});
    }

    template <token_kind Kind, std::size_t... State>
    UNLEFT_DETAIL_INLINE bool probe_here(std::index_sequence<State...> /*states*/) {
        return parts::template probe<Kind>(in_, std::get<State>(states_)...);
    }

    template <class Rule, std::size_t... State>
    UNLEFT_DETAIL_INLINE bool apply(const iterator& begin, std::index_sequence<State...> /*states*/) {
        return parts::template hooks<Rule>::apply(begin, in_, std::get<State>(states_)...);
    }

    template <token_kind Kind, std::size_t... State>
    UNLEFT_DETAIL_INLINE bool act_on_leaf(const scanned_leaf found, std::index_sequence<State...> states) {
        constexpr peg_rule_facts facts = parts::template facts_of<leaf<Kind>>();
        if constexpr (facts.is_plain && !facts.parts_act && !parts::skips) {
            const iterator begin = mark_at(at_);
            pass(found);
            move_to(at_);
            return apply<leaf<Kind>>(begin, states);
        } else {
            move_to(at_);
            if (!parts::template match<leaf<Kind>>(text_end_, in_, std::get<State>(states_)...)) return false;
            if (offset() != found.end()) [[unlikely]] {
                move_to(at_);
                parts::refuse_other_match(Kind, in_);
            }
            pass(found);
            return true;
        }
    }

    UNLEFT_DETAIL_INLINE void advance_to(position end, bool crosses_line) {
        at_ = end;
        if (counts_lines && crosses_line) [[unlikely]] {
            on_this_line_ = on_other_lines_[lines_crossed_++];
            on_this_line_at_ = at_;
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
    position matched_at_ = 0;
    bool has_crossed_line_ = false;
    iterator on_this_line_ = start_;
    position on_this_line_at_ = 0;
    local_stack<iterator, counts_lines ? 128 : 1> on_other_lines_; // the ends of the matches that cross a line
    std::size_t lines_crossed_ = 0;
    [[no_unique_address]] typename parts::text_end text_end_{in_};
};

} // namespace unleft::detail
