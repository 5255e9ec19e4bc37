#pragma once

#include <unleft/grammar/flat_grammar.hpp>

namespace unleft::detail {

/// Turns the order of a directly left-recursive rule's alternatives into levels of precedence, as ANTLR does.
///
/// `Builder` is `builder`. It is a parameter so that only a program that reads ANTLR compiles this.
template <class Builder>
class antlr_precedence {
    struct operator_entry {
        production_id id;
        grouping how;
    };

public:
    /// Notes the alternative that the builder has just ended. In `e ('+' e)` the last operand stands in brackets, so
    /// ANTLR gives it no precedence; the alternative's level then has no grouping.
    constexpr void note_alternative(const Builder& build, grouping how, bool ends_in_brackets) {
        const production_id id = build.g.productions.size - 1;
        const symbol_id head = build.g.productions.data[id].head;
        const slice<item> body = build.g.written_body(id);
        if (body.size < 2 || (body.data[0] != head && body.data[body.size - 1] != head)) return;
        is_left_recursive_ = is_left_recursive_ || body.data[0] == head;
        operators_.push({id, ends_in_brackets && body.data[body.size - 1] == head ? grouping::unspecified : how});
    }

    /// After a rule's end, `rank_next` must be called while this holds.
    constexpr bool has_unranked() const { return operators_.size != 0; }

    /// From the last alternative, which binds loosest.
    constexpr void rank_next(Builder& build) {
        const operator_entry last = operators_.pop();
        if (is_left_recursive_) {
            build.g.productions.own();
            build.g.productions.data[last.id].rank = build.add_level(last.how);
        }
        if (operators_.size == 0) is_left_recursive_ = false;
    }

    constexpr auto stored(auto& keep) { return keep(operators_); }

private:
    buffer<operator_entry> operators_;
    bool is_left_recursive_ = false;
};

} // namespace unleft::detail
