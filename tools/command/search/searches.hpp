#pragma once

#include <command/reading/grammar_file.hpp>

#include <command/search/sampler.hpp>
#include <unleft/analysis/disjoint_terminals.hpp>
#include <unleft/analysis/ll1.hpp>
#include <unleft/rewrite/levels/precedence_levels.hpp>

#include <string>

// What `ambiguity` and `compare` share.
namespace unleft::command {

/// The file's grammar with terminals that overlap neither each other nor those of `other`. An operator that is spelled
/// out has no precedence, so then the levels come first. Throws `bad_input`.
inline detail::flat_grammar searched_grammar(const grammar_file& file, const detail::flat_grammar* other = nullptr) {
    const auto disjoint = [&](const detail::flat_grammar& g) {
        auto job = finished(other != nullptr ? detail::disjoint_terminals(g, *other) : detail::disjoint_terminals(g));
        file.text.refuse_if(job.grammar().problem);
        return std::move(job.grammar());
    };
    detail::flat_grammar g = disjoint(file.grammar);
    for (detail::symbol_id symbol = 0; symbol != file.grammar.symbols.size; ++symbol)
        if (file.grammar.symbols[symbol].level != 0 && g.is_rule(symbol))
            return disjoint(written_anew(with_precedence_levels(file.grammar, detail::declared_levels_only())));
    return g;
}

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
