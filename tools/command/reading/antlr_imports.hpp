#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/notation/antlr/antlr_scanner.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace unleft::detail {

struct antlr_references {
    std::vector<std::string> imports; // in their order; of `import Label = Name;` the name
    std::string vocabulary;           // the lexer grammar that `tokenVocab` names
};

/// The other grammars that an ANTLR file needs.
/// A fault in the text ends the search, and is left for the reader to report. For use at run time.
inline antlr_references references_in(std::string_view text) {
    const std::string terminated(text.substr(0, limits::text_size));
    antlr_scanner<reader_state> file;
    file.scan.text = terminated.c_str();
    file.scan.size = length(terminated);
    for (file.scan.skip_space(); file.scan.at != file.scan.size && !file.build.g.problem && !file.has_met_rule();
         file.scan.skip_space())
        file.scan_lexeme();

    antlr_references found;
    bool is_in_import = false;
    for (int index = 0; index + 1 < file.scan.lexemes.size; ++index) {
        const lexeme& l = file.scan.lexemes[index];
        if (is_in_import && l.kind == lexeme_kind::word && file.sign_at(index + 1) != '=')
            found.imports.emplace_back(file.text_of(l));
        if (found.vocabulary.empty()) found.vocabulary = file.option_at(index, "tokenVocab");
        is_in_import = is_in_import ? file.sign_at(index) != ';' : file.is(l, lexeme_kind::word, "import");
    }
    return found;
}

/// Whether a line begins with `lexer grammar`, as it does once the user has appended one.
inline bool has_lexer_grammar(std::string_view text) {
    for (std::size_t at = 0; (at = text.find("lexer grammar ", at)) != std::string_view::npos; ++at)
        if (const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
            before == std::string_view::npos || contains("\r\n", text[before]))
            return true;
    return false;
}

} // namespace unleft::detail
