#pragma once

#include <unleft/grammar/flat_grammar.hpp>

namespace unleft::detail {

/// Turns the order of a directly left-recursive rule's alternatives into levels of precedence, as ANTLR does.
///
/// `Builder` is `builder`. It is a parameter so that only a program that reads ANTLR compiles this.
template <class Builder>
class antlr_precedence {
public:
    /// Notes the alternative that the builder has just ended. `ends_in_brackets` is for `e ('+' e)`, which ANTLR
    /// takes for a suffix operator.
    constexpr void note_alternative(const Builder& build, grouping how, bool ends_in_brackets) {
        const production_id id = build.g.productions.size - 1;
        const symbol_id head = build.g.productions.data[id].head;
        const slice<item> body = build.g.written_body(id);
        if (body.size < 2 || (body.data[0] != head && body.data[body.size - 1] != head)) return;
        is_left_recursive_ = is_left_recursive_ || body.data[0] == head;
        operators_.push(id);
        operators_.push(static_cast<int>(how));
        operators_.push(ends_in_brackets && body.data[body.size - 1] == head ? 1 : 0);
    }

    /// After a rule's end, `rank_next` must be called while this holds.
    constexpr bool has_unranked() const { return operators_.size != 0; }

    /// From the last alternative, which binds loosest.
    constexpr void rank_next(Builder& build) {
        const bool has_bracketed_operand = operators_.pop() != 0;
        const auto how = static_cast<grouping>(operators_.pop());
        const production_id id = operators_.pop();
        if (is_left_recursive_) {
            build.g.productions.own();
            build.g.productions.data[id].rank = build.add_level(how);
            if (has_bracketed_operand)
                build.g.warnings.add(build.g.productions[id].where,
                                     "the last operand has this alternative's precedence; ANTLR gives it none, as it "
                                     "stands in brackets");
        }
        if (operators_.size == 0) is_left_recursive_ = false;
    }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(operators_);
    }

private:
    buffer<int> operators_; // for each: its production, its grouping, and whether its last operand is in brackets
    bool is_left_recursive_ = false;
};

} // namespace unleft::detail
