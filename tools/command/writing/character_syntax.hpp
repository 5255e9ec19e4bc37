#pragma once

#include <command/writing/class_members.hpp>
#include <command/writing/legal_names.hpp>

#include <string>
#include <string_view>

namespace unleft::detail {

/// How a notation writes literals and sets of characters.
struct character_syntax {
    std::string (*character)(char32_t code, bool is_in_set);
    char quote;
    std::string_view inverted_opener;

    std::string literal(std::string_view text) const {
        std::string written(1, quote);
        while (!text.empty()) written += character(take_character(text), false);
        return written + quote;
    }

    std::string set(const class_members& members) const {
        if (members.ranges.empty()) return ".";
        std::string written(members.is_inverted ? inverted_opener : "[");
        for (const auto& [first, last] : members.ranges)
            written += character(first, true) + (first == last ? "" : '-' + character(last, true));
        return written + ']';
    }
};

} // namespace unleft::detail
