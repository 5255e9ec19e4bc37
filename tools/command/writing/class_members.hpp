#pragma once

#include <utility>
#include <vector>

namespace unleft::detail {

/// The characters of a class, or else those that it lacks.
struct class_members {
    std::vector<std::pair<char32_t, char32_t>> ranges;
    bool is_inverted = false;
};

} // namespace unleft::detail
