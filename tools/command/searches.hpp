#pragma once

#include <unleft/analysis/ll1.hpp>
#include <unleft/check/search/sampler.hpp>

#include <string>

// The wording that `ambiguity` and `compare` share.
namespace unleft::command {

/// As `unleft parse` reads it.
inline std::string sentence_text(const detail::flat_grammar& g, const detail::terminal_string& sentence) {
    detail::text_buffer out;
    for (const detail::symbol_id terminal : sentence) detail::write_next_word(out, g.name(terminal));
    return sentence.empty() ? "ε" : std::string(view(out).substr(1));
}

inline std::string extent_text(const detail::search_extent& extent) {
    std::string samples = std::to_string(extent.samples) + (extent.samples == 1 ? " sample" : " samples");
    if (extent.length == detail::none) return samples;
    return "all sentences of up to " + std::to_string(extent.length) +
           (extent.length == 1 ? " terminal" : " terminals") + (extent.samples == 0 ? "" : " and " + samples);
}

} // namespace unleft::command
