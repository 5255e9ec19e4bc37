#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/common/words.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/job.hpp>

#include <string_view>

namespace unleft::detail {

enum class lexeme_kind : unsigned char {
    word,
    quoted,
    punctuation,
    arrow, // whatever stands between a head and its alternatives
    bar,
    directive, // `%name`
    count,     // the `3 *` of ISO 14977
    pattern,   // what stands between the slashes of `%pattern` or `%skip`
    other,     // something that only one notation has, such as a block of code
    end,
};

/// A token of a grammar's text.
struct lexeme {
    lexeme_kind kind;
    name_id name; // its text, without quotes and escapes
    place where;
    int end;
};

/// Cuts text into lexemes. It knows the pieces that notations share; each reader says which comes when.
/// The text must be followed by a null character.
struct scanner {
    const char* text = nullptr;
    int size = 0;
    int at = 0;
    int line = 1;
    buffer<lexeme> lexemes;

    /// Work in this step beyond the reader's usual cost for each byte or lexeme, in the units of `next_cost`.
    /// A costly construct adds to it, and the step ends that much sooner: see reader_job.hpp.
    long long surcharge = 0;

    constexpr place here() const { return {.offset = at, .line = line}; }
    constexpr std::string_view rest() const { return view(text + at, size - at); }
    constexpr std::string_view source(const lexeme& l) const {
        return view(text + l.where.offset, l.end - l.where.offset);
    }
    constexpr bool looking_at(std::string_view expected) const { return rest().starts_with(expected); }

    /// The next character; its code is 0 at the end, and for bytes that are not UTF-8.
    constexpr character peek() const {
        const character next = at == size ? character{.code = 0, .size = 0} : first_character(rest());
        return next.size == 0 ? character{.code = 0, .size = 0} : next;
    }

    /// Whether nothing but space lies before the scanner on its line.
    constexpr bool starts_line() const {
        return lexemes.size == 0 || lexemes.data[lexemes.size - 1].where.line != line;
    }

    /// Adds the lexeme that began at `from` and ends here.
    constexpr void emit(lexeme_kind kind, name_id name, place from) { lexemes.push({kind, name, from, at}); }

    /// Adds the next `bytes` as a lexeme that is named by its text.
    constexpr void take(flat_grammar& g, lexeme_kind kind, int bytes) {
        at += bytes;
        emit(kind, g.names.intern(view(text + at - bytes, bytes)), {.offset = at - bytes, .line = line});
    }

    /// Adds the next byte as punctuation without a name.
    constexpr void take_sign() { lexemes.push({lexeme_kind::punctuation, none, {at, line}, ++at}); }

    /// Adds LaTeX's `\epsilon` as the word ε. Returns false if no such sign is next.
    constexpr bool take_latex_sign(flat_grammar& g) {
        const latex_sign sign(rest());
        if (sign.size == 0) return false;
        at += sign.size;
        emit(lexeme_kind::word, g.names.intern(sign.meaning), {.offset = at - sign.size, .line = line});
        return true;
    }

    /// Like `take`, but any run of spaces counts as one.
    constexpr void take_phrase(flat_grammar& g, lexeme_kind kind, int bytes) {
        const place from = here();
        surcharge += costs::phrase + (costs::byte_of_phrase * bytes);
        text_buffer name;
        for (const int end = at + bytes; at < end;) {
            const int before = at;
            skip_space();
            if (at != before) name << ' ';
            if (!at_text()) return refuse_character(g);
            const int run = smaller(word_length(rest()), end - at);
            const int piece = run == 0 ? peek().size : run;
            name << view(text + at, piece);
            at += piece;
        }
        emit(kind, g.names.intern(view(name)), from);
    }

    /// Where the spaces that begin at `from` end, on the same line.
    constexpr int after_blanks(int from) const {
        for (;;) {
            while (text[from] == ' ' || text[from] == '\t') ++from;
            if (static_cast<unsigned char>(text[from]) < 0x80) return from;
            const character next = first_character(view(text + from, size - from));
            if (next.size == 0 || !is_wide_space(next.code)) return from;
            from += next.size;
        }
    }

    /// Reads up to `most` hexadecimal digits. A number past Unicode's range gives the first code past it.
    constexpr char32_t read_hex(int most) {
        int code = 0;
        for (; most != 0 && hex_value(text[at]) != none; --most)
            code = smaller((16 * code) + hex_value(text[at++]), 0x110000);
        return static_cast<char32_t>(code);
    }

    /// Moves on by one byte, counting lines. A lone carriage return ends a line too.
    constexpr void step() {
        line += text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n') ? 1 : 0;
        ++at;
    }

    constexpr void skip_space() {
        for (;;) {
            const char* const chars = text;
            int end = at; // a store into a member costs g++ several times as much
            while (chars[end] == ' ' || chars[end] == '\t') ++end;
            if (end != at) at = end;
            const auto byte = static_cast<unsigned char>(chars[end]);
            if (byte > ' ' && byte < 0x80) return;
            if (byte >= '\n' && byte <= '\r') {
                step();
                continue;
            }
            const character next = peek();
            if (!is_wide_space(next.code) && !is_wide_line_break(next.code)) return;
            line += is_wide_line_break(next.code) ? 1 : 0;
            at += next.size;
        }
    }

    /// Stops before the line break. A comment may hold any bytes but null.
    constexpr void skip_line() {
        for (char c = text[at]; c != '\n' && c != '\r' && c != '\0'; c = text[++at])
            if ((c == '\xC2' || c == '\xE2') && is_wide_line_break(peek().code)) return;
    }

    /// Skips from `open`, which comes next, to just after `close`.
    constexpr void skip_block(flat_grammar& g, std::string_view open, std::string_view close) {
        const place from = here();
        at += length(open);
        const char first = close.front();
        for (;; step()) {
            while (text[at] != first && static_cast<unsigned char>(text[at]) > '\r') ++at;
            if (at == size || (text[at] == first && looking_at(close))) break;
        }
        if (at == size)
            g.problem.report(fault::unclosed, from, "this `{0}` is never closed", "add the `{1}` that ends it",
                             {open, close});
        else
            at += length(close);
    }

    /// Letters, digits and underscores.
    constexpr void scan_word(flat_grammar& g) {
        const int begin = at;
        unsigned hash = 0;
        int end = begin;
        const char* const chars = text;
        for (unsigned char byte = 0; ascii.is_word[byte = static_cast<unsigned char>(chars[end])]; ++end)
            hash = (hash * name_table::hash_factor) + byte;
        if (static_cast<unsigned char>(text[end]) >= 0x80) return take(g, lexeme_kind::word, word_length(rest()));
        lexemes.push({lexeme_kind::word, g.names.intern(text + begin, end - begin, hash), {begin, line}, at = end});
    }

    /// What a backslash means between quotes. The function is called with the scanner just after the backslash.
    using escape_reader = void (*)(scanner&, flat_grammar&, text_buffer& out);

    /// Reads the escape that is next if its letter is one of `written`; it stands for the one of `meant` at that place.
    constexpr bool read_letter_escape(std::string_view written, std::string_view meant, text_buffer& out) {
        for (std::size_t index = 0; index != written.size(); ++index) {
            if (text[at] != written[index]) continue;
            out << meant[index];
            ++at;
            return true;
        }
        return false;
    }

    /// Text in straight or curly quotes, on one line. Without escapes, a backslash is a character like any other.
    constexpr void scan_quoted(flat_grammar& g, escape_reader read_escape, bool has_escapes = true) {
        const int begin = at;
        const char quote = text[begin];
        unsigned hash = 0;
        int end = begin + 1;
        const char* const chars = text;
        for (char c = 0; (c = chars[end]) != quote && c >= ' ' && c <= '~' && c != '\\'; ++end)
            hash = (hash * name_table::hash_factor) + static_cast<unsigned char>(c);
        if (text[end] != quote || (quote != '\'' && quote != '"')) return scan_any_quoted(g, read_escape, has_escapes);
        lexemes.push({lexeme_kind::quoted,
                      g.names.intern(text + begin + 1, end - begin - 1, hash),
                      {begin, line},
                      at = end + 1});
    }

    constexpr void refuse_character(flat_grammar& g) const {
        g.problem.report(fault::not_text, here(), "this is not text: byte {0} is a control character or not UTF-8",
                         "give a grammar as UTF-8 text", {view(decimal(static_cast<unsigned char>(text[at])))});
    }

    /// Moves on to `end`, over text that may hold any character, but only characters.
    constexpr void pass_characters(flat_grammar& g, int end) {
        while (at < end) {
            const int bytes = static_cast<unsigned char>(text[at]) < 0x80 ? 1 : peek().size;
            if (bytes == 0) refuse_character(g);
            at += bytes == 0 ? 1 : bytes;
        }
    }

    /// Whether the next character can stand in a grammar at all.
    constexpr bool at_text() const {
        const char32_t code = peek().code;
        return code == '\t' || (code >= ' ' && (code < 0x7F || code >= 0xA0));
    }

    constexpr auto stored(auto& keep) { return keep(lexemes); }

private:
    constexpr void scan_any_quoted(flat_grammar& g, escape_reader read_escape, bool has_escapes) {
        const place from = here();
        const character open = peek();
        at += open.size;
        text_buffer content;
        while (!g.problem && !closes(open, content.empty())) {
            if (at == size || text[at] == '\n' || text[at] == '\r') {
                g.problem.report(fault::unclosed, from, "this quote is not closed on its line",
                                 R"(close it; a quote as a terminal is written "'" or '"')");
            } else if (!at_text()) {
                refuse_character(g);
            } else if (text[at] == '\\' && has_escapes) {
                ++at;
                read_escape(*this, g, content);
            } else {
                const int bytes = peek().size;
                content << view(text + at, bytes);
                at += bytes;
            }
        }
        at += peek().size;
        surcharge += costs::unusual_literal + (costs::byte_of_unusual_literal * (at - from.offset));
        emit(lexeme_kind::quoted, g.names.intern(view(content)), from);
    }

    /// A straight quote is closed only by its like, so that it can hold curly ones. A curly one is closed by a curly
    /// one, or by a straight one unless that comes first, as in ‘'’.
    constexpr bool closes(character open, bool is_first) const {
        const character next = peek();
        if (open.size == 1) return next.code == open.code;
        if (next.size == 1 && (is_first || curly_quote_follows())) return false;
        return is_single_quote(open.code) ? is_single_quote(next.code) : is_double_quote(next.code);
    }

    /// Whether the run of characters that is next, up to a space, holds a closing curly quote.
    constexpr bool curly_quote_follows() const {
        if (text[at] != '\'' && text[at] != '"') return false;
        constexpr int farthest = 64; // or a long run of quotes would take quadratic time
        for (int ahead = at; ahead != smaller(size, at + farthest) && static_cast<unsigned char>(text[ahead]) > ' ';
             ++ahead) {
            const char32_t code = first_character(view(text + ahead, size - ahead)).code;
            if (code == 0x2018 || code == 0x201C) return false;
            if (code == 0x2019 || code == 0x201D) return true;
        }
        return false;
    }
};

/// Reads one of `\\ \' \" \n \t \r \xHH`.
constexpr void read_plain_escape(scanner& s, flat_grammar& g, text_buffer& out) {
    if (s.read_letter_escape(R"(\'"ntr)", "\\'\"\n\t\r", out)) return;
    if (s.text[s.at] == 'x' && hex_value(s.text[s.at + 1]) != none && hex_value(s.text[s.at + 2]) != none) {
        out << static_cast<char>((16 * hex_value(s.text[s.at + 1])) + hex_value(s.text[s.at + 2]));
        s.at += 3;
        return;
    }
    g.problem.report(fault::unexpected_text, {.offset = s.at - 1, .line = s.line}, "`\\{0}` is not an escape",
                     R"(the escapes are \\ \' \" \n \t \r and \xHH; write \\ for a backslash)",
                     {view(s.text + s.at, s.at_text() ? s.peek().size : 0)});
}

} // namespace unleft::detail
