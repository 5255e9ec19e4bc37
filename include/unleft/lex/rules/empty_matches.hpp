#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/lex/rules/token_program.hpp>

namespace unleft::detail {

enum class emptiness : unsigned char {
    never,
    possible,
    left_recursive, // a rule calls itself before it has taken a character
    too_deep,       // so do too many rules each other
};

/// Finds out which patterns match the empty text. Each step of the code is looked at once in all.
template <class Program = token_program>
class empty_matches {
public:
    long long work = 0;

    // NOLINTBEGIN(misc-no-recursion): up to `group_nesting` deep
    constexpr emptiness of(const Program& p, int entry, int depth = 0) {
        if (marks_.size != p.code.size) marks_.append_zeros(p.code.size - marks_.size);
        if (marks_.data[entry] == in_progress) return emptiness::left_recursive;
        if (marks_.data[entry] >= known) return static_cast<emptiness>(marks_.data[entry] - known);
        if (depth == limits::group_nesting) return emptiness::too_deep;

        emptiness found = emptiness::never;
        marks_.data[entry] = in_progress;
        buffer<int> pending(1, entry);
        const auto reach = [&](int at) {
            if (marks_.data[at] != 0) return;
            marks_.data[at] = seen;
            pending.push(at);
        };
        while (!pending.empty() && found <= emptiness::possible) {
            work += costs::pattern_step_to_follow;
            const int at = pending.pop();
            const pattern_step& step = p.code.data[at];
            if (step.what == pattern_operation::done) {
                found = emptiness::possible;
            } else if (step.what == pattern_operation::call) {
                const emptiness called = of(p, p.entries[step.first], depth + 1);
                if (called == emptiness::possible) reach(at + 1);
                if (called > emptiness::possible) found = called;
            } else if (step.what >= pattern_operation::split) {
                reach(at + step.first);
                if (step.what != pattern_operation::jump) reach(at + step.second);
            }
        }
        marks_.data[entry] = known + static_cast<int>(found);
        return found;
    }
    // NOLINTEND(misc-no-recursion)

    constexpr void resume() { marks_.own(); }

    constexpr auto stored(auto& keep) { return keep(marks_); }

private:
    static constexpr int seen = 1;
    static constexpr int in_progress = 2; // at the entry of a rule
    static constexpr int known = 3;       // there, plus its `emptiness`

    buffer<int> marks_; // by step
};

} // namespace unleft::detail
