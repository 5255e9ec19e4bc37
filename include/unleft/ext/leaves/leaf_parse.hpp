#pragma once

#include <unleft/ext/leaves/leaf_input.hpp>
#include <unleft/ext/leaves/real_stack.hpp>
#include <unleft/parse/derivation/recorded_derivation.hpp>
#include <unleft/parse/engine/derive.hpp>

#include <exception>
#include <string>
#include <utility>
#include <vector>

// Finds the longest sentence over a host's leaves, and keeps its tree for the host to replay.
namespace unleft::detail {

/// What the scan has left to do in one call of an adapter.
class leaf_parse {
public:
    leaf_input input;
    recorded_derivation tree;
    position at = 0;   // where the sentence ends, or where the error is
    std::string error; // empty if there merely is no sentence

    leaf_parse(const program& p, leaf_host& host, const adapter_call& call)
        : input(p, host), tree(p), p_(p), host_(host), call_(call) {}

    /// Makes the tree of a sentence that the scan has accepted, with a table that has every step.
    bool take_sentence(const leaf_scan& scan) {
        progress state{.expected = nullptr};
        tree_filler filler{{p_, tree, state}, p_, state};
        at = scan.end();
        return scan.replay(p_, filler) || fail(state.reason, state.at);
    }

    /// A leaf's syntax error is thrown again unless a sentence has got past it.
    template <bool MaySettleConflicts>
    bool find_sentence(bool wants_tree) {
        const bool found = find_longest<MaySettleConflicts>(wants_tree);
        if (input.raised.thrown && error.empty() && (!found || input.raised.lies_past(at)))
            std::rethrow_exception(input.raised.thrown);
        return found;
    }

    /// Whether it has found no sentence, or has read past the longest.
    bool has_met_error(bool found) const { return !found || input.furthest.at > at; }

private:
    struct tree_filler {
        reducer<recorded_derivation> out;
        const program& p;
        const progress& state;

        static no_mark mark(const scanned_leaf& /*next*/) { return {}; }
        static void pass(const scanned_leaf& /*leaf*/) {}
        bool shift(token_kind kind, const scanned_leaf& leaf) { return out.shift(kind, {state.at, leaf.end()}); }
        bool reduce(int production, no_mark /*begin*/) {
            return out.reduce({.production = production, .skipped = 0, .present = p.child_count(production)}, state.at);
        }
    };

    template <bool MaySettleConflicts>
    bool find_longest(bool wants_tree) {
        if (call_.depth_left() < 0) return fail(stop_reason::too_deep, 0);
        if (!call_.has_room()) {
            error = "unleft: the input is nested too deeply for this thread's stack; write the brackets in the grammar";
            return false;
        }
        const bool found = find_longer_than<MaySettleConflicts>(no_position, wants_tree);
        if (!error.empty() || !input.has_refused_shadowed || (found && host_.is_at_end(at))) return found;
        // The longest literal is preferred, but not at the price of a longer sentence.
        input.takes_shadowed = true;
        return find_longer_than<MaySettleConflicts>(found ? at : no_position, wants_tree) || (found && error.empty());
    }

    template <bool MaySettleConflicts>
    bool find_longer_than(position shorter, bool wants_tree) {
        std::vector<set_word> expected(static_cast<std::size_t>(p_.first.width));
        progress state{.expected = expected.data(), .at = 0, .depth_left = call_.depth_left()};
        recorded_derivation found(p_);
        ignore_derivation nothing;
        const bool succeeded =
            wants_tree ? derive_by_gll<MaySettleConflicts>(p_, input, found, state, extent::longest_prefix)
                       : derive_by_gll<MaySettleConflicts>(p_, input, nothing, state, extent::longest_prefix);
        if (input.empty_leaf != none) return refuse_empty_leaf();
        if (!succeeded) return fail(state.reason, state.at);
        if (shorter != no_position && state.at <= shorter) return false;
        at = state.at;
        tree = std::move(found);
        return true;
    }

    bool refuse_empty_leaf() {
        at = input.empty_leaf_at;
        error = "unleft: the leaf `";
        error += p_.name(p_.terminal[input.empty_leaf]);
        error += "` matched nothing; make it consume input, or declare it nullable";
        return false;
    }

    bool fail(stop_reason why, position where) {
        if (why == stop_reason::syntax) return false;
        at = where;
        error = why == stop_reason::too_deep
                    ? "unleft: the input is nested too deeply; see max_depth"
                    : "unleft: the input has too many readings; make the grammar less ambiguous";
        return false;
    }

    const program& p_;
    leaf_host& host_;
    const adapter_call& call_;
};

} // namespace unleft::detail
