#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/notation/antlr/antlr_scanner.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace unleft::detail {

/// The grammars that an ANTLR file imports, in their order; of `import Label = Name;` the name.
/// A fault in the text ends the list, and is left for the reader to report. For use at run time.
inline std::vector<std::string> antlr_imports(std::string_view text) {
    const std::string terminated(text.substr(0, limits::text_size));
    antlr_scanner<reader_state> file;
    file.scan.text = terminated.c_str();
    file.scan.size = length(terminated);
    for (file.scan.skip_space(); file.scan.at != file.scan.size && !file.build.g.problem && !file.has_met_rule();
         file.scan.skip_space())
        file.scan_lexeme();

    std::vector<std::string> names;
    bool is_in_import = false;
    for (int index = 0; index + 1 < file.scan.lexemes.size; ++index) {
        const lexeme& l = file.scan.lexemes[index];
        if (is_in_import && l.kind == lexeme_kind::word && file.sign_at(index + 1) != '=')
            names.emplace_back(file.text_of(l));
        is_in_import = is_in_import ? file.sign_at(index) != ';' : file.is(l, lexeme_kind::word, "import");
    }
    return names;
}

} // namespace unleft::detail
