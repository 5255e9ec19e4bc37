#pragma once

#include <unleft/ext/leaves/leaf_scan.hpp>
#include <unleft/ext/pegtl/grammar_parts.hpp>

#include <cstddef>
#include <tuple>
#include <utility>

namespace unleft::detail {

/// Runs the leaves of one match for the scan, and then the actions if no Control watches.
/// When it goes, it puts the input back where it was, unless the match is kept.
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
    static constexpr bool may_throw = !parts::leaves.all_are_plain;

    explicit peg_leaf_source(Input& in, States&... states)
        : in_(in), states_(states...), begin_(in.current()), size_(in.size(0)), start_(detail::peg_mark_of(in)) {}
    peg_leaf_source(const peg_leaf_source&) = delete;
    peg_leaf_source(peg_leaf_source&&) = delete;
    peg_leaf_source& operator=(const peg_leaf_source&) = delete;
    peg_leaf_source& operator=(peg_leaf_source&&) = delete;
    ~peg_leaf_source() {
        if (!is_kept_) rewind();
    }

    static const scan_table& table() { return scan_table_for<own_plan, &parts::is_wanted>(); }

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
        if constexpr (parts::reads_bytes)
            if (at_ != size_) return parts::leaves.first[static_cast<unsigned char>(begin_[at_])];
        return parts::leaves.first.anywhere();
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
        if constexpr (parts::heads_need_text)
            return mark_at(at_);
        else
            return no_mark{};
    }

    UNLEFT_DETAIL_INLINE bool shift(const scanned_leaf& match) {
        if ((parts::leaves.idle & bit_for(match.kind())) == 0)
            return with_constant(leaf_indices{}, match.kind() - 1, leaf_actor{*this, match});
        advance(match);
        return true;
    }

    template <class Mark>
    UNLEFT_DETAIL_INLINE bool reduce(int production, const Mark& begin) {
        const symbol_id head = own_plan::tables().head[production];
        if (parts::heads_need_text && parts::heads.of[head] == head_action::nothing) return true;
        move_to(at_);
        if constexpr (parts::heads_need_text)
            return with_constant(symbols{}, head, head_actor{*this, begin});
        else
            return with_constant(symbols{}, head, head_actor{*this, start_});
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
        if constexpr (parts::template facts_of<Kind>().is_plain && !parts::template facts_of<Kind>().parts_act) {
            const iterator begin = mark_at(at_);
            advance(found);
            move_to(at_);
            return apply<leaf<Kind>>(begin, states);
        } else {
            move_to(at_);
            if (!parts::template match<leaf<Kind>>(in_, std::get<State>(states_)...)) return false;
            if (offset() != found.end()) [[unlikely]] {
                move_to(at_);
                parts::refuse_other_match(Kind, in_);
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
