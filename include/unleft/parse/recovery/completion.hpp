#pragma once

#include <unleft/parse/recovery/stack_graph.hpp>

namespace unleft::detail {

/// The fewest tokens that make a sentence of a prefix, precedence aside. yacc's `error` is never among them.
template <class OnUse = void>
class completion {
public:
    /// The length of what cannot be completed.
    static constexpr int endless = 1 << 29;

    completion(const program& p, const automaton& moves, const stack_graph<OnUse>& graph, token_kind error_kind)
        : p_(p), moves_(moves), graph_(graph), error_kind_(error_kind), shortest_(p.rules.size, {endless, none}) {
        // Only a shorter way replaces a rule's way, so the ways have no cycle.
        for (bool has_changed = true; has_changed;) {
            has_changed = false;
            for (int rule = p.rules.size; rule-- != 0;) {
                for (int alternative = p.rules[rule].first; alternative != p.rules[rule].end; ++alternative) {
                    const int code = p.alternatives[alternative].code;
                    if (length_from(code) >= shortest_[rule].length) continue;
                    shortest_[rule] = {length_from(code), code};
                    has_changed = true;
                }
            }
        }
    }

    int length_of(stacks_id stacks) {
        while (lengths_.size <= stacks) {
            const int own = length_through(lengths_.size);
            const stacks_id others = graph_[lengths_.size].others;
            lengths_.push(others != none && lengths_[others] < own ? lengths_[others] : own);
        }
        return lengths_[stacks];
    }

    /// The first `most` of the tokens.
    buffer<token_kind> tokens_for(stacks_id stacks, int most) {
        buffer<token_kind> tokens;
        while (length_of(stacks) != 0 && length_of(stacks) != endless && tokens.size < most) {
            while (length_through(stacks) != length_of(stacks)) stacks = graph_[stacks].others;
            for_each_activation(graph_[stacks].state, [&](int code) { write_out(code, tokens, most); });
            stacks = graph_[stacks].below;
        }
        return tokens;
    }

private:
    struct way {
        int length;
        int code;
    };

    static int sum(int left, int right) { return left + right < endless ? left + right : endless; }

    /// `code` is an instruction, or ~rule.
    int length_from(int code) const {
        if (code < 0) return shortest_[~code].length;
        int length = 0;
        for (const instruction* step = p_.code.data + code; step->what != operation::end; ++step) {
            if (step->is_call()) length = sum(length, shortest_[step->operand].length);
            if (step->what == operation::shift && step->operand != end_token)
                length = sum(length, step->operand == error_kind_ ? endless : 1);
        }
        return length;
    }

    template <class Function>
    void for_each_activation(state_id state, Function visit) const {
        for (segment_id at = moves_.segment_of(state); at != empty_segment; at = moves_.segments()[at].rest)
            visit(moves_.segments()[at].innermost.next);
    }

    /// By the first frame of the set.
    int length_through(stacks_id stacks) const {
        if (graph_[stacks].state == none) return 0;
        int length = lengths_[graph_[stacks].below];
        for_each_activation(graph_[stacks].state, [&](int code) { length = sum(length, length_from(code)); });
        return length;
    }

    void write_out(int code, buffer<token_kind>& tokens, int most) const {
        for (buffer<int> pending(1, code < 0 ? shortest_[~code].code : code); !pending.empty() && tokens.size < most;) {
            const instruction& step = p_.code[pending.back()++];
            if (step.what == operation::end) pending.pop();
            if (step.what == operation::shift && step.operand != end_token) tokens.push(step.operand);
            if (step.is_call() && shortest_[step.operand].length != 0) pending.push(shortest_[step.operand].code);
        }
    }

    const program& p_;
    const automaton& moves_;
    const stack_graph<OnUse>& graph_;
    token_kind error_kind_;
    buffer<way> shortest_; // by rule
    buffer<int> lengths_;  // by set of stacks
};

/// The most tokens that may be put in after so many.
constexpr int longest_completion(int tokens) {
    return limits::completion_tokens + (limits::completion_tokens_per_token * tokens);
}

} // namespace unleft::detail
