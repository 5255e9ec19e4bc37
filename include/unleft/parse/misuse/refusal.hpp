#pragma once

#include <unleft/lex/text_token.hpp>
#include <unleft/meta/compile_errors.hpp>
#include <unleft/parse/misuse/checks.hpp>
#include <unleft/parse/results/recovered.hpp>
#include <unleft/parse/results/result.hpp>
#include <unleft/parse/results/tree.hpp>

#include <type_traits>
#include <utility>
#include <vector>

// Raises a parser's compile error where the compiler's trace of it is short.
//
// A trace spells out the arguments of each template on the way to the error, and those of a parser hold all its
// options. So no error is raised inside `parser` or one of its calls. They only find it, and it is raised at the user's
// line.
namespace unleft::detail {

// For the overload of `parser` that returns a `refused_parser`. clang instantiates a `constexpr` function at once,
// which would put it into the trace. g++ waits, and would complain of a call that is not `constexpr`.
#ifdef __clang__
#define UNLEFT_DETAIL_REFUSING
#else
#define UNLEFT_DETAIL_REFUSING constexpr
#endif

/// Its instantiation is the error. It takes the calls of a parser, so that they add no more.
template <class Error, class T>
struct refused_parser : Error {
    static constexpr bool is_predictive = true;
    static constexpr std::string_view warnings() { return {}; }

    // NOLINTBEGIN(*-macro-*)
#define UNLEFT_DETAIL_REFUSED_CALL(name, type, value)                                                                  \
    template <class = void>                                                                                            \
    type name(const auto&... /*arguments*/) {                                                                          \
        return value;                                                                                                  \
    }                                                                                                                  \
    template <fixed_string>                                                                                            \
    type name(const auto&... /*arguments*/) {                                                                          \
        return value;                                                                                                  \
    }
    // NOLINTEND(*-macro-*)
    UNLEFT_DETAIL_REFUSED_CALL(parse, static constexpr result<T>, parse_error{})
    UNLEFT_DETAIL_REFUSED_CALL(parse_prefix, static constexpr result<T>, parse_error{})
    UNLEFT_DETAIL_REFUSED_CALL(parse_tokens, static constexpr result<T>, parse_error{})
    UNLEFT_DETAIL_REFUSED_CALL(tree, static constexpr result<unleft::tree>, parse_error{})
    UNLEFT_DETAIL_REFUSED_CALL(recover, static auto, recovered<T>{})
    UNLEFT_DETAIL_REFUSED_CALL(recover_tree, static auto, recovered<unleft::tree>{})
    UNLEFT_DETAIL_REFUSED_CALL(tree_tokens, static constexpr result<unleft::tree>, parse_error{})
    UNLEFT_DETAIL_REFUSED_CALL(recover_tokens, static auto, recovered<T>{})
    UNLEFT_DETAIL_REFUSED_CALL(recover_tree_tokens, static auto, recovered<unleft::tree>{})
    UNLEFT_DETAIL_REFUSED_CALL(tokens, static constexpr auto, (std::vector<std::conditional_t<true, text_token, T>>{}))
    UNLEFT_DETAIL_REFUSED_CALL(token_of, static constexpr text_token, text_token{})
    UNLEFT_DETAIL_REFUSED_CALL(error_token, static constexpr text_token, text_token{})
#undef UNLEFT_DETAIL_REFUSED_CALL
};

/// What a `trial` tries, without the rest, which would only lengthen the trace.
template <class Callable = void, class... ArgumentLists>
struct attempt {};

template <class Finding>
auto attempt_for(Finding*) -> attempt<>;
template <class Key, class Callable, class T, class Fewer, class All>
auto attempt_for(trial<Key, Callable, T, Fewer, All>*)
    -> std::conditional_t<std::is_same_v<Fewer, All>, attempt<Callable, All>, attempt<Callable, Fewer, All>>;

template <class Callable>
constexpr void try_call(attempt<Callable> /*nothing*/) {}

/// Instantiates the body of an action, with the first list of arguments that it takes.
template <class Callable, class... Arguments, class... Others>
constexpr auto try_call(attempt<Callable, value_list<Arguments...>, Others...> /*attempt*/) {
    if constexpr (requires { std::declval<const Callable&>()(std::declval<Arguments>()...); }) {
        // If the return type is declared, the body is not instantiated until a constant expression names the call.
        static_cast<void>([](const Callable& action, Arguments&&... arguments) {
            static_assert(true || (static_cast<void>(action(std::forward<Arguments>(arguments)...)),
                                   true)); // NOLINT(*-simplify-boolean-expr)
        });
    } else {
        detail::try_call(attempt<Callable, Others...>{});
    }
}

template <class Findings>
inline constexpr bool needs_trials = false;
template <class... Findings>
inline constexpr bool needs_trials<findings<Findings...>> =
    findings<Findings...>::first == none && !all_of<!is_trial<Findings>...>;

// `call_check` is the type of a call's last parameter, whose default is `{}`. It makes the trials, and then raises the
// first error.
#ifdef __clang__
// clang names neither the parser nor an alias's arguments while it works on a signature, and comes to the body later.

template <class Findings, bool = needs_trials<Findings>>
struct trials {
    template <class>
    using made = void;
};

template <class... Findings>
struct trials<findings<Findings...>, true> {
    template <class Later>
    using made = std::void_t<decltype(detail::try_call(
        detail::attempt_for(static_cast<std::conditional_t<true, Findings, Later>*>(nullptr))))...>;
};

template <class Findings>
using call_check = value_list<typename trials<Findings>::template made<void>, checked<error_among<Findings>>>;
#else
// g++ names no caller while it works on a default argument. The work is done in the `noexcept` of constructors: the
// aggregates that derive from them name the whole parser, but their own instantiation has ended by then.

template <class Error>
struct raising {
    constexpr raising() noexcept(sizeof(Error) != 0) {}
};

template <class Findings>
struct raising_first : raising<error_among<Findings>> {};

template <std::size_t Index, class Attempt>
struct trying {
    constexpr trying() noexcept(noexcept(detail::try_call(Attempt{}))) {}
};

template <class... Parts>
struct all_parts : Parts... {};

template <class... Findings, std::size_t... Index>
auto trials_in(std::index_sequence<Index...>)
    -> all_parts<trying<Index, decltype(detail::attempt_for(static_cast<Findings*>(nullptr)))>...>;

template <class Findings, bool = needs_trials<Findings>>
struct trials {};

template <class... Findings>
struct trials<findings<Findings...>, true> : decltype(trials_in<Findings...>(std::index_sequence_for<Findings...>{})) {
};

template <class Findings>
struct call_check {
    template <class Later = Findings>
    constexpr call_check(trials<Later> /*first*/ = {}, raising_first<Later> /*then*/ = {}) {}
};
#endif

} // namespace unleft::detail
