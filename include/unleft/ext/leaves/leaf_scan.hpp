#pragma once

#include <unleft/ext/leaves/local_stack.hpp>
#include <unleft/ext/leaves/match_log.hpp>
#include <unleft/ext/leaves/scan_table.hpp>
#include <unleft/parse/engine/backtracking.hpp>

#include <cstddef>
#include <exception>
#include <type_traits>
#include <utility>

// An adapter's fast path. It goes on while just one of the leaves that could come next matches, and just one move takes
// it. At any doubt it stops, and GLL begins anew with all that the leaves have said.
namespace unleft::detail {

/// The leaves of a host, at a place that only moves forwards.
///
/// `possible` gives any superset of the usable leaves that match, without `end_token`. It must keep `doubt`, and may
/// add it. `advance` goes to the end of the one match that there was, and gives false if that was empty. Without
/// `may_overlap`, at most one leaf is ever possible.
template <class Source>
concept leaf_source = requires(Source leaves, leaf_set usable, token_kind kind, scanned_leaf& match) {
    { leaves.possible(usable) } -> std::same_as<leaf_set>;
    { leaves.try_leaf(kind, match) } -> std::same_as<bool>;
    { leaves.advance() } -> std::same_as<bool>;
};

/// Calls `act` with the one of the constants that equals `wanted`. Compilers make a switch of it.
template <int... Constant, class Act>
UNLEFT_DETAIL_INLINE inline bool with_constant(std::integer_sequence<int, Constant...> /*constants*/,
                                               [[maybe_unused]] int wanted, [[maybe_unused]] const Act& act) {
    bool outcome = false;
    [[maybe_unused]] const bool each[] = {
        false, (wanted == Constant && (outcome = act(std::integral_constant<int, Constant>{})))...};
    return outcome;
}

inline token_kind lowest_kind(leaf_set leaves) {
    return __builtin_ctzll(leaves);
}

/// A parser's state between two leaves.
class scan_cursor {
public:
    struct frame {
        const scan_state* state;
        leaf_set usable_below;
        int depth_left;
    };
    using frames = local_stack<frame>;

    scan_cursor(const scan_table& table, frames& stack, int depth_left)
        : stack_(stack), now_{table.start(), bit_for(end_token), depth_left - table.peak()} {}

    bool may_be_too_deep() const { return now_.depth_left < 0; }

    /// The leaves that the grammar could use here, and `end_token` if a sentence can end.
    leaf_set usable() const { return now_.state->shifts | (now_.state->pops & now_.usable_below); }

    bool take(token_kind kind) {
        return take(kind, [](const scan_move& /*move*/) {});
    }

    /// For a usable leaf. `note` gets each move. Returns false if GLL must decide.
    template <class Note>
    UNLEFT_DETAIL_INLINE bool take(token_kind kind, const Note& note) {
        const scan_move* m = now_.state->moves + kind;
        for (; m->what != scan_move::shift; m = now_.state->moves + kind) {
            if (m->what == scan_move::undecided) return false;
            note(*m);
            if (stack_.empty()) return true;
            now_ = stack_.back();
            stack_.drop(1);
        }
        note(*m);
        if (m->below != nullptr) {
            now_.state = m->below;
            stack_.push(frame{now_.state, now_.usable_below, now_.depth_left});
            now_ = {&m->top, usable(), now_.depth_left - m->below_depth};
            return !may_be_too_deep();
        }
        now_.state = &m->top;
        return true;
    }

private:
    frames& stack_;
    frame now_;
};

/// For a visitor of `leaf_scan::replay` that does not ask where a production begins.
struct no_mark {};

class leaf_scan {
public:
    leaf_scan(const scan_table& table, int depth_left) : table_(table), depth_left_(depth_left) {}

    /// Where the sentence ends, once it is accepted.
    position end() const { return end_; }

    /// Whether the source has stopped at `end()`.
    bool has_taken_only_the_sentence() const { return length_ == taken_; }

    /// Whether it has found no sentence, or has read past the longest.
    bool has_met_error(verdict found) const {
        return found == verdict::refused || (found == verdict::accepted && length_ != taken_);
    }

    /// The leaves that could have come there.
    leaf_set expected() const { return tried_; }

    template <leaf_source Source>
    verdict run(Source& leaves) {
        scan_cursor::frames stack;
        scan_cursor cursor(table_, stack, depth_left_);
        if (cursor.may_be_too_deep()) return verdict::undecided;
        for (position at = 0;;) {
            const leaf_set usable = cursor.usable();
            const leaf_set possible = leaves.possible(usable);
            if ((possible & doubt) != 0) [[unlikely]]
                return stop(0, 0);

            token_kind found = none;
            const position begin = at;
            for (leaf_set rest = possible; rest != 0; rest = after_lowest<Source>(rest)) {
                const token_kind kind = lowest_kind(rest);
                if (scanned_leaf match; attempt(leaves, kind, match)) {
                    matches_.push(begin, kind, match);
                    at = match.end();
                    if (found != none) [[unlikely]]
                        return stop(usable & ~after_lowest<Source>(rest), 2);
                    found = kind;
                } else if constexpr (Source::may_throw) {
                    if (thrown_) [[unlikely]]
                        return stop(usable & ~after_lowest<Source>(rest), found == none ? 0 : 1);
                }
            }
            if (found == none) return end_sentence(cursor, usable, at);
            if (!leaves.advance() || !cursor.take(found, step_writer{steps_})) [[unlikely]]
                return stop(usable, 1);
        }
    }

    /// Gives the visitor the accepted sentence, bottom up: `shift(kind, match)` and `reduce` for what the table wants,
    /// and `pass` for the other leaves. It ends when one gives false.
    ///
    /// `visit.mark(next)` is where the next leaf begins, which is empty after the last. `reduce` gets a production's. A
    /// visitor with marks must want every leaf.
    template <class Visitor>
    UNLEFT_DETAIL_INLINE bool replay(const program& p, Visitor& visit) const {
        using mark = decltype(visit.mark(scanned_leaf{}));
        local_stack<mark> begins;
        match_log::reader next(matches_);
        const auto* const last = next.place() + length_;
        scanned_leaf match; // the latest
        for (const replay_step step : steps_) {
            if (step >= first_reduction) {
                const scanned_leaf upcoming = next.place() == last ? scanned_leaf{} : next.peek(match.end());
                if (!reduce(p, step - first_reduction, visit, begins, upcoming)) return false;
                continue;
            }
            while (next.kind() != step) visit.pass(match = next.take(match.end()));
            match = next.take(match.end());
            if constexpr (!std::is_same_v<mark, no_mark>) begins.push(visit.mark(match));
            if (!visit.shift(step, match)) return false;
        }
        while (next.place() != last) visit.pass(match = next.take(match.end()));
        return true;
    }

    /// From left to right: `visit.matched(at, match)`, and `visit.failed(at, leaves)` for those known not to match.
    template <class Visitor>
    void recall(Visitor& visit) const {
        scan_cursor::frames stack;
        scan_cursor cursor(table_, stack, depth_left_);
        position at = 0;
        leaf_set failed = tried_ & ~bit_for(end_token);
        match_log::reader next(matches_);
        for (std::size_t index = 0; index != matches_.size(); ++index) {
            const scanned_leaf match = next.take(at);
            visit.matched(at, match);
            if (index >= taken_) {
                failed &= ~bit_for(match.kind());
                continue;
            }
            visit.failed(at, cursor.usable() & ~bit_for(match.kind()) & ~bit_for(end_token));
            cursor.take(match.kind());
            at = match.end();
        }
        if (thrown_) visit.threw(at, thrower_, thrown_);
        visit.failed(at, thrown_ ? failed & ~bit_for(thrower_) : failed);
    }

private:
    struct step_writer {
        local_stack<replay_step, 128>& steps;

        UNLEFT_DETAIL_INLINE void operator()(const scan_move& move) const {
            steps.append<steps_at_once>(move.steps.data, move.steps.size);
        }
    };

    /// `begins` has a mark for each symbol that waits for its parent.
    template <class Visitor, class Mark>
    UNLEFT_DETAIL_INLINE static bool reduce([[maybe_unused]] const program& p, int production, Visitor& visit,
                                            [[maybe_unused]] local_stack<Mark>& begins,
                                            [[maybe_unused]] const scanned_leaf& next) {
        if constexpr (std::is_same_v<Mark, no_mark>) {
            return visit.reduce(production, no_mark{});
        } else {
            if (const int count = p.child_count(production); count == 0)
                begins.push(visit.mark(next));
            else
                begins.drop(count - 1);
            return visit.reduce(production, begins.back());
        }
    }

    /// GLL tries leaves in another order, and may find its sentence before it needs this one. So an exception
    /// waits until it does.
    template <class Source>
    UNLEFT_DETAIL_INLINE bool attempt(Source& leaves, token_kind kind, scanned_leaf& match) {
#ifdef __cpp_exceptions
        if constexpr (Source::may_throw) {
            try {
                return leaves.try_leaf(kind, match);
            } catch (...) {
                thrown_ = std::current_exception();
                thrower_ = kind;
                if (!thrown_) throw; // the thread is being cancelled
                return false;
            }
        }
#endif
        return leaves.try_leaf(kind, match);
    }

    verdict stop(leaf_set tried, int matched) {
        tried_ = tried;
        taken_ = matches_.size() - static_cast<std::size_t>(matched);
        return verdict::undecided;
    }

    template <class Source>
    UNLEFT_DETAIL_INLINE static leaf_set after_lowest(leaf_set possible) {
        return Source::may_overlap ? possible & (possible - 1) : 0;
    }

    /// Where none of the usable leaves matches.
    UNLEFT_DETAIL_INLINE verdict end_sentence(scan_cursor& cursor, leaf_set usable, position at) {
        stop(usable, 0);
        return (usable & bit_for(end_token)) == 0 ? go_back() : finish(cursor, taken_, at);
    }

    UNLEFT_DETAIL_INLINE verdict finish(scan_cursor& cursor, std::size_t length, position end) {
        length_ = length;
        end_ = end;
        return cursor.take(end_token, step_writer{steps_}) ? verdict::accepted : verdict::undecided;
    }

    /// To the last place where a sentence could end.
    [[gnu::noinline]] verdict go_back() {
        std::size_t longest = taken_;
        scan_cursor::frames stack;
        scan_cursor cursor(table_, stack, depth_left_);
        match_log::reader next(matches_);
        for (std::size_t index = 0; index != taken_; ++index, cursor.take(next.take(0).kind()))
            if ((cursor.usable() & bit_for(end_token)) != 0) longest = index;
        if (longest == taken_) return verdict::refused;

        scan_cursor::frames other_stack;
        scan_cursor again(table_, other_stack, depth_left_);
        steps_.clear();
        next = match_log::reader(matches_);
        scanned_leaf match;
        for (std::size_t index = 0; index != longest; ++index) {
            match = next.take(match.end());
            again.take(match.kind(), step_writer{steps_});
        }
        return finish(again, longest, match.end());
    }

    const scan_table& table_;
    int depth_left_;
    match_log matches_;                   // those that were taken, and then those at the place where it stopped
    local_stack<replay_step, 128> steps_; // written as it goes, so that the replay need not run the automaton again
    std::size_t taken_ = 0;
    std::size_t length_ = 0; // of the sentence
    position end_ = 0;
    leaf_set tried_ = 0; // where it stopped
    std::exception_ptr thrown_;
    token_kind thrower_ = none;
};

} // namespace unleft::detail
