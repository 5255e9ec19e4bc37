#pragma once

#include <compare>
#include <cstddef>
#include <vector> // for the iterator's tag: <iterator> costs more

namespace unleft::detail {

/// Goes through the children of a tree's node, which it gives by value.
template <class Node>
class child_iterator {
public:
    using iterator_category = std::random_access_iterator_tag;
    using value_type = Node;
    using difference_type = std::ptrdiff_t;
    using reference = Node;

    struct pointer {
        Node child;
        constexpr const Node* operator->() const { return &child; }
    };

    constexpr child_iterator() : parent_(nullptr, 0) {}
    constexpr child_iterator(Node parent, difference_type index) : parent_(parent), index_(index) {}

    constexpr Node operator[](difference_type step) const { return parent_[static_cast<std::size_t>(index_ + step)]; }
    constexpr Node operator*() const { return (*this)[0]; }
    constexpr pointer operator->() const { return {**this}; }

    constexpr child_iterator& operator+=(difference_type step) {
        index_ += step;
        return *this;
    }
    constexpr child_iterator& operator-=(difference_type step) { return *this += -step; }
    constexpr child_iterator& operator++() { return *this += 1; }
    constexpr child_iterator& operator--() { return *this -= 1; }
    constexpr child_iterator operator++(int) { return {parent_, index_++}; }
    constexpr child_iterator operator--(int) { return {parent_, index_--}; }

    friend constexpr child_iterator operator+(child_iterator at, difference_type step) { return at += step; }
    friend constexpr child_iterator operator+(difference_type step, child_iterator at) { return at += step; }
    friend constexpr child_iterator operator-(child_iterator at, difference_type step) { return at -= step; }

    constexpr difference_type operator-(const child_iterator& other) const { return index_ - other.index_; }
    constexpr bool operator==(const child_iterator& other) const { return index_ == other.index_; }
    constexpr std::strong_ordering operator<=>(const child_iterator& other) const { return index_ <=> other.index_; }

private:
    Node parent_;
    difference_type index_ = 0;
};

} // namespace unleft::detail
