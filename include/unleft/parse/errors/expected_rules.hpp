#pragma once

#include <unleft/parse/errors/possible_calls.hpp>
#include <unleft/parse/errors/wording.hpp>
#include <unleft/parse/plan/program.hpp>

namespace unleft::detail {

/// Finds rules whose FIRST sets cover the expected terminals, the largest first, so that a message can name them.
///
/// An error knows only the terminals, not the stack. So possible rules with one FIRST set are a *family*.
/// If one of them begins all the others, as `exp` begins `explist`, the best known stands for the family. If none
/// does, a name would be a guess, and none is given.
template <class OnUse = void>
class expected_rules {
public:
    static constexpr int most_listed = 8; // terminals; more do not read well in one line

    buffer<int> rules;
    buffer<set_word> others; // the terminals that they leave

    constexpr expected_rules(const program& p, const wording& words, slice<set_word> expected)
        : others(expected), p_(p), words_(words) {
        if (words.error_kind != none) others[words.error_kind / bits_per_word] &= ~bit_for(words.error_kind);
        if (!is_long() && words.labels.size == 0) return;
        find_candidates(expected);
        for (int best = widest(); best != none; best = widest()) take_family_of(best);
    }

private:
    constexpr int count_common(const set_word* left, const set_word* right) const {
        int count = 0;
        for (int word = 0; word != others.size; ++word) count += __builtin_popcountll(left[word] & right[word]);
        return count;
    }

    constexpr int size_of(const set_word* set) const { return count_common(set, set); }
    constexpr bool is_long() const { return rules.size + size_of(others.data) > most_listed; }
    constexpr bool is_labelled(int rule) const { return !words_.labels[rule].empty(); }
    constexpr bool is_nullable(int symbol) const { return p_.empty_tree[symbol] != none; }

    constexpr bool is_helper(int symbol) const {
        return p_.is_bracket[symbol] != 0 ||
               (symbol < words_.is_helper.size && words_.is_helper[symbol] != 0 && !is_labelled(symbol));
    }

    constexpr void find_candidates(slice<set_word> expected) {
        const possible_calls<OnUse> calls(p_, expected.data);
        first_ = set_table(p_.is_bracket.size, p_.terminal.size);
        for (int rule = 0; rule != p_.rules.size; ++rule)
            if (p_.rules[rule].kind == role::whole && calls.includes(rule))
                first_.unite(p_.rules[rule].symbol, p_.first[rule]);
        for (int symbol = 0; symbol != p_.is_bracket.size; ++symbol)
            if (!is_helper(symbol) && size_of(first_[symbol]) != 0) candidates_.push(symbol);
        uses_.resize(p_.is_bracket.size, 0);
        for (const int symbol : p_.children) ++uses_[symbol];
    }

    /// A rule that mostly repeats what has been named is likely to fit by chance.
    constexpr int widest() const {
        int best = none;
        int best_score = 0;
        for (const int rule : candidates_) {
            const int fresh = count_common(first_[rule], others.data);
            const bool is_worth_it = is_labelled(rule) ? fresh > 1 || owns_its_first(rule) : fresh > 2 && is_long();
            const int score = is_nullable(rule) && !is_labelled(rule) ? fresh : 2 * fresh;
            if (!is_worth_it || 2 * fresh <= size_of(first_[rule]) || score <= best_score) continue;
            best = rule;
            best_score = score;
        }
        return best;
    }

    /// Whether the one terminal that a rule begins with stands in no other rule.
    constexpr bool owns_its_first(int rule) const {
        const int terminal = p_.terminal[first_.first_common(first_[rule], first_[rule])];
        for (int production = 0; production != p_.head.size; ++production)
            for (int at = p_.first_child[production]; at != p_.first_child[production + 1]; ++at)
                if (p_.children[at] == terminal && p_.head[production] != rule) return false;
        return true;
    }

    constexpr void take_family_of(int member) {
        buffer<int> family;
        int kept = 0;
        const int size = size_of(first_[member]);
        for (const int rule : candidates_) {
            if (size_of(first_[rule]) == size && count_common(first_[rule], first_[member]) == size)
                family.push(rule);
            else
                candidates_[kept++] = rule;
        }
        candidates_.size = kept;

        bool is_related = false;
        for (int index = family.size; index-- != 0;) {
            is_related = is_related || begins_all(family[index], family);
            if (fame_of(family[index]) >= fame_of(member)) member = family[index];
        }
        if (!is_related) return;
        rules.push(member);
        for (int word = 0; word != others.size; ++word) others[word] &= ~first_[member][word];
    }

    /// By its label, by never being empty, by how often the grammar uses it, and by a short name.
    constexpr long long fame_of(int rule) const {
        const long long rank = (is_labelled(rule) ? 2 : 0) + (is_nullable(rule) ? 0 : 1);
        return (((rank << 30) + uses_[rule]) << 30) - length(p_.name(rule));
    }

    constexpr bool begins_all(int corner, const buffer<int>& family) const {
        buffer<int> is_begun(p_.is_bracket.size, 0);
        is_begun[corner] = 1;
        for (bool has_grown = family.size > 1; has_grown;) {
            has_grown = false;
            for (int production = p_.head.size; production-- != 0;) {
                int& head = is_begun[p_.head[production]];
                for (int at = p_.first_child[production]; head == 0 && at != p_.first_child[production + 1]; ++at) {
                    head = is_begun[p_.children[at]];
                    has_grown = has_grown || head != 0;
                    if (!is_nullable(p_.children[at])) break;
                }
            }
        }
        for (const int rule : family)
            if (is_begun[rule] == 0) return false;
        return true;
    }

    const program& p_;
    const wording& words_;
    set_table first_; // by symbol
    buffer<int> candidates_;
    buffer<int> uses_; // by symbol
};

} // namespace unleft::detail
