#pragma once

#include <command/writing/file_editor.hpp>
#include <unleft/notation/common/words.hpp>

namespace unleft::detail {

/// Writes changed rules into an EBNF file, in the dialect that the file shows.
class ebnf_editor final : public file_editor {
public:
    ebnf_editor(const reader_state& file, const flat_grammar& result, const writing_options& options)
        : file_editor(file, result, options.folds()) {
        bool has_suffixes = false;
        bool has_brackets = false;
        for (int index = 0; index != spans.size(); ++index) {
            const bool is_word = spans[index].kind == lexeme_kind::word;
            if (is_word && is_empty_sign(spans.source(index)) && !file.build.is_defined(spans[index].name))
                syntax.empty = spans.source(index);
            if (is_word && spans.source(index).starts_with('`')) name_quote = "`";
            if (spans.sign(index) == ',' && !is_count(index - 2)) syntax.between = ", ";
            if (is_word && contains(spans.source(index), ' ') && !spans.source(index).starts_with('<'))
                syntax.between = ", ";
            has_suffixes = has_suffixes || contains("?*+", spans.sign(index));
            has_brackets = has_brackets || spans.sign(index) == '[' || (spans.sign(index) == '{' && !is_count(index)) ||
                           (spans[index].kind == lexeme_kind::arrow && spans.source(index) == "=");
        }
        syntax.has_suffixes = has_suffixes || !has_brackets;
        syntax.has_prec = !before.levels.empty();
        syntax.no_prec = "ε";
        // Few dialects have a sign for empty.
        syntax.avoids_empty = syntax.empty.empty() && !syntax.has_prec;
        if (syntax.empty.empty()) syntax.empty = "\"\"";
    }

private:
    /// Whether the lexeme is the brace of `x{2,4}`.
    bool is_count(int index) const {
        return index > 0 && spans.sign(index) == '{' && spans.gap_before(index).empty() &&
               is_digit(static_cast<unsigned char>(spans.source(index + 1).front()));
    }
};

/// Writes changed rules into a file of llama.cpp. Its names have no `_`, and a line break ends a rule unless it
/// follows a bar.
class gbnf_editor final : public file_editor {
public:
    gbnf_editor(const reader_state& file, const flat_grammar& result, const writing_options& options)
        : file_editor(file, result, options.folds(), '-') {
        syntax.empty = "\"\"";
        bars_end_lines = true;
    }
};

} // namespace unleft::detail
