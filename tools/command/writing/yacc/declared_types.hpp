#pragma once

#include <command/writing/rule_spans.hpp>
#include <command/writing/text_edits.hpp>

#include <map>
#include <string_view>

namespace unleft::detail {

/// For each name after a `%type` or an `%nterm`, its type as in `<node>`, with any comment beside that.
inline std::map<std::string_view, std::string_view> declared_types(const rule_spans& spans) {
    std::map<std::string_view, std::string_view> types;
    std::string_view directive;
    std::string_view type;
    for (int index = 0; index != spans.size(); ++index) {
        if (spans[index].kind == lexeme_kind::arrow) directive = {};
        if (spans[index].kind == lexeme_kind::directive) {
            directive = spans.source(index);
            type = {};
        } else if (directive == "%type" || directive == "%nterm") {
            const std::string_view gap = spans.gap_before(index);
            if (contains(gap, '<')) type = trimmed_text(gap);
            if (!type.empty()) types.emplace(spans.source(index), type);
        }
    }
    return types;
}

} // namespace unleft::detail
