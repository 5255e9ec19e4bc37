#pragma once

#include <command/writing/rule_shapes.hpp>
#include <unleft/notation/common/code_scanner.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace unleft::detail {

/// The lexemes of an alternative lie after its separator and before its end.
struct alternative_span {
    int separator = none;
    int end = none;
};

/// One place where a rule is defined, in lexemes.
struct definition_span {
    int head;
    int arrow;
    int body_end; // the terminator, if there is one
    int end;
};

/// The lexeme of a block of code holds only its opener. This finds where the block ends.
class code_measure : code_scanner<reader_state> {
public:
    code_measure(const scanner& text, bool is_c) {
        scan.text = text.text;
        scan.size = text.size;
        is_c_code = is_c;
    }

    int end_of(const lexeme& l) {
        if (l.kind != lexeme_kind::other || !is_one_of(scan.source(l), {"{", "[", "%{"})) return l.end;
        scan.at = l.where.offset;
        for (open_code(); is_in_code();) skip_code();
        return scan.at;
    }
};

/// Where the rules of a grammar stand in its text. It is worked out from the reader's lexemes and the places of the
/// productions, so that reading need not record it.
class rule_spans {
public:
    /// `file` has read its text to the end, without a problem.
    explicit rule_spans(const reader_state& file)
        : file_(file), lexemes_(file.scan.lexemes), definitions_(file.build.g.symbols.size),
          alternatives_(file.build.g.written) {
        const flat_grammar& g = file.build.g;
        code_measure code(file.scan, !is_antlr());
        for (lexeme& l : lexemes_) l.end = code.end_of(l);
        for (production_id id = 0; id != g.written; ++id)
            if (!g.is_bracket(g.productions[id].head)) add(id, g.productions[id]);
    }

    const std::vector<definition_span>& definitions(symbol_id rule) const { return definitions_[rule]; }
    alternative_span alternative(production_id id) const { return alternatives_[id]; }

    /// Whether a bar or a terminator ends the alternative, and not the next rule.
    bool has_end_sign(production_id id) const {
        return is(alternatives_[id].end, lexeme_kind::bar) || is_terminator(alternatives_[id].end);
    }

    int size() const { return lexemes_.size; }
    const lexeme& operator[](int index) const { return lexemes_[index]; }
    char sign(int index) const { return file_.sign_at(index); }
    std::string_view source(int index) const { return file_.scan.source((*this)[index]); }
    std::string_view text() const { return view(file_.scan.text, file_.scan.size); }

    /// From the start of one lexeme to the end of another.
    std::string source(int first, int last) const {
        return std::string(part(text(), (*this)[first].where.offset, (*this)[last].end));
    }

    /// The space and comments before a lexeme.
    std::string_view gap_before(int index) const {
        return part(text(), (*this)[index - 1].end, (*this)[index].where.offset);
    }

    /// The last lexeme that begins at or before the place.
    int index_of(place where) const {
        const lexeme* const after =
            std::ranges::upper_bound(lexemes_, where.offset, {}, [](const lexeme& l) { return l.where.offset; });
        return std::max(static_cast<int>(after - lexemes_.begin()) - 1, 0);
    }

    /// Whether the lexeme is a block of code that begins with `opener`.
    bool is_code(int index, char opener) const {
        return (*this)[index].kind == lexeme_kind::other && source(index).starts_with(opener);
    }

private:
    bool is_antlr() const { return file_.build.g.is_ordered; }
    bool is(int index, lexeme_kind kind) const { return (*this)[index].kind == kind; }
    bool is_terminator(int index) const { return sign(index) == ';' || (sign(index) == '.' && !is_antlr()); }

    void add(production_id id, const production& p) {
        int separator = index_of(p.where);
        while (!is(separator, lexeme_kind::bar) && !is(separator, lexeme_kind::arrow)) --separator;
        const int end = end_of_alternative(separator + 1);
        alternatives_[id] = {.separator = separator, .end = end};

        // A bar just after the arrow may be only layout.
        const int arrow = is(separator, lexeme_kind::arrow) ? separator : separator - 1;
        std::vector<definition_span>& known = definitions_[p.head];
        if (is(arrow, lexeme_kind::arrow) && (known.empty() || known.back().arrow != arrow))
            known.push_back({is_antlr() ? index_of(file_.build.g.symbols[p.head].where) : arrow - 1, arrow, end, end});
        known.back().body_end = end;
        known.back().end = is_terminator(end) ? end + 1 : end;
    }

    int end_of_alternative(int index) const {
        for (int depth = 0; !is(index, lexeme_kind::end); ++index) {
            depth += (contains("([{", sign(index)) ? 1 : 0) - (contains(")]}", sign(index)) ? 1 : 0);
            if (depth != 0) continue;
            const bool is_head = is(index, lexeme_kind::word) && is(index + 1, lexeme_kind::arrow);
            const bool is_declaration = is(index, lexeme_kind::directive) &&
                                        !is_one_of(source(index), {"%prec", "%empty", "%?", "%dprec", "%merge",
                                                                   "%expect", "%expect-rr", "%expect_rr"});
            if (is(index, lexeme_kind::bar) || is_terminator(index) || is_head || is_declaration) break;
        }
        return index;
    }

    const reader_state& file_;
    buffer<lexeme> lexemes_;
    numbered<std::vector<definition_span>> definitions_;
    numbered<alternative_span> alternatives_;
};

} // namespace unleft::detail
