#pragma once

#include <unleft/lex/token.hpp>
#include <unleft/support/text.hpp>

#include <string_view>

// The words in which errors speak of a grammar's symbols.
//
// Here and in parse/recovery, the parameter `OnUse` only makes code a template, so that it is compiled on use.
namespace unleft::detail {

/// A view of numbered texts. Those beyond the last are empty.
struct text_list {
    const int* begins = nullptr; // and one more
    const char* characters = nullptr;
    int size = 0;

    constexpr std::string_view operator[](int index) const {
        return index < size ? view(characters + begins[index], begins[index + 1] - begins[index]) : "";
    }
};

struct wording {
    text_list spellings;          // by kind, for the tokens that have only one
    text_list labels;             // by symbol
    token_kind error_kind = none; // of yacc's `error`
    slice<int> is_helper{};       // by symbol, if a rewrite has added rules
};

inline constexpr wording no_wording{};

/// Holds the texts of a `wording`: first the spellings, then the labels.
struct wording_table {
    buffer<int> begins;
    text_buffer characters;
    int kinds = 0;
    buffer<int> is_helper;

    constexpr void add(std::string_view text) {
        if (begins.empty()) begins.push(0);
        begins.push((characters << text).size);
    }

    constexpr wording with_error(token_kind error_kind) const {
        return {.spellings = {begins.data, characters.data, kinds},
                .labels = {begins.data + kinds, characters.data, begins.size - 1 - kinds},
                .error_kind = error_kind,
                .is_helper = is_helper.all()};
    }

    constexpr auto stored(auto& keep) { return keep(begins, characters, is_helper); }
};

} // namespace unleft::detail
