#pragma once

#include <unleft/lex/token.hpp>
#include <unleft/support/name_table.hpp>

#include <string_view>
#include <type_traits>

// From the kinds of the user's own lexer to a parser's, in constant time.
namespace unleft::detail {

template <class Kind>
concept numeric_kind = (std::is_enum_v<Kind> || std::is_integral_v<Kind>) && sizeof(Kind) <= sizeof(long long);

/// Text that the parser does not own, so that a view of it stays valid when the parser is copied.
template <class Kind>
concept text_kind = std::is_same_v<Kind, const char*> || std::is_same_v<Kind, std::string_view>;

/// For a few tokens, or kinds of other types: they are compared one by one.
struct no_kind_table {};

/// A hash table for `Count` keys. It lies in a `constexpr` parser, which cannot own the memory of a `sequence_table`.
/// `Key` is `long long` or `std::string_view`.
template <class Key, int Count>
class kind_table {
public:
    /// Of equal keys, the first stays.
    constexpr void add(Key key, token_kind kind) {
        entry& place = entries_[slot_of(key)];
        if (place.kind == end_token) place = {key, kind};
    }

    /// `end_token` if the key is not there.
    constexpr token_kind find(Key key) const { return entries_[slot_of(key)].kind; }

private:
    static constexpr unsigned size = 4U << static_cast<unsigned>(31 - __builtin_clz(Count));

    struct entry {
        Key key;
        token_kind kind;
    };

    /// Numbers are mostly consecutive, and so need no mixing.
    constexpr unsigned slot_of(Key key) const {
        unsigned slot = 0;
        if constexpr (std::is_integral_v<Key>)
            slot = static_cast<unsigned>(key) % size;
        else
            slot = name_table::hash(key.data(), length(key)) % size;
        while (entries_[slot].key != key && entries_[slot].kind != end_token) slot = (slot + 1) % size;
        return slot;
    }

    entry entries_[size] = {};
};

} // namespace unleft::detail
