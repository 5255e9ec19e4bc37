#pragma once

#include <unleft/parse/results/narrowing.hpp>

#include <cstddef>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

// Finds views that would outlive what they refer to. A parser converts values and keeps its text out of the user's
// sight, where no compiler warns of that.
namespace unleft::detail {

/// Such as `std::string_view` and `std::span`.
template <class T>
concept is_view = requires(T view) { view.remove_prefix(1); } || requires(T view) { view.subspan(1); };

/// Such as `std::string`, `std::vector` and `std::array`.
template <class T>
concept owns_elements = requires(T owner) { owner.data(); } && !is_view<T> &&
                        (!std::is_trivially_destructible_v<T> || requires { std::tuple_size<T>::value; });

/// Whether a temporary `From` converts to a `To` that refers into it. A reference is no temporary.
template <class From, class To>
struct would_dangle : std::bool_constant<is_view<To> && !std::is_reference_v<From> && owns_elements<From>> {};

template <class From, class To>
struct would_dangle<From, std::optional<To>> : would_dangle<From, To> {};
template <class From, class To>
struct would_dangle<std::optional<From>, std::optional<To>> : would_dangle<From, To> {};

template <class From, template <class...> class Variant, class... To>
    requires is_variant<Variant<To...>>
struct would_dangle<From, Variant<To...>>
    : std::bool_constant<(!std::is_same_v<From, To> && ...) &&
                         ((std::is_convertible_v<From, To> && would_dangle<From, To>::value) || ...)> {};

template <class... From, class... To>
    requires(sizeof...(From) == sizeof...(To))
struct would_dangle<std::tuple<From...>, std::tuple<To...>> : std::disjunction<would_dangle<From, To>...> {};
template <class First, class Second, class... To>
struct would_dangle<std::pair<First, Second>, std::tuple<To...>>
    : would_dangle<std::tuple<First, Second>, std::tuple<To...>> {};
template <class First, class Second, class... To>
struct would_dangle<std::pair<First, Second>, std::pair<To...>>
    : would_dangle<std::tuple<First, Second>, std::tuple<To...>> {};

// A view inside a value. C++ lists a type's template arguments, but not its members. Those of an aggregate show in what
// can initialise it.

/// How many types deep a view is looked for. A syntax tree holds itself, so the search must end somewhere.
inline constexpr int deepest_view = 8;
inline constexpr std::size_t most_members = 16; // each number up to this is tried, which takes compile time

template <class T, int Depth = deepest_view>
constexpr bool holds_view();

template <std::size_t Position>
struct any_member {
    template <class Member>
    operator Member() const; // NOLINT(*-explicit-*)
};

template <int Depth>
struct member_with_view {
    template <class Member>
        requires(holds_view<Member, Depth>())
    operator Member() const; // NOLINT(*-explicit-*)
};

/// Only a member that takes anything takes this, as `std::any` does.
struct no_member {};

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-braces"
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Wconversion"
template <class T, class Next, std::size_t... Earlier>
constexpr bool takes_after(std::index_sequence<Earlier...> /*members*/) {
    return requires { T{any_member<Earlier>{}..., Next{}}; };
}
#pragma GCC diagnostic pop

template <class T, int Depth, std::size_t... Position>
constexpr bool has_member_with_view(std::index_sequence<Position...> /*members*/) {
    return ((takes_after<T, member_with_view<Depth>>(std::make_index_sequence<Position>{}) &&
             !takes_after<T, no_member>(std::make_index_sequence<Position>{})) ||
            ...);
}

template <class T, int Depth>
inline constexpr bool has_argument_with_view = false;
template <template <class...> class Template, class... Arguments, int Depth>
inline constexpr bool has_argument_with_view<Template<Arguments...>, Depth> =
    (holds_view<std::remove_cv_t<Arguments>, Depth>() || ...);

/// Whether a value is seen to hold a view, also behind pointers and in containers.
template <class T, int Depth>
constexpr bool holds_view() {
    if constexpr (Depth == 0 || !requires { sizeof(T); })
        return false;
    else if constexpr (std::is_pointer_v<T>)
        return holds_view<std::remove_cv_t<std::remove_pointer_t<T>>, Depth - 1>();
    else if constexpr (!std::is_class_v<T> || std::is_empty_v<T>)
        return false;
    else if constexpr (is_view<T>)
        return requires(T view) { view.remove_prefix(1); }; // only text refers to the input
    else if constexpr (std::is_aggregate_v<T>)
        return has_member_with_view<T, Depth - 1>(std::make_index_sequence<most_members>{});
    else
        return has_argument_with_view<T, Depth - 1>;
}

} // namespace unleft::detail
