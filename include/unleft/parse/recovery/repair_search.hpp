#pragma once

#include <unleft/parse/errors/punctuation.hpp>
#include <unleft/parse/recovery/stack_graph.hpp>

#include <utility>

namespace unleft::detail {

/// Before the token `at` of the input, put one in, and leave some out.
struct token_edit {
    int at;
    token_kind inserted; // or `none`
    int deleted;
};

/// Finds the edits that get a parse past one error.
///
/// `by_few_edits` follows Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (ECOOP 2020):
/// it tries repairs in the order of their cost, merges those that come to the same stacks, and of the cheapest takes
/// the one after which parsing goes furthest. A slip often shows only some tokens later, so the first edit may also lie
/// before the error, as with Burke and Fisher.
template <class OnUse = void>
class repair_search {
public:
    /// `input` ends with the end of the input.
    repair_search(stack_graph<OnUse>& graph, const punctuation<OnUse>& marks, slice<token_kind> input, int error,
                  token_kind error_kind)
        : graph_(graph), marks_(marks), input_(input), error_(error), error_kind_(error_kind) {}

    /// `history` has the stacks before each of the last tokens, and ends with those at the error.
    bool by_few_edits(slice<stacks_id> history) {
        for (int back = 0; back != history.size; ++back) {
            places_.push({history[history.size - 1 - back], error_ - back, none});
            is_new(places_.back());
        }
        for (int cost = 1; cost <= limits::repair_edits && best_ == none; ++cost) {
            steps_left_ = cost == 1 ? limits::repair_steps : limits::repair_steps_per_edit;
            const buffer<place> places = std::move(places_);
            for (int index = 0; index != places.size && goes_on(); ++index) try_edits_at(places[index]);
        }
        return best_ != none;
    }

    /// Skips to a token at which parsing can go on, perhaps after some of `closing`, which would end what is open.
    /// This is Röhrich's method. Of the first such tokens, it takes the one after which parsing goes furthest.
    bool by_skipping(stacks_id stacks, slice<token_kind> closing) {
        buffer<place> anchors(1, {stacks, error_, none});
        for (const token_kind kind : closing) {
            if ((stacks = graph_.after(stacks, kind)) == none) break;
            anchors.push({stacks, error_, add_edit(anchors.back().edit, {error_, kind, 0})});
        }
        seen_ = {};
        steps_left_ = limits::repair_steps;
        for (int at = error_, tried = 0; at != input_.size - 1 && tried != skips_compared && goes_on(); ++at) {
            for (const place& anchor : anchors)
                if (is_promising(anchor.stacks, at))
                    follow({anchor.stacks, at, add_edit(anchor.edit, {error_, none, at - error_})});
            tried += best_ != none ? 1 : 0;
        }
        return best_ != none;
    }

    /// In the order of the input.
    buffer<token_edit> best() const {
        buffer<token_edit> found;
        for (int at = best_; at != none; at = edits_[at].earlier) found.push(edits_[at].what);
        found.reverse();
        return found;
    }

private:
    static constexpr int skips_compared = 16; // places to go on at; each costs a trial parse
    static constexpr int unbeatable = 1 << 30;

    /// The stacks before a token of the input, and the last edit on the way there.
    struct place {
        stacks_id stacks;
        int at;
        int edit;
    };

    struct linked_edit {
        token_edit what;
        int earlier;
    };

    bool goes_on() const { return steps_left_ > 0 && best_reach_ != unbeatable && !graph_.is_exhausted(); }

    int add_edit(int earlier, token_edit what) {
        edits_.push({what, earlier});
        return edits_.size - 1;
    }

    bool is_new(const place& here) {
        const int before = seen_.size();
        return seen_.intern({here.at, here.stacks}) == before;
    }

    /// Of repairs that go equally far the first wins, so this order is that of preference. A delimiter is more likely
    /// to be missing than any other token, and less likely to be one too many.
    void try_edits_at(const place& here) {
        const token_kind found = input_[here.at];
        const buffer<set_word> expected = graph_.expected(here.stacks);
        buffer<place> inserted;
        for (int rank = 0; rank != 3; ++rank) {
            if (rank == 1 && found != end_token && !marks_.is_delimiter(found)) try_deleting(here);
            for (token_kind kind = 1; kind != expected.size * bits_per_word && goes_on(); ++kind) {
                if (!has(expected.data, kind) || kind == error_kind_ || rank_of(kind) != rank) continue;
                --steps_left_;
                if (const stacks_id stacks = graph_.after(here.stacks, kind); stacks != none) {
                    inserted.push({stacks, here.at, add_edit(here.edit, {here.at, kind, 0})});
                    follow(inserted.back());
                }
            }
        }
        if (found == end_token) return;
        try_deleting(here);
        for (const place& replaced : inserted) try_deleting(replaced);
    }

    /// Where an operand is missing, a name or a number stands for it better than some keyword does.
    int rank_of(token_kind kind) const {
        if (marks_.is_delimiter(kind)) return 0;
        return marks_.is_literal(kind) ? 2 : 1;
    }

    void try_deleting(const place& here) {
        follow({here.stacks, here.at + 1, add_edit(here.edit, {here.at, none, 1})});
    }

    /// Parses on after an edit. Where an earlier repair has been, this one can do no better.
    void follow(place here) {
        const int counted_from = here.at > error_ ? here.at : error_;
        int reach = 0;
        for (; reach == 0; ++here.at) {
            if (!goes_on() || !is_new(here)) return;
            --steps_left_;
            if (here.at >= error_ && here.at < counted_from + limits::repair_least_reach) places_.push(here);
            if (input_[here.at] == end_token)
                reach = graph_.can_end(here.stacks) ? unbeatable : here.at + 1;
            else if (here.at == counted_from + limits::repair_horizon)
                reach = unbeatable;
            else if (steps_left_ == 0 || (here.stacks = graph_.after(here.stacks, input_[here.at])) == none)
                reach = here.at + 1;
        }
        if (reach <= counted_from + limits::repair_least_reach || reach <= best_reach_) return;
        best_reach_ = reach;
        best_ = here.edit;
    }

    /// Skipping tries each token with each anchor, and must keep nothing of the many that fail at once.
    bool is_promising(stacks_id stacks, int at) {
        for (const int end = at + limits::repair_least_reach; at != end && stacks != none; ++at) {
            if (input_[at] == end_token) return graph_.can_end(stacks);
            stacks = graph_.after(stacks, input_[at]);
        }
        return stacks != none;
    }

    stack_graph<OnUse>& graph_;
    const punctuation<OnUse>& marks_;
    slice<token_kind> input_;
    int error_;
    token_kind error_kind_;
    sequence_table<> seen_;
    buffer<linked_edit> edits_;
    buffer<place> places_; // where the next edit may be made
    int steps_left_ = 0;
    int best_ = none;
    int best_reach_ = 0; // the tokens that it has looked at, counted from the start of the input
};

} // namespace unleft::detail
