#pragma once

#include <unleft/meta/arenas.hpp>

#include <cstddef>
#include <type_traits>
#include <utility>

// Tables that a running program reads must not drag the arenas of meta/constant.hpp in with them.
// So they are copied into arrays of the exact size, one for each type of element.
namespace unleft::detail {

template <class... Arena, class Tables>
constexpr arenas<Arena...> copy_of_elements(Tables tables) {
    arenas<Arena...> copies{};
    const buffer_list<typename Arena::element...> list(tables);
    (list.buffers_of<typename Arena::element>::copy_to(static_cast<Arena&>(copies).items), ...);
    return copies;
}

template <class Tables, class... Arena>
constexpr Tables with_copies(Tables tables, const arenas<Arena...>& copies) {
    const buffer_list<typename Arena::element...> list(tables);
    (list.buffers_of<typename Arena::element>::borrow_copies(static_cast<const Arena&>(copies).items), ...);
    return tables;
}

template <class Made>
using tables_of = std::remove_cvref_t<decltype(Made::get())>;

/// `Made::get()` gives tables that borrow from a constant.
template <class Made, class Elements = elements_in<tables_of<Made>>, class Index = typename Elements::indices>
struct static_tables;

template <class Made, class... T, std::size_t... Index>
struct static_tables<Made, element_types<T...>, std::index_sequence<Index...>> {
private:
    static constexpr element_counts<sizeof...(T)> counts = count_elements<T...>(tables_of<Made>(Made::get()), true);

    // An array cannot be empty.
    static constexpr auto copies = copy_of_elements<arena<T, 1 + counts.of[Index]>...>(Made::get());

public:
    static constexpr tables_of<Made> value = with_copies(Made::get(), copies);
};

/// Precompiled tables are in such arrays already.
template <class Made, class... T, std::size_t... Index>
    requires Made::is_precompiled
struct static_tables<Made, element_types<T...>, std::index_sequence<Index...>> {
    static constexpr tables_of<Made> value = Made::get();
};

} // namespace unleft::detail
