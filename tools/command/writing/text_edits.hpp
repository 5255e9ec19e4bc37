#pragma once

#include <unleft/support/buffer.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>

namespace unleft::detail {

inline std::string_view trimmed_text(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

/// Changes to a text, by offsets into it as it was. Their ranges must not overlap.
class text_edits {
public:
    /// Several texts for one range follow each other.
    void replace(int begin, int end, std::string_view text) { edits_[{begin, end}] += text; }
    void insert(int at, std::string_view text) { replace(at, at, text); }

    /// The part of `text` from `begin` to `end`, which holds all the changes.
    std::string applied_to(std::string_view text, int begin, int end) const {
        std::string result;
        for (const auto& [range, replacement] : edits_) {
            result.append(part(text, begin, range.first)).append(replacement);
            begin = range.second;
        }
        return result.append(part(text, begin, end));
    }

private:
    std::map<std::pair<int, int>, std::string> edits_;
};

} // namespace unleft::detail
