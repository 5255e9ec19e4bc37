#pragma once

#include <unleft/lex/rules/token_automaton.hpp>
#include <unleft/lex/words.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

struct rule_match {
    position end;
    int action;        // `none` if no rule matches
    position viable;   // up to here the text could have been the beginning of a token
    bool is_cut_short; // that is the end of the text, and lies inside a token
};

/// Finds the longest match of a token program, again and again in one text.
///
/// A long token that fails near its end would be read again from each place inside it. So the places at which the
/// automaton was in a state that came to nothing are remembered, which keeps the whole linear. See Reps,
/// "Maximal-munch" tokenization in linear time (TOPLAS 1998).
template <class Automaton = token_automaton<>>
class longest_match {
    using state = typename Automaton::state;

public:
    constexpr explicit longest_match(const token_program& p) : p_(p), automaton_(p) {}

    constexpr void begin(std::string_view text) {
        text_ = text;
        fills_ = 0;
    }

    /// The last match needed too large an automaton, and so found nothing.
    constexpr bool has_given_up() const { return automaton_.is_full() || has_too_many_failures_; }

    /// Returns whether the automaton is worth keeping for the next text.
    constexpr bool tidy() {
        forget_failures();
        return !automaton_.is_full() && !automaton_.keeps_all_ways() &&
               automaton_.entries() < limits::token_automaton_entries / 2;
    }

    constexpr bool can_begin_with(mode_id mode, unsigned char ascii_byte) {
        const state start = automaton_.start(mode);
        if (start == Automaton::dead) return false;
        const state next = automaton_.row(start)[ascii_byte];
        return (next != Automaton::not_worked_out ? next : automaton_.after(start, ascii_byte)) != Automaton::dead;
    }

    /// `begin` is before the end of the text. The match may be empty.
    UNLEFT_DETAIL_INLINE constexpr rule_match at(position begin, mode_id mode) {
        assert(begin < text_.size());
        if (begin >= failures_end_) {
            const rule_match found = run_quickly(begin, mode);
            if (found.action != none && found.viable - found.end < stride && !has_given_up() &&
                (!p_.actions.data[found.action].is_keyword || is_word_boundary(text_, found.end))) [[likely]]
                return found;
        }
        return with_care(begin, mode);
    }

private:
    /// Failures are noted once in so many bytes.
    static constexpr position stride = 32;

    /// Finds nothing if it meets the end of the text.
    UNLEFT_DETAIL_INLINE constexpr rule_match run_quickly(position begin, mode_id mode) {
        const char* const text = text_.data();
        const position size = text_.size();
        state best = automaton_.start(mode);
        position end = begin;
        position at = begin;
        for (state current = best; current != Automaton::dead;) {
            const auto byte = static_cast<unsigned char>(text[at]);
            state next = byte < 0x80 ? automaton_.row(current)[byte] : Automaton::not_worked_out;
            if (next == Automaton::dead) break;
            if (next != Automaton::not_worked_out)
                ++at;
            else if ((next = step(current, at)) == Automaton::dead)
                break;
            // Most bytes leave the state as it is. This loop need not wait for one lookup before it makes the next.
            for (const state* const row = automaton_.row(next); at != size &&
                                                                static_cast<unsigned char>(text[at]) < 0x80 &&
                                                                row[static_cast<unsigned char>(text[at])] == next;)
                ++at;
            if (at == size) return {begin, none, at, false};
            current = next;
            best = Automaton::accepts(next) ? next : best;
            end = Automaton::accepts(next) ? at : end;
        }
        return {end, best == Automaton::dead ? none : automaton_.accepted_by(best).action, at, false};
    }

    /// Moves `at` on unless the automaton dies.
    constexpr state step(state from, position& at) {
        const character next = next_code_point({text_.data() + at, text_.size() - at});
        const state to = automaton_.after(from, static_cast<code_point>(next.code));
        if (to != Automaton::dead) at += static_cast<unsigned>(next.size);
        return to;
    }

    /// A full automaton begins anew, a few times in a text.
    [[gnu::noinline]] constexpr rule_match with_care(position begin, mode_id mode) {
        rule_match found = run_carefully(begin, mode);
        if (has_given_up() && fills_ != limits::token_automaton_fills) {
            ++fills_;
            automaton_ = Automaton(p_, automaton_.keeps_all_ways());
            forget_failures();
            found = run_carefully(begin, mode);
        }
        return has_given_up() ? rule_match{begin, none, begin, false} : found;
    }

    constexpr rule_match run_carefully(position begin, mode_id mode) {
        rule_match found{begin, none, begin, false};
        trail_.size = 0;
        position at = begin;
        for (state current = automaton_.start(mode); current != Automaton::dead;) {
            note_acceptance(found, current, at);
            if (at == text_.size()) {
                note_acceptance(found, automaton_.after(current, end_of_text), at);
                found.is_cut_short = found.end != at || found.action == none;
                break;
            }
            const position before = at;
            current = step(current, at);
            if (before / stride == at / stride) continue;
            if (const int known = at < failures_end_ ? failures_.find({low(at), high(at), current}) : none;
                known != none) {
                at = outcomes_[known].viable;
                found.is_cut_short = outcomes_[known].is_cut_short;
                break;
            }
            trail_.push({at, current});
        }
        found.viable = at;
        note_failures(found);
        return found;
    }

    constexpr void note_acceptance(rule_match& found, state s, position at) {
        if (s == Automaton::dead || !Automaton::accepts(s)) return;
        const auto [first, second] = automaton_.accepted_by(s);
        const int action = first == second || is_word_boundary(text_, at) ? first : second;
        if (action == none) return;
        found.end = at;
        found.action = action;
        trail_.size = 0;
    }

    constexpr void note_failures(const rule_match& found) {
        if (found.viable - found.end < stride) return;
        constexpr position most_bytes = 500'000'000; // the entries are counted in `int`
        const position room =
            limits::token_automaton_entries + (2 * (text_.size() < most_bytes ? text_.size() : most_bytes));
        has_too_many_failures_ = static_cast<position>(failures_.entries()) > room;
        if (has_too_many_failures_) return;
        for (const visit& failed : trail_) {
            if (failures_.intern({low(failed.at), high(failed.at), failed.in}) == outcomes_.size)
                outcomes_.push({found.viable, found.is_cut_short});
            if (failed.at >= failures_end_) failures_end_ = failed.at + 1;
        }
    }

    constexpr void forget_failures() {
        if (failures_end_ == 0) return;
        failures_ = {};
        outcomes_ = {};
        trail_ = {};
        failures_end_ = 0;
        has_too_many_failures_ = false;
    }

    static constexpr int low(position at) { return static_cast<int>(at % 0x4000'0000U); }
    static constexpr int high(position at) { return static_cast<int>(at / 0x4000'0000U); }

    struct visit {
        position at;
        state in;
    };

    struct failure {
        position viable;
        bool is_cut_short;
    };

    const token_program& p_;
    Automaton automaton_;
    std::string_view text_;
    int fills_ = 0;

    buffer<visit> trail_; // since the last acceptance
    sequence_table<> failures_;
    buffer<failure> outcomes_; // by failure
    position failures_end_ = 0;
    bool has_too_many_failures_ = false;
};

} // namespace unleft::detail
