#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/parse/plan/operands.hpp>
#include <unleft/parse/plan/program.hpp>

namespace unleft::detail {

/// What the tail loop of an operand does at a token that could continue it or follow it.
struct verdict {
    bool may_go_on;
    bool may_stop;
};

/// As Bison compares a production with a token. With nothing declared, the operand stops if that loses no sentence.
constexpr verdict compare_precedence(const flat_grammar& g, const operand& left, int token_level) {
    const bool is_declared = left.level != 0 && token_level != 0;
    if (is_declared && token_level != left.level)
        return {.may_go_on = token_level > left.level, .may_stop = token_level < left.level};
    const grouping how = token_level == 0 ? grouping::unspecified : g.levels[token_level - 1];
    if (is_declared && how != grouping::unspecified)
        return {.may_go_on = how == grouping::right, .may_stop = how == grouping::left};
    // An enclosing operand may refuse a token that is not associative.
    return {.may_go_on = !left.can_yield || how == grouping::nonassoc, .may_stop = true};
}

/// Fills in one context of a program.
class context_filler {
public:
    /// `tail` is the program's rule for A', and `plain_follow` what follows an A that is no last operand.
    constexpr context_filler(program& out, int context, int tail, const set_word* plain_follow)
        : out_(out), context_(context), tail_(tail), plain_follow_(plain_follow) {}

    constexpr void fill_plain() { allow_stop_at(plain_follow_); }

    constexpr void fill_for(const flat_grammar& g, const first_follow& sets, symbol_id stand_in, const operand& left) {
        allow_stop_at(sets.follow(stand_in));
        loop().prefers_stop = left.is_operator && !left.is_ranked;
        if (left.is_ranked) loop().least_rank = left.level + (g.levels[left.level - 1] == grouping::right ? 0 : 1);
        if (left.is_ranked) return fill_by_rank();
        for (const token_kind token : out_.first.elements(out_.first[tail_])) {
            if (token == end_token || !has(sets.follow(stand_in), token)) continue;
            const verdict allowed = compare_precedence(g, left, g.symbols[sets.terminals[token]].level);
            if (!allowed.may_go_on) out_.bans.insert(loop().no_going_on, token);
            if (!allowed.may_stop) out_.bans.insert(loop().no_stopping, token);
        }
    }

    /// Whether no token is left at which the loop could both go on and stop.
    constexpr bool decides() const {
        for (int word = 0; word != out_.first.width; ++word)
            if ((out_.first[tail_][word] & ~out_.bans[loop().no_going_on][word] &
                 ~out_.bans[loop().no_stopping][word]) != 0)
                return false;
        return true;
    }

private:
    constexpr loop_context& loop() const { return out_.loop_contexts[context_]; }
    constexpr bool is_outranked(int alternative) const {
        return out_.alternatives[alternative].rank != 0 && out_.alternatives[alternative].rank < loop().least_rank;
    }

    constexpr void allow_stop_at(const set_word* follow) {
        for (int word = 0; word != out_.bans.width; ++word)
            out_.bans.bits[(loop().no_stopping * out_.bans.width) + word] = out_.first[tail_][word] & ~follow[word];
    }

    /// ANTLR ranks alternatives, and one token may begin several.
    constexpr void fill_by_rank() {
        constexpr int allowed = 0;
        constexpr int outranked = 1;
        set_table begins(2, out_.terminal.size);
        for (int alternative = out_.rules[tail_].first; alternative != out_.rules[tail_].end - 1; ++alternative)
            begins.unite(is_outranked(alternative) ? outranked : allowed, out_.predict[alternative]);
        for (const token_kind token : out_.first.elements(out_.first[tail_])) {
            if (!has(begins[allowed], token)) out_.bans.insert(loop().no_going_on, token);
            if (!has(begins[outranked], token) && !has(plain_follow_, token))
                out_.bans.insert(loop().no_stopping, token);
        }
    }

    program& out_;
    int context_;
    int tail_;
    const set_word* plain_follow_;
};

} // namespace unleft::detail
