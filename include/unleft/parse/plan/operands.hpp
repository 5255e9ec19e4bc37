#pragma once

#include <unleft/parse/plan/draft.hpp>
#include <unleft/parse/plan/marker_levels.hpp>
#include <unleft/parse/plan/shift_reduce.hpp>

// A call of a left-recursive rule is an *operand*. At a token that could continue the operand's loop or come after
// it, the call's `loop_context` says whether the loop goes on or stops.
namespace unleft::detail {

/// Whether a token can both continue the rule's loop and follow the rule.
constexpr bool has_contested_loop(const draft& d, int rule) {
    const int loop = d.loop_of(rule);
    return loop != none && d.out.first.first_common(d.out.first[loop], d.follow(rule)) != none;
}

/// The production that can end with an operand.
struct operand_ending {
    int marker = none;     // its instruction
    bool is_only = true;   // nothing else can come after the operand
    bool is_direct = true; // nothing, not even an empty rule, stands between the two

    /// Looks behind the call `at`, past whatever can be empty.
    constexpr operand_ending(const draft& d, int at) {
        for (buffer<int> pending(1, at + 1); !pending.empty() && marker == none;) {
            const int next = pending.pop();
            const instruction& step = d.out.code.data[next];
            if (step.what == operation::reduce && step.extra != d.out.child_count(step.operand)) {
                marker = next;
            } else if (step.is_call() && d.out.rules[step.operand].kind == role::piece) {
                is_only = false;
                for (int index = d.out.rules[step.operand].end; index-- != d.out.rules[step.operand].first;)
                    pending.push(d.out.alternatives[index].code);
            } else if (step.what == operation::reduce || (step.is_call() && d.out.is_nullable(step.operand))) {
                is_direct = false;
                is_only = is_only && (!step.is_call() || d.out.first.elements(d.out.first[step.operand]).empty());
                pending.push(next + 1);
            }
        }
    }
};

/// Gives each call of a rule with a contested loop its context.
template <bool HasLevels>
class operand_contexts {
    /// Contexts that all calls of one rule share, where nothing is declared.
    enum sharing : unsigned char {
        greedy,          // it takes all that it can
        left_preferring, // it is an operator's, so it stops if the input then parses
        yielding,        // it stops, because the loop of the enclosing operand can take whatever its own could
        sharing_count
    };

public:
    constexpr void prepare(const draft& d) {
        shared_ = buffer<call_context>(sharing_count * d.out.rules.size, 0);
        loops_.push(none);
        foreign_ = d.token_sets(0);
        foreign_row_ = buffer<int>(d.out.rules.size, none);
    }

    constexpr call_context for_start(const draft& d, [[maybe_unused]] const followers& known) {
        set_table after = d.token_sets(1);
        after.insert(0, end_token);
        if constexpr (HasLevels)
            if (is_ranked(d, 0)) return by_rank(d, known, 0, 0);
        return undeclared(d, 0, greedy, after[0]);
    }

    /// `owner` is the rule that holds the call `at`.
    constexpr call_context for_call(const draft& d, const right_corners& corners,
                                    [[maybe_unused]] const leading_markers& leading, [[maybe_unused]] followers& known,
                                    int owner, int at) {
        const int rule = d.out.code[at].operand;
        const operand_ending ending(d, at);
        const sharing how = default_for(d, corners, owner, rule, ending);
        if constexpr (HasLevels)
            if (how == greedy && is_ranked(d, rule)) return by_rank(d, known, rule, least_rank(d, rule, ending));

        set_table after = d.token_sets(1);
        if (d.add_first(at + 1, after, 0)) after.unite(0, d.follow(owner));
        if constexpr (HasLevels) {
            // An empty rule after the operand ends the operator. Only in yacc does it go by its own precedence alone.
            const int level = how == greedy || d.g.prefers_shift ? 0 : d.level_of_marker(ending.marker);
            if (declares_precedence(d.g) && after.first_common(after[0], d.out.first[d.loop_of(rule)]) != none)
                return declared(d, state_after(d, leading, owner, at, level), known, {owner, at, how}, after[0]);
        }
        return undeclared(d, rule, how, after[0]);
    }

    /// Whether no token is left at which some loop could both go on and stop.
    constexpr bool all_decide(const draft& d) const {
        for (int index = 1; index != d.out.loop_contexts.size; ++index) {
            const loop_context& context = d.out.loop_contexts[index];
            for (const int follows : {0, 1})
                for (int word = 0; word != d.out.first.width; ++word)
                    if ((d.out.first[loops_[index]][word] & ~d.out.restrictions[context.no_going_on + follows][word] &
                         ~d.out.restrictions[context.no_stopping + follows][word]) != 0)
                        return false;
        }
        return true;
    }

    constexpr void resume() {
        shared_.own();
        foreign_row_.own();
    }

    constexpr auto stored(auto& keep) { return keep(shared_, loops_, foreign_, foreign_row_); }

private:
    static constexpr int going_on = 0; // the two sides of the conflict
    static constexpr int stopping = 1;

    struct call_site {
        int owner;
        int at;
        sharing how;
    };

    /// Operators group to the left. ANTLR lets any operand take all that it can; but it has no indirect left
    /// recursion, so an operator in a rule of its own is ours to group.
    static constexpr sharing default_for(const draft& d, const right_corners& corners, int owner, int rule,
                                         const operand_ending& ending) {
        if (ending.marker == none) return greedy;
        const symbol_id operand = d.entry(rule).origin;
        const symbol_id head = d.out.head[d.out.code[ending.marker].operand];
        if (!corners.end_in_each_other(head, operand)) return greedy;
        if (d.g.is_ordered && (head == operand || d.entry(owner).origin != operand || d.g.is_bracket(operand) ||
                               d.out.rules[owner].kind == role::whole))
            return greedy;
        return ending.is_only && corners.is_always_a(d.g, head, operand) ? yielding : left_preferring;
    }

    constexpr call_context add_context(const draft& d, int rule, int least, bool prefers_stop) {
        const restriction_id no_going_on = d.add_restriction();
        d.out.loop_contexts.push({no_going_on, d.add_restriction(), least, prefers_stop});
        loops_.push(d.loop_of(rule));
        return loops_.size - 1;
    }

    /// Changes a restriction, whether or not the token can follow, to `bits` in one of its words.
    static constexpr void set_word_of(const draft& d, restriction_id restriction, int word, set_word bits) {
        d.out.restrictions.bits[(restriction * d.out.restrictions.width) + word] = bits;
        d.out.restrictions.bits[((restriction + 1) * d.out.restrictions.width) + word] = bits;
    }

    /// An enclosing operand may refuse a token that is not associative, so none is left to it.
    static constexpr bool can_be_left_to_enclosing(const draft& d, token_kind kind) {
        const int level = d.level_of_token(kind);
        return kind != end_token && (level == 0 || d.g.levels[level - 1] != grouping::nonassoc);
    }

    /// Those that something other than an enclosing operand's loop can want after the rule.
    constexpr const set_word* foreign_tokens(const draft& d, const followers& known, int rule) {
        if (foreign_row_[rule] == none)
            foreign_.unite(foreign_row_[rule] = foreign_.add_row(), known.find_foreign(d, rule)[0]);
        return foreign_[foreign_row_[rule]];
    }

    // With nothing declared

    constexpr call_context undeclared(const draft& d, int rule, sharing how, const set_word* after) {
        call_context& number = shared_[(sharing_count * rule) + how];
        const bool is_new = number == 0;
        if (is_new) number = add_context(d, rule, 0, how != greedy);
        const loop_context context = d.out.loop_contexts[number];
        const set_word* const continues = d.out.first[d.loop_of(rule)];
        for (int word = 0; word != d.out.restrictions.width; ++word)
            set_word_of(d, context.no_stopping, word,
                        (is_new ? continues[word] : d.out.restrictions[context.no_stopping][word]) & ~after[word]);
        if (how == yielding && is_new)
            for (const token_kind kind : d.out.first.elements(continues))
                if (can_be_left_to_enclosing(d, kind)) d.restriction(context.no_going_on, kind);
        return number;
    }

    // With declarations as in yacc

    static constexpr lr_state state_after(const draft& d, const leading_markers& leading, int owner, int at,
                                          int operator_level) {
        lr_state state(d, leading, owner, 2);
        const int loop = d.loop_of(d.out.code[at].operand);
        if (leading.of(loop) == leading_markers::never)
            state.add_shifts(going_on, d.out.first[loop]);
        else
            for (int index = d.out.rules[loop].first; index != d.out.rules[loop].end - 1; ++index)
                state.add_code(going_on, d.out.alternatives[index].code);
        state.add_code(stopping, at + 1, operator_level);
        return state;
    }

    constexpr call_context declared(const draft& d, const lr_state& state, followers& known, const call_site& site,
                                    const set_word* after) {
        const int rule = d.out.code[site.at].operand;
        const call_context number = add_context(d, rule, 0, site.how != greedy && !d.g.prefers_shift);
        loop_context context = d.out.loop_contexts[number];
        const set_word* const continues = d.out.first[d.loop_of(rule)];
        set_table unsettled = d.token_sets(1);
        for (int word = 0; word != d.out.restrictions.width; ++word) {
            set_word_of(d, context.no_stopping, word, continues[word] & ~after[word]);
            unsettled.bits[word] = continues[word] & after[word];
        }
        for (const token_kind kind : state.contested_tokens()) {
            if (!has(unsettled[0], kind)) continue;
            const settlement how(d, state, known, site.owner, kind);
            if (how.depends_on_context) known.hand_down(d, rule, kind);
            const bool stops = how.apply(d, state, going_on, kind, context.no_going_on);
            if (how.apply(d, state, stopping, kind, context.no_stopping) || stops) unsettled.erase(0, kind);
        }
        for (const token_kind kind : unsettled.elements(unsettled[0])) {
            if (site.how != yielding || kind == end_token) continue;
            if (!d.g.prefers_shift && can_be_left_to_enclosing(d, kind)) d.restriction(context.no_going_on, kind);
            if (d.g.prefers_shift && state.shifts(going_on, kind) && !has(foreign_tokens(d, known, rule), kind))
                d.restriction(context.no_stopping, kind);
        }
        return number;
    }

    // With ranks as in ANTLR

    static constexpr bool is_ranked(const draft& d, int rule) {
        const rule_entry& loop = d.out.rules[d.loop_of(rule)];
        for (int index = loop.first; d.g.is_ordered && index != loop.end; ++index)
            if (d.out.alternatives.data[index].rank != 0) return true;
        return false;
    }

    /// Only a direct last operand has a precedence.
    static constexpr int least_rank(const draft& d, int rule, const operand_ending& ending) {
        if (ending.marker == none || !ending.is_direct) return 0;
        const production& p = d.g.productions[d.out.code[ending.marker].operand];
        return p.head == d.entry(rule).origin ? least_rank_after(d.g, p) : 0;
    }

    /// One token may begin alternatives of several ranks. The loop need never stop at one that it can take, unless
    /// something other than an enclosing operand's loop wants that token.
    constexpr call_context by_rank(const draft& d, const followers& known, int rule, int least) {
        if (least == 0 && shared_[(sharing_count * rule) + greedy] != 0)
            return shared_[(sharing_count * rule) + greedy];
        const call_context number = add_context(d, rule, least, false);
        if (least == 0) shared_[(sharing_count * rule) + greedy] = number;
        const set_word* const foreign = foreign_tokens(d, known, rule);

        constexpr int allowed = 0;
        constexpr int outranked = 1;
        const int loop = d.loop_of(rule);
        set_table begins = d.token_sets(2);
        for (int index = d.out.rules[loop].first; index != d.out.rules[loop].end - 1; ++index) {
            const int rank = d.out.alternatives.data[index].rank;
            begins.unite(rank != 0 && rank < least ? outranked : allowed, d.out.predict[index]);
        }
        const loop_context context = d.out.loop_contexts[number];
        for (int word = 0; word != begins.width; ++word) {
            const set_word continues = d.out.first[loop][word];
            set_word_of(d, context.no_going_on, word, continues & ~begins[allowed][word]);
            set_word_of(d, context.no_stopping, word, continues & ~begins[outranked][word] & ~foreign[word]);
        }
        return number;
    }

    buffer<call_context> shared_; // by rule and `sharing`; 0 until it is needed
    buffer<int> loops_;           // by context
    set_table foreign_;
    buffer<int> foreign_row_; // by rule
};

} // namespace unleft::detail
