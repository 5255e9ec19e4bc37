#pragma once

#include <unleft/lex/rules/token_compiler.hpp>
#include <unleft/lex/rules/tokenizer.hpp>
#include <unleft/meta/compile_errors.hpp>
#include <unleft/meta/sources.hpp>
#include <unleft/meta/static_tables.hpp>
#include <unleft/support/fixed_string.hpp>
#include <unleft/support/pool.hpp>

#include <cstddef>
#include <string_view>

namespace unleft {
namespace detail {

/// The program that the `token_compiler` of `Task` makes, or its problem. `Task::text` is the grammar's.
template <class Task>
struct compiled_tokens {
    static constexpr std::string_view text = Task::text;
    static constexpr const diagnostic& problem = problem_of<Task>();
    static constexpr bool is_precompiled = requires { Task::is_precompiled; };

    static constexpr const token_program& get() { return outcome<Task>.result(); }

    /// The copy that a running program reads.
    static constexpr const token_program& tables() { return static_tables<compiled_tokens>::value; }

    /// Where to take a `Runner` of the program from.
    template <class Runner>
    static constexpr pool<Runner>* pool_of() {
        if (__builtin_is_constant_evaluated()) return nullptr;
        return pool<Runner>::template shared<Task>();
    }
};

template <fixed_string Pattern>
struct lone_pattern_task {
    static constexpr std::string_view text{};
    static constexpr own_token only{.pattern = Pattern.view(), .matcher = none};

    static constexpr auto start() {
        return token_compiler(given_up<fault::no_fault>, text, {}, {.own = {.data = &only, .size = 1}});
    }
};

/// A parser puts the pattern into its one automaton, and never calls this.
template <fixed_string Pattern>
struct regex_matcher {
    static constexpr std::string_view pattern = Pattern.view();

    /// The length of the longest match at the start of the text. It is 0 if the automaton grows past its limit.
    constexpr std::size_t operator()([[maybe_unused]] std::string_view text) const {
        using program = compiled_tokens<lone_pattern_task<Pattern>>;
        if constexpr (has_failed<program>) {
            return sizeof(fail_on<program>);
        } else {
            using runner = std::conditional_t<sizeof(program) != 0, longest_match<>, void>;
            const typename pool<runner>::lease matches(program::template pool_of<runner>(), program::tables());
            matches->begin(text);
            return text.empty() ? 0 : matches->at(0, default_mode).end;
        }
    }
};

template <class Matcher>
inline constexpr bool is_pattern = false;
template <fixed_string Pattern>
inline constexpr bool is_pattern<regex_matcher<Pattern>> = true;

/// In place of a matcher, for a terminal that the grammar's own rules match. Like a pattern's, its value is its text.
struct by_token_rule {
    std::size_t operator()(std::string_view text) const;
};

} // namespace detail

/// A regular expression, for `token` and `skip`. Its value is the text. docs/reference/token-rules.md has the syntax.
///
///     token<"number">(pattern<"[0-9]+">)
template <fixed_string Pattern>
inline constexpr detail::regex_matcher<Pattern> pattern{};

} // namespace unleft
