#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/lex/report.hpp>
#include <unleft/lex/rules/longest_match.hpp>
#include <unleft/lex/rules/mode_log.hpp>
#include <unleft/lex/skippers.hpp>
#include <unleft/lex/text_token.hpp>

#include <string_view>

namespace unleft::detail {

/// What a matcher of the user's has found.
struct own_match {
    std::size_t length = 0;
    const char* complaint = nullptr;
    bool is_incomplete = false;
};

/// The user's matchers, as a tokenizer calls them.
struct no_own_matchers {
    static constexpr bool has_tokens = false;
    static constexpr own_match skip(std::string_view /*text*/) { return {}; }
    static constexpr own_match match(int /*matcher*/, std::string_view /*text*/) { return {}; }
};

struct scanned_token {
    token_kind kind;
    position begin;
    position end;
    int action;                      // `none` unless a rule has matched
    const char* complaint = nullptr; // if it is a wrong one
};

/// Cuts one text after another into the tokens of a program.
template <class Matches = longest_match<>>
class tokenizer {
public:
    constexpr explicit tokenizer(const token_program& p) : p_(p), matches_(p) {}

    constexpr void begin(std::string_view text) {
        text_ = text;
        matches_.begin(text);
        cut_short_from_ = no_position;
    }

    /// Returns whether the tokenizer is worth keeping for the next text.
    constexpr bool tidy() {
        if (!p_.changes.empty()) modes_ = {};
        return matches_.tidy();
    }

    /// The token after `from`, which is where a token has ended.
    template <class Own>
    UNLEFT_DETAIL_INLINE constexpr scanned_token next(position from, const Own& own) {
        mode_stack modes = p_.changes.empty() ? mode_stack{} : modes_.at(from);
        position at = from == 0 ? after_byte_order_mark() : from;
        for (;;) {
            at = after_space(at, modes.current);
            const scanned_token found =
                at == text_.size() ? scanned_token{end_token, at, at, none} : token_at(at, modes, own);
            if (found.kind == skipped) {
                at = found.end;
                continue;
            }
            if (p_.gap != none && at != from && from != 0) [[unlikely]]
                return {p_.gap, from, at, none};
            return found;
        }
    }

    /// A token that is wrong counts as text that is no token.
    template <class Own>
    UNLEFT_DETAIL_INLINE constexpr lookahead look(position from, const Own& own) {
        const scanned_token found = next(from, own);
        return {.kind = found.complaint == nullptr ? found.kind : p_.unknown, .begin = found.begin, .end = found.end};
    }

    template <class Own>
    [[gnu::cold]] constexpr token_report report(position from, const Own& own) {
        const scanned_token token = next(from, own);
        token_report found = locate(text_, token.begin);
        found.kind = token.kind;
        found.text = text_.substr(token.begin, token.end - token.begin);
        found.complaint = token.complaint;
        // An unclosed comment may have been cut into other tokens, such as `/` and `*`.
        found.is_cut_short = cut_short_from_ <= token.begin;
        return found;
    }

    /// Gives `visit` each `cut_token` of the text. It goes as `next` does, but stops at what is skipped too.
    template <class Own, class Visit>
    constexpr void cut_all(const Own& own, Visit& visit) {
        mode_stack modes;
        for (position at = 0; at != text_.size();) {
            position end = at == 0 ? after_byte_order_mark() : at;
            if (end == at) end = after_space(at, modes.current);
            const scanned_token found = end != at ? scanned_token{skipped, at, end, none} : token_at(at, modes, own);
            const bool is_skipped = found.kind == skipped;
            const token_kind of_rule = found.action == none ? p_.unknown : p_.actions[found.action].kind;
            end = found.end > at ? found.end : at + 1; // a wrong token may be empty
            visit({.range = {at, end},
                   .kind = is_skipped ? of_rule : found.kind,
                   .action = found.action,
                   .complaint = found.complaint,
                   .is_skipped = is_skipped,
                   .is_cut_short = cut_short_from_ <= at});
            at = end;
            if (!is_skipped) modes = modes_.at(at);
        }
    }

private:
    static constexpr token_kind skipped = -2;

    constexpr position after_byte_order_mark() const {
        return p_.skips_byte_order_mark && text_.starts_with(byte_order_mark) ? byte_order_mark.size() : 0;
    }

    constexpr std::string_view rest(position at) const { return {text_.data() + at, text_.size() - at}; }

    constexpr bool is_space_at(position at) const {
        return p_.skips_space && at != text_.size() &&
               space_skipper::is_space(static_cast<unsigned char>(text_.data()[at]));
    }

    UNLEFT_DETAIL_INLINE constexpr position after_space(position at, mode_id mode) {
        while (is_space_at(at) && !matches_.can_begin_with(mode, static_cast<unsigned char>(text_.data()[at]))) ++at;
        return at;
    }

    /// Its kind is `skipped` if it is.
    template <class Own>
    UNLEFT_DETAIL_INLINE constexpr scanned_token token_at(position begin, mode_stack& modes, const Own& own) {
        if (const own_match gap = own.skip(rest(begin)); gap.length != 0) return checked(gap, skipped, begin, none);
        const rule_match found = matches_.at(begin, modes.current);
        if constexpr (Own::has_tokens)
            if (const scanned_token theirs = own_token_at(begin, modes.current, found, own); theirs.action != none)
                return theirs.complaint != nullptr
                           ? theirs
                           : acted_on(begin, {theirs.end, theirs.action, theirs.end, false}, modes);
        return acted_on(begin, found, modes);
    }

    /// Its action is `none` unless a matcher wins against `by_rules`.
    template <class Own>
    constexpr scanned_token own_token_at(position begin, mode_id mode, const rule_match& by_rules, const Own& own) {
        own_match best{.length = by_rules.end - begin};
        int action = by_rules.action;
        for (const matcher_start& start : p_.matchers) {
            if (start.mode != any_mode && start.mode != mode) continue;
            const own_match found = own.match(start.matcher, rest(begin));
            if (found.length > best.length ||
                (found.length != 0 && found.length == best.length && start.action < action)) {
                best = found;
                action = start.action;
            }
        }
        if (action == by_rules.action) return {p_.unknown, begin, begin, none};
        return checked(best, p_.actions[action].kind, begin, action);
    }

    constexpr scanned_token checked(own_match found, token_kind kind, position begin, int action) {
        if (found.length > text_.size() - begin)
            found = {.length = text_.size() - begin, .complaint = "a matcher has claimed more text than there is"};
        if (found.complaint != nullptr && found.is_incomplete) note_cut_short(begin);
        return {found.complaint != nullptr && kind == skipped ? p_.unknown : kind, begin, begin + found.length, action,
                found.complaint};
    }

    UNLEFT_DETAIL_INLINE constexpr scanned_token acted_on(position begin, const rule_match& found, mode_stack& modes) {
        if (found.is_cut_short) note_cut_short(begin);
        if (found.end != begin) [[likely]] {
            const token_action& action = p_.actions.data[found.action];
            if (action.effect != token_effect::more && !action.changes_mode()) [[likely]]
                return {action.is_skipped() ? skipped : action.kind, begin, found.end, found.action};
        }
        return with_commands(begin, found, modes);
    }

    /// Follows ANTLR's commands, through all the matches that `more` joins.
    [[gnu::noinline]] constexpr scanned_token with_commands(position begin, rule_match found, mode_stack& modes) {
        bool is_hidden = false;
        for (position at = begin, empty_matches = 0;; found = matches_.at(at, modes.current)) {
            if (found.is_cut_short) note_cut_short(begin);
            if (found.action == none) return no_token(begin, at, found);
            const token_action& action = p_.actions[found.action];
            const bool is_empty = found.end == at;
            const bool gives_empty_token =
                found.end == begin && action.effect == token_effect::emit && !action.is_hidden;
            if (is_empty && (!action.changes_mode() || gives_empty_token || ++empty_matches == limits::empty_matches))
                return no_token(begin, at, found);
            if (!modes_.apply(p_.changes.part(action.first_change, action.end_change), modes))
                return {action.kind, begin, found.end, found.action, "this token leaves a mode that was never entered"};
            is_hidden = is_hidden || action.is_hidden;
            at = found.end;
            if (action.effect != token_effect::more && at != begin) {
                modes_.note(at, modes);
                return {is_hidden || action.is_skipped() ? skipped : action.kind, begin, at, found.action};
            }
            if (action.effect != token_effect::more) is_hidden = false;
            if (at == text_.size()) return no_token(begin, at, {at, none, at, true});
        }
    }

    /// The token that begins at `begin` has failed in the match `found`, from `at` on.
    constexpr scanned_token no_token(position begin, position at, const rule_match& found) {
        if (matches_.has_given_up())
            return {p_.unknown, begin, text_.size(), none,
                    "the token rules need too large an automaton for this text; simplify them"};
        if (at == begin && is_space_at(begin)) return {skipped, begin, begin + 1, none};
        const position end =
            found.viable != begin ? found.viable : begin + static_cast<unsigned>(next_code_point(rest(begin)).size);
        if (!found.is_cut_short) return {p_.unknown, begin, end, none};
        note_cut_short(begin);
        return {p_.unknown, begin, end, none, end - begin > 1 ? "the text ends inside this token" : nullptr};
    }

    constexpr void note_cut_short(position begin) {
        if (begin < cut_short_from_) cut_short_from_ = begin;
    }

    const token_program& p_;
    Matches matches_;
    mode_log<> modes_;
    std::string_view text_;
    position cut_short_from_ = no_position; // the first token that more text could have made another
};

} // namespace unleft::detail
