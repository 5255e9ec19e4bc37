#pragma once

#include <unleft/parse/derivation/sink.hpp>
#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/buffer.hpp>
#include <unleft/support/inlining.hpp>

namespace unleft::detail {

/// Hands the shifts and reductions of a program to a sink. It adds their ranges, and the trees of skipped children.
template <derivation_sink Sink>
class reducer {
public:
    constexpr reducer(const program& p, Sink& sink, progress& state) : p_(p), sink_(sink), state_(state) {}

    constexpr bool shift(token_kind kind, source_range range) {
        begins_.push(range.begin);
        if (!sink_.shift(kind, range)) return state_.fail(stop_reason::action);
        state_.at = range.end;
        return true;
    }

    /// `next` is where the next token begins, which is where an empty production stands.
    UNLEFT_DETAIL_INLINE constexpr bool reduce(const reduction& r, position next) {
        if (r.present == 0 || (may_skip && r.skipped != 0)) [[unlikely]] {
            if (!add_empty_parts(r, next)) return false;
        } else {
            begins_.size -= r.present - 1;
        }
        const position begin = begins_.back();
        return sink_.reduce(r.production, r.skipped, {.begin = begin, .end = state_.at > begin ? state_.at : begin}) ||
               state_.fail(stop_reason::action);
    }

    /// Takes steps for as long as they are ~production for one that has children, all of them present. Returns the
    /// first other step, or null if an action fails. It does what `reduce` does, but keeps its state in registers.
    UNLEFT_DETAIL_INLINE const int* reduce_in_a_row(const int* step) {
        Sink& sink = sink_;
        const position at = state_.at;
        const position* top = begins_.end();
        for (; *step < 0 && p_.child_count(~*step) != 0; ++step) {
            top -= p_.child_count(~*step) - 1;
            if (!sink.reduce(~*step, 0, {.begin = top[-1], .end = at > top[-1] ? at : top[-1]})) [[unlikely]] {
                state_.fail(stop_reason::action);
                return nullptr;
            }
        }
        begins_.size = static_cast<int>(top - begins_.data);
        return step;
    }

private:
    static constexpr bool may_skip = features_for<Sink>.skipped_children;

    constexpr bool add_empty_parts(const reduction& r, position next) {
        if (r.present == 0) {
            begins_.push(next);
            if (!count_empty_node()) return false;
        } else {
            begins_.size -= r.present - 1;
        }
        if constexpr (may_skip)
            for (int child = 0; child != r.skipped; ++child)
                if (!make_empty_tree(p_.children[p_.first_child[r.production] + child], begins_.back())) return false;
        return true;
    }

    /// Empty rules can make a tree exponentially larger than its input.
    constexpr bool count_empty_node() {
        constexpr int entries_per_node = 4;
        return !is_past_entry_limit(entries_per_node * ++empty_nodes_, state_.at) ||
               state_.fail(stop_reason::too_ambiguous);
    }

    constexpr bool make_empty_tree(int symbol, position at) {
        struct node {
            int production;
            int children_done;
        };
        for (buffer<node> path(1, {p_.empty_tree[symbol], 0}); !path.empty();) {
            node& top = path.back();
            if (top.children_done != p_.child_count(top.production))
                path.push({p_.empty_tree[p_.children[p_.first_child[top.production] + top.children_done++]], 0});
            else if (!count_empty_node())
                return false;
            else if (!sink_.reduce(path.pop().production, 0, {.begin = at, .end = at}))
                return state_.fail(stop_reason::action);
        }
        return true;
    }

    const program& p_;
    Sink& sink_;
    progress& state_;
    buffer<position> begins_; // of the symbols that wait for their parent
    long long empty_nodes_ = 0;
};

} // namespace unleft::detail
