#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/diagnostic.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/lex/rules/token_program.hpp>
#include <unleft/notation/classes/class_reader.hpp>

#include <string_view>

namespace unleft::detail {

/// Writes the code of patterns, by Thompson's construction, as a reader meets their parts. The code of a part lies in
/// one piece and refers to itself by distances, so it can be moved and copied.
template <class Set = character_set<>>
class pattern_builder : public class_context<Set> {
    struct open_group {
        int begin;
        int alternative; // where the last one begins
        int first_exit;  // in `exits_`
    };

public:
    static constexpr int unbounded = none;

    using class_context<Set>::ignores_case;
    using class_context<Set>::problem;
    using class_context<Set>::refuse_size;
    using class_context<Set>::where;
    using class_context<Set>::work;

    token_program out;

    // Operands

    /// What is added from now on is what `repeat` repeats.
    constexpr void begin_operand() { operand_ = out.code.size; }
    constexpr bool has_operand() const { return operand_ != none; }

    constexpr void add_character(code_point code) {
        if (code == 0xFEFF) out.skips_byte_order_mark = false;
        if (ignores_case && code >= 0x80) work += costs::character_to_fold;
        add({pattern_operation::character, code, ignores_case ? Set::other_case(code) : code});
    }

    constexpr void add_text(std::string_view text) {
        while (!text.empty() && !problem) {
            const character next = next_code_point(text);
            add_character(static_cast<code_point>(next.code));
            text.remove_prefix(static_cast<unsigned>(next.size));
        }
    }

    constexpr void add_set(const Set& members) {
        if (members.bounds.size > limits::pattern_bounds - out.bounds.size)
            return refuse_size("bounds of ranges", limits::pattern_bounds);
        out.bounds.append(members.bounds.all());
        add({pattern_operation::set, out.bounds.size - members.bounds.size, out.bounds.size});
    }

    constexpr void add(pattern_step step) {
        work += costs::pattern_operand;
        if (has_room(1)) out.code.push(step);
    }

    /// The operand, from `least` to `most` times.
    constexpr void repeat(int least, int most, bool is_lazy) {
        const buffer<pattern_step> body(out.code.part(operand_, out.code.size));
        out.code.size = operand_;
        operand_ = none;
        const int copies = most == unbounded ? least + 1 : most;
        if (!has_room(static_cast<long long>(body.size + 2) * copies)) return;
        work += (body.size + costs::steps_around_copy) * copies * costs::pattern_step_to_copy;
        for (int copy = 0; copy != least; ++copy) out.code.append(body.all());
        if (most == unbounded && least != 0) return add(split(-body.size, 1, is_lazy));
        if (most == unbounded) {
            add(split(1, body.size + 2, is_lazy));
            out.code.append(body.all());
            return add({pattern_operation::jump, -body.size - 1, 0});
        }
        for (int left = most - least; left != 0; --left) {
            add(split(1, left * (body.size + 1), is_lazy));
            out.code.append(body.all());
        }
    }

    // Groups. A whole pattern is one too.

    constexpr int depth() const { return groups_.size; }

    constexpr void open() {
        if (groups_.size > limits::group_nesting)
            problem.report(fault::nested_too_deep, where, "brackets nest more than {0} deep in this token rule",
                           "simplify it", {view(decimal(limits::group_nesting))});
        groups_.push({out.code.size, out.code.size, exits_.size});
        operand_ = none;
    }

    constexpr void next_alternative() {
        if (!has_room(2)) return;
        const int begin = groups_.back().alternative;
        const buffer<pattern_step> body(out.code.part(begin, out.code.size));
        work += costs::pattern_step_to_move * body.size;
        out.code.size = begin;
        add(split(1, body.size + 2, false));
        out.code.append(body.all());
        exits_.push(out.code.size);
        add({pattern_operation::jump, 0, 0});
        groups_.back().alternative = out.code.size;
        operand_ = none;
    }

    constexpr void close() {
        const open_group ended = groups_.pop();
        while (exits_.size != ended.first_exit) {
            const int exit = exits_.pop();
            out.code[exit].first = out.code.size - exit;
        }
        operand_ = ended.begin;
    }

    constexpr void resume() {
        out.code.own();
        out.entries.own();
        out.actions.own();
        groups_.own();
    }

    constexpr auto stored(auto& keep) { return keep(out, problem, groups_, exits_); }

private:
    static constexpr pattern_step split(int going_on, int leaving, bool is_lazy) {
        if (is_lazy) return {pattern_operation::lazy_split, leaving, going_on};
        return {pattern_operation::split, going_on, leaving};
    }

    constexpr bool has_room(long long steps) {
        if (out.code.size + steps > limits::pattern_steps) refuse_size("steps", limits::pattern_steps);
        return problem.kind == fault::no_fault;
    }

    buffer<open_group> groups_;
    buffer<int> exits_; // the jumps that end the alternatives of open groups
    int operand_ = none;
};

} // namespace unleft::detail
