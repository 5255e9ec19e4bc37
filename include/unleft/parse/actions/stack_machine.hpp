#pragma once

#include <unleft/parse/actions/action_runner.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

// The stacks of values, and a reduction on them. No template here has the parser as an argument: see `semantic_rule`.
namespace unleft::detail {

/// Keeps `std::vector<bool>` away.
template <class T>
struct boxed {
    T value;
};

/// The values of one type.
template <class T>
class typed_stack {
public:
    constexpr std::size_t size() const { return values_.size(); }
    constexpr T&& at(std::size_t index) { return std::move(values_[index].value); }
    constexpr T& top() { return values_.back().value; }
    constexpr void push(T&& value) { values_.push_back({std::move(value)}); }
    constexpr void drop() { values_.pop_back(); }

private:
    std::vector<boxed<T>> values_;
};

/// A buffer takes far less time to compile than a vector.
template <class T>
    requires(std::is_scalar_v<T> && std::is_same_v<T, std::remove_cv_t<T>>) || std::is_same_v<T, std::string_view>
class typed_stack<T> {
public:
    constexpr std::size_t size() const { return static_cast<std::size_t>(values_.size); }
    constexpr T&& at(std::size_t index) { return static_cast<T&&>(values_.data[index]); }
    constexpr T& top() { return values_.data[values_.size - 1]; }
    constexpr void push(T&& value) { values_.push(value); }
    constexpr void drop() { --values_.size; }

private:
    buffer<T> values_;
};

/// Where the value of a child is: from 1, in the stack of its type and among the symbols of its production.
template <class T, int FromTop, int FromEnd>
struct child_at {};

/// A handle for an action with state, which the parser holds.
struct any_action {};

template <class Action>
struct action_handle : any_action {
    const Action* action = nullptr;
};

/// There is one stack for each type, so no value needs a tag or an allocation.
///
/// Skipped children come out of order, and only then must it keep each symbol's place in its stack.
template <class State, bool KeepsPlaces, class... Types>
struct stack_machine : typed_stack<Types>... {
    semantic_rule_runner<State>& runner;
    const any_action* const* actions = nullptr; // by option
    buffer<std::size_t> places; // for each symbol that waits for its parent, where its value is in its stack

    constexpr explicit stack_machine(semantic_rule_runner<State>& given) : runner(given) {}

    template <class T>
    constexpr typed_stack<T>& stack() {
        return *this;
    }

    /// The value of the latest symbol, which has its entry in `places` already.
    template <class T>
    constexpr void push(std::type_identity_t<T>&& value) {
        if constexpr (KeepsPlaces) places.back() = stack<T>().size();
        stack<T>().push(std::move(value));
    }

    /// `Option` is that of an action with state, or else `none`.
    template <class SemanticRule, int Option, class Head, int ChildCount, class... Children>
    struct reduction;

    template <class SemanticRule, int Option, class Head, int ChildCount, class... T, int... FromTop, int... FromEnd>
    struct reduction<SemanticRule, Option, Head, ChildCount, child_at<T, FromTop, FromEnd>...> {
        /// A simple value takes the place of the first child's, if that has the same type.
        static constexpr bool overwrites =
            first_true({std::is_same_v<T, Head>...}) == 0 && std::is_trivially_copy_assignable_v<Head> && !KeepsPlaces;

        static constexpr bool run(stack_machine& m, source_range range) {
            slot<Head> out;
            if (!m.runner.run(typename SemanticRule::how{}, m.template action<typename SemanticRule::action, Option>(),
                              range, out,
                              m.template stack<T>().at(KeepsPlaces ? m.places[m.places.size - FromEnd]
                                                                   : m.template stack<T>().size() - FromTop)...))
                return false;
            [[maybe_unused]] bool is_kept = overwrites;
            [[maybe_unused]] const bool each[] = {
                false, (is_kept ? void() : m.template stack<T>().drop(), is_kept = false)...};
            if constexpr (KeepsPlaces) {
                m.places.size -= ChildCount;
                m.places.push(0);
            }
            if constexpr (overwrites)
                m.template stack<Head>().top() = out.take();
            else if constexpr (!std::is_void_v<Head>)
                m.template push<Head>(out.take());
            return true;
        }
    };

    // Not a null pointer: g++ cannot compare one with a function in a constant under `-fsanitize=undefined`.
    static constexpr bool leave_as_it_is(stack_machine& /*machine*/, source_range /*range*/) { return true; }

private:
    template <class Action, int Option>
    UNLEFT_DETAIL_INLINE constexpr decltype(auto) action() const {
        if constexpr (Option == none)
            return Action{};
        else
            return *static_cast<const action_handle<Action>&>(*actions[Option]).action;
    }
};

template <class Option>
concept has_state = Option::kind == option_kind::action && !stateless_action<decltype(Option::action)>;

template <std::size_t Index, class Option>
struct handle_for {
    static constexpr const any_action* point_to(const Option& /*option*/) { return nullptr; }
};

template <std::size_t Index, has_state Option>
struct handle_for<Index, Option> {
    action_handle<decltype(Option::action)> handle;

    constexpr const any_action* point_to(const Option& option) {
        handle.action = __builtin_addressof(option.action);
        return &handle;
    }
};

/// The handles of a parser's actions. It is called with all the options.
template <class Indices, class... Options>
struct action_handles;

template <std::size_t... Index, class... Options>
struct action_handles<std::index_sequence<Index...>, Options...> : handle_for<Index, Options>... {
    const any_action* by_option[sizeof...(Options)] = {};

    constexpr void operator()(const Options&... options) {
        [[maybe_unused]] const any_action* const each[] = {
            (by_option[Index] = handle_for<Index, Options>::point_to(options))...};
    }
};

struct no_handles {};

template <class... Options>
auto handles_for(const option_list<Options...>*)
    -> std::conditional_t<all_of<!has_state<Options>...>, no_handles,
                          action_handles<std::index_sequence_for<Options...>, Options...>>;

} // namespace unleft::detail
