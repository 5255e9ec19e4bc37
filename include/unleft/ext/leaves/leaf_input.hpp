#pragma once

#include <unleft/ext/leaves/furthest_failure.hpp>
#include <unleft/ext/leaves/leaf_scan.hpp>
#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/set_table.hpp>

#include <cstddef>
#include <exception>
#include <tuple>
#include <vector>

// GLL's input when the terminals are *leaves*: parsers of another library, the *host*.
// A position is an offset from where the host called the adapter.
namespace unleft::detail {

struct leaf_match {
    position end = no_position;
    int value = none;         // where the host keeps the leaf's value
    bool is_shadowed = false; // a longer literal matches here too
};

/// Runs the host's leaves. It is an interface, so that GLL is compiled once for all grammars.
class leaf_host {
public:
    leaf_host() = default;
    leaf_host(const leaf_host&) = delete;
    leaf_host(leaf_host&&) = delete;
    leaf_host& operator=(const leaf_host&) = delete;
    leaf_host& operator=(leaf_host&&) = delete;
    virtual ~leaf_host() = default;

    /// `at` is 0 or the end of an earlier match.
    virtual leaf_match try_leaf(token_kind kind, position at) = 0;
    virtual bool is_at_end(position at) = 0;
    virtual bool may_be_empty(token_kind kind) const = 0;

    /// In the handler for what a leaf has thrown at `at`. If that is the host's syntax error, as from `must`, it says
    /// whether the error lies after that place. It throws anything else again.
    virtual bool has_raised_after(position at) = 0;

    /// Takes over a match of the scan. They come in the order in which they were found.
    virtual leaf_match adopt(const scanned_leaf& match, position at) = 0;

    /// Whether a failure in the scan is final. If not, trying the leaf again must have no effects.
    virtual bool trusts_failure_of(token_kind /*kind*/) const { return true; }
};

/// What a host knows at some of the positions.
template <class T>
class bookmarks {
public:
    /// An earlier one stays.
    void add(position at, const T& mark) {
        if (at >= index_.size()) index_.resize(at + 1, none);
        if (index_[at] != none) return;
        index_[at] = static_cast<int>(marks_.size());
        marks_.push_back(mark);
    }

    /// Valid until the next `add`.
    T& operator[](position at) { return marks_[static_cast<std::size_t>(index_[at])]; }

private:
    std::vector<int> index_;
    std::vector<T> marks_;
};

/// A syntax error that a leaf has raised. It ends only the readings that need this leaf.
struct leaf_error {
    std::exception_ptr thrown;
    position at = 0; // where the leaf was tried
    bool is_after = false;
    token_kind kind = none;

    bool lies_past(position end) const { return at > end || (at == end && is_after); }

    /// The choice does not depend on the order in which leaves are tried.
    bool goes_before(const leaf_error& other) const {
        return !other.thrown || std::tuple(at, is_after, -kind) > std::tuple(other.at, other.is_after, -other.kind);
    }
};

/// Tries each leaf at most once at a position, and only where the grammar could use it: a leaf may throw.
///
/// Several leaves may match at once. So where precedence forbids one and allows another, the thread goes on from a
/// narrowed position that rules out the first. Otherwise `<` would end an operand, and `<<` then be taken in its place.
class leaf_input {
public:
    bool takes_shadowed = false;
    bool has_refused_shadowed = false;
    token_kind empty_leaf = none; // the first that matched nothing and may not; no leaf is tried after it
    position empty_leaf_at = 0;
    leaf_error raised; // the furthest
    furthest_failure furthest;

    leaf_input(const program& p, leaf_host& host) : furthest(p), p_(p), host_(host) {}

    leaf_match match_of(token_kind kind, position at) {
        const int latest = at < latest_attempt_.size() ? latest_attempt_[at] : none;
        for (int index = latest; index != none; index = attempts_[index].earlier)
            if (attempts_[index].kind == kind) return checked(kind, at, attempts_[index].match);
        if (empty_leaf != none) return {};
        return checked(kind, at, add_attempt(kind, at, try_leaf(kind, at)));
    }

    // For `leaf_scan::recall`.

    void matched(position at, const scanned_leaf& match) { add_attempt(match.kind(), at, host_.adopt(match, at)); }

    void failed(position at, leaf_set leaves) {
        for (; leaves != 0; leaves &= leaves - 1)
            if (host_.trusts_failure_of(lowest_kind(leaves))) add_attempt(lowest_kind(leaves), at, {});
    }

    void threw(position at, token_kind kind, const std::exception_ptr& thrown) {
        thrown_ = thrown;
        thrower_ = kind;
        thrown_at_ = at;
    }

    position after(token_kind kind, position at) {
        for (; is_narrowed(at); at = restriction_at(at).narrows)
            if (restriction_at(at).kind == kind) return no_position;
        const leaf_match match =
            kind == end_token ? leaf_match{.end = host_.is_at_end(at) ? at : no_position} : match_of(kind, at);
        if (match.end == no_position) furthest.note(kind, at);
        if (!match.is_shadowed || takes_shadowed) return match.end;
        has_refused_shadowed = true;
        return no_position;
    }

    static position begin_of_next(position at) { return at; }

    /// A nullable alternative is always live. Its FOLLOW set holds leaves that cannot come here.
    position enter(const choice& among, int alternative, position at) {
        const set_word* const predict = p_.predict[alternative];
        if (!p_.alternatives[alternative].is_nullable && !has_allowed_match(among, alternative, at)) return no_position;
        for (int word = 0; word != p_.first.width && (among.rule().is_loop || among.rule().has_restrictions); ++word)
            for (set_word rest = predict[word] & among.first()[word]; rest != 0; rest &= rest - 1)
                if (const token_kind kind = lowest(word, rest);
                    !among.allows(alternative, kind) && after(kind, at) != no_position)
                    at = without(kind, at);
        return at;
    }

    position plain(position at) const {
        while (is_narrowed(at)) at = restriction_at(at).narrows;
        return at;
    }

    int variant(position at) const { return is_narrowed(at) ? restriction_at(at).variant : 0; }

private:
    static constexpr position first_narrowed = position{1} << ((8 * sizeof(position)) - 3);

    struct attempt {
        leaf_match match;
        token_kind kind;
        int earlier;
    };

    struct restriction {
        position narrows;
        token_kind kind;
        int variant;
    };

    struct variant_step {
        int from;
        token_kind kind;

        bool operator==(const variant_step&) const = default;
    };

    static token_kind lowest(int word, set_word bits) { return (word * bits_per_word) + __builtin_ctzll(bits); }
    static bool is_narrowed(position at) { return at >= first_narrowed; }
    const restriction& restriction_at(position at) const { return bans_[static_cast<int>(at - first_narrowed)]; }

    leaf_match try_leaf(token_kind kind, position at) {
#ifdef __cpp_exceptions
        try {
            if (kind == thrower_ && at == thrown_at_) std::rethrow_exception(thrown_);
            return host_.try_leaf(kind, at);
        } catch (...) {
            const leaf_error error{std::current_exception(), at, host_.has_raised_after(at), kind};
            if (error.goes_before(raised)) raised = error;
            return {};
        }
#else
        return host_.try_leaf(kind, at);
#endif
    }

    leaf_match add_attempt(token_kind kind, position at, const leaf_match& match) {
        if (at >= latest_attempt_.size()) latest_attempt_.resize(at + 1, none);
        attempts_.push({.match = match, .kind = kind, .earlier = latest_attempt_[at]});
        latest_attempt_[at] = attempts_.size - 1;
        return match;
    }

    leaf_match checked(token_kind kind, position at, const leaf_match& match) {
        if (match.end == at && empty_leaf == none && !host_.may_be_empty(kind)) {
            empty_leaf = kind;
            empty_leaf_at = at;
        }
        return match;
    }

    bool has_allowed_match(const choice& among, int alternative, position at) {
        for (int word = 0; word != p_.first.width; ++word)
            for (set_word rest = p_.predict[alternative][word]; rest != 0; rest &= rest - 1)
                if (among.allows(alternative, lowest(word, rest)) && after(lowest(word, rest), at) != no_position)
                    return true;
        return false;
    }

    position without(token_kind kind, position at) {
        const variant_step wanted{.from = variant(at), .kind = kind};
        int index = 0;
        while (index != variants_.size && variants_[index] != wanted) ++index;
        if (index == variants_.size) variants_.push(wanted);
        bans_.push({.narrows = at, .kind = kind, .variant = index + 1});
        return first_narrowed + static_cast<position>(bans_.size - 1);
    }

    const program& p_;
    leaf_host& host_;
    std::vector<int> latest_attempt_; // by position
    buffer<attempt> attempts_;
    buffer<restriction> bans_;
    buffer<variant_step> variants_; // from 1; few leaves overlap, so there are few
    std::exception_ptr thrown_;     // by a leaf in the scan
    token_kind thrower_ = none;
    position thrown_at_ = 0;
};

} // namespace unleft::detail
