#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/notation/common/bracket_reader.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads the counts `x{2}`, `x{2,}` and `x{2,4}`. The last is `x x (x x?)?`, and is written one copy to a step.
template <class Scanner>
class count_reader : public bracket_reader<Scanner> {
public:
    using Scanner::build;
    using Scanner::next;
    using Scanner::scan;

protected:
    /// Notes that the next symbols are what a count would repeat.
    constexpr void begin_operand() { operand_ = build.pending.size; }

    /// The same for the bracket that is about to be closed.
    constexpr void begin_bracket_operand() { operand_ = this->start_of_bracket(); }

    /// Reads the count whose `{` is next.
    constexpr void read_braced_count() {
        const lexeme& opener = scan.lexemes[next++];
        const int least = read_number();
        int most = least;
        if (this->sign_at(next) == ',' && this->sign_at(++next) == '}')
            most = unbounded;
        else if (this->sign_at(next - 1) == ',')
            most = read_number();
        if (least == none || most < least || this->sign_at(next) != '}')
            return this->refuse(fault::unexpected_text, opener, "this `{0}` does not begin a count",
                                "write it as in x{2}, x{2,} or x{2,4}, with the smaller number first");
        ++next;
        begin_copies(least, most, opener);
    }

    /// Repeats the operand from `least` to `most` times.
    constexpr void begin_copies(int least, int most, const lexeme& at) {
        size_ = build.pending.size - operand_;
        copied_ += (size_ + 1LL) * (most == unbounded ? least + 1 : most);
        if (copied_ > limits::counted_symbols)
            return this->refuse(fault::unsupported, at, "the count at this `{0}` makes the grammar too large",
                                "use a repetition, and check the number afterwards");
        where_ = at.where;
        required_ = least;
        optional_ = most == unbounded ? 1 : most - least;
        is_unbounded_ = most == unbounded;
        rest_ = none;
        is_copying_ = size_ != 0;
    }

    /// Goes on with a helper or a count that is being written. Only if it returns false may the reader read on.
    constexpr bool catch_up() {
        if (this->is_writing())
            this->write_some();
        else if (is_copying_)
            copy_some();
        else
            return false;
        return true;
    }

    static constexpr int unbounded = 1'000'000'000;

private:
    constexpr void copy_some() {
        buffer<item>& pending = build.pending;
        const int top = pending.size;
        scan.surcharge += costs::copied_symbol * size_;
        if (optional_ != 0) {
            --optional_;
            const symbol_id helper = this->add_helper(is_unbounded_ ? role::star : role::option, where_);
            copy_operand();
            if (is_unbounded_ || rest_ != none) pending.push(is_unbounded_ ? helper : rest_);
            build.end_alternative(helper, top, where_);
            build.end_alternative(helper, top, where_);
            rest_ = helper;
        } else if (required_ > 1) {
            --required_;
            copy_operand();
        } else {
            if (required_ == 0) pending.size = operand_;
            if (rest_ != none) pending.push(rest_);
            is_copying_ = false;
        }
    }

    constexpr void copy_operand() {
        build.pending.make_room(size_ + 2);
        build.pending.append(build.pending.part(operand_, operand_ + size_));
    }

    /// `none` if no number is next.
    constexpr int read_number() {
        if (this->current().kind != lexeme_kind::word) return none;
        int number = 0;
        for (const char digit : scan.source(this->current())) {
            if (digit < '0' || digit > '9') return none;
            number = smaller((10 * number) + (digit - '0'), limits::counted_symbols);
        }
        ++next;
        return number;
    }

    int operand_ = 0; // among the pending symbols
    int size_ = 0;
    int required_ = 0;
    int optional_ = 0;
    symbol_id rest_ = none; // the helper for the optional copies so far
    place where_ = nowhere;
    long long copied_ = 0;
    bool is_unbounded_ = false;
    bool is_copying_ = false;
};

} // namespace unleft::detail
