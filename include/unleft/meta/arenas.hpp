#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/stored_types.hpp>

#include <cassert>
#include <type_traits>
#include <utility>

// Memory from `new` cannot outlive a constant expression. So buffers are moved into *arenas*, which are arrays in a
// constant, one for each type of element. A copy of their owner then borrows them from there.
namespace unleft::detail {

/// Both compilers store only the elements that are set, so an arena can be large unless the program refers to it.
/// clang refuses an array with more elements than it allows steps.
template <class T, int Capacity = 1'000'000>
struct arena {
    using element = T;
    T items[Capacity];
};

/// More than any job has of one type.
inline constexpr int most_buffers = 256;

/// In place of an arena, for buffers that live in blocks.
template <class T>
struct block_arena {
    using element = T;
    block<T> items[most_buffers];
};

template <class... Arenas>
struct arenas : Arenas... {};

template <class T>
using roomy_arena = std::conditional_t<lives_in_blocks<T>, block_arena<T>, arena<T>>;

/// The buffers of one type in some object. The work is done here, so that it is compiled once for all such objects.
template <class T>
class buffers_of {
public:
    constexpr void take(buffer<T>& elements) {
        assert(count_ != most_buffers);
        found_[count_++] = &elements;
    }

    /// A buffer that is no owner is in an earlier constant.
    constexpr void move_into(T* arena_items) const {
        for (int index = 0, used = 0; index != count_; ++index) {
            buffer<T>& elements = *found_[index];
            if (!elements.is_owner()) continue;
            copy_elements(arena_items + used, elements.data, elements.size);
            elements.become_offset(used);
            used += elements.size;
        }
    }

    constexpr void move_into(block<T>* blocks) const {
        for (int index = 0, used = 0; index != count_; ++index) {
            if (!found_[index]->is_owner()) continue;
            blocks[used] = found_[index]->whole_block();
            found_[index]->become_offset(used++);
        }
    }

    template <class Item>
    constexpr void borrow(const Item* items) const {
        for (int index = 0; index != count_; ++index) found_[index]->resolve_offset(items);
    }

    /// The number of elements: `all` of them, or those in this stage's arenas and in the block arenas of earlier
    /// stages.
    constexpr int size(bool all) const {
        int total = 0;
        for (int index = 0; index != count_; ++index)
            if (found_[index]->size != 0 && (all || found_[index]->is_offset_or_in_block()))
                total += found_[index]->size;
        return total;
    }

    /// Moves what `size(false)` counts into a smaller arena.
    template <class Item>
    constexpr void refit(const Item* roomy_items, T* fitted_items) const {
        for (int index = 0, used = 0; index != count_; ++index) {
            if (!found_[index]->is_offset_or_in_block()) continue;
            buffer<T> copy = *found_[index]; // for g++, an object that has ever pointed to a temporary is no constant
            copy.resolve_offset(roomy_items);
            copy_elements(fitted_items + used, copy.data, copy.size);
            found_[index]->become_offset(used);
            used += copy.size;
        }
    }

    /// Copies all elements, one buffer after the other.
    constexpr void copy_to(T* items) const {
        for (int index = 0; index != count_; items += found_[index++]->size)
            copy_elements(items, found_[index]->data, found_[index]->size);
    }

    constexpr void borrow_copies(const T* items) const {
        for (int index = 0; index != count_; items += found_[index++]->size) found_[index]->borrow(items);
    }

private:
    buffer<T>* found_[most_buffers] = {};
    int count_ = 0;
};

/// All the buffers of an object. Everything here works on such a list, so that each `stored` is compiled for one walk.
template <class... T>
struct buffer_list : buffer_walk<buffer_list<T...>>, buffers_of<T>... {
    using buffers_of<T>::take...;

    template <class Owner>
    constexpr explicit buffer_list(Owner& owner) {
        owner.stored(*this);
    }
};

/// How many elements of each type an object has.
template <int Types>
struct element_counts {
    int of[static_cast<unsigned>(Types)];
    int total;
};

/// See `buffers_of::size`.
template <class... T, class Owner>
constexpr element_counts<sizeof...(T)> count_elements(Owner&& owner, bool all) {
    const buffer_list<T...> list(owner);
    element_counts<sizeof...(T)> counts{{list.buffers_of<T>::size(all)...}, 0};
    for (const int count : counts.of) counts.total += count;
    return counts;
}

} // namespace unleft::detail
