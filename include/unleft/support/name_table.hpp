#pragma once

#include <unleft/support/sequence_table.hpp>
#include <unleft/support/text.hpp>

#include <string_view>

namespace unleft::detail {

using name_id = int;

/// Gives each distinct string a small number.
class name_table : public sequence_table<char> {
public:
    using sequence_table::intern;

    constexpr slice<char> characters(name_id name) const {
        return {.data = numbers_.data + starts_.data[name], .size = starts_.data[name + 1] - starts_.data[name]};
    }
    constexpr std::string_view operator[](name_id name) const {
        return view(numbers_.data + starts_.data[name], starts_.data[name + 1] - starts_.data[name]);
    }

    /// The name's number, or `none`.
    constexpr name_id find(std::string_view text) const { return sequence_table::find(text.data(), length(text)); }

    constexpr name_id intern(std::string_view text) { return intern(slice<char>{text.data(), length(text)}); }
};

} // namespace unleft::detail
