#pragma once

#include <unleft/notation/common/reader_job.hpp>

#include <string_view>

namespace unleft::detail {

/// Skips the comments and the blocks of code in a parser generator's file. A block becomes one `other` lexeme that
/// holds only its opener, and is skipped a piece at a time, since it may be longer than one step can take.
template <class State>
class code_scanner : public State {
public:
    using State::build;
    using State::scan;

protected:
    bool is_c_code = false; // where a backslash joins two lines, and `<%` and `%>` are braces

    constexpr bool is_in_code() const { return depth_ != 0; }
    constexpr bool is_code(int index, char opener) const {
        const lexeme& l = scan.lexemes.data[index];
        return l.kind == lexeme_kind::other && scan.text[l.where.offset] == opener;
    }

    /// `{`, `[` or yacc's `%{` is next.
    constexpr void open_code() {
        opener_ = scan.text[scan.at];
        closer_ = opener_ == '[' ? ']' : '}';
        depth_ = 1;
        const place from = scan.here();
        scan.at += opener_ == '%' ? 2 : 1;
        scan.emit(lexeme_kind::other, none, from);
        block_ = scan.lexemes.size - 1;
    }

    constexpr void skip_code() {
        const char* const text = scan.text;
        for (const int stop = smaller(scan.at + piece, scan.size); depth_ != 0 && scan.at < stop && !build.g.problem;) {
            int at = scan.at;
            while (!stops.holds[static_cast<unsigned char>(text[at])]) ++at;
            if ((scan.at = at) != scan.size) skip_sign(text[at]);
        }
    }

    /// For when the text has ended.
    constexpr void refuse_open_code() {
        if (depth_ != 0)
            this->refuse(fault::unclosed, scan.lexemes[block_], "this `{0}` is never closed",
                         "close it, and check the brackets and quotes in the code after it");
    }

    /// Returns false if no comment is next.
    constexpr bool skip_comment() {
        if (scan.text[scan.at] != '/') return false;
        const char second = scan.text[scan.at + 1];
        if (second == '*') scan.skip_block(build.g, "/*", "*/");
        if (second == '/') scan.skip_line();
        return second == '*' || second == '/';
    }

private:
    static constexpr int piece = 1024; // bytes; a small part of a step

    struct byte_set {
        bool holds[256] = {true}; // the null after the text

        constexpr explicit byte_set(std::string_view bytes) {
            for (const char c : bytes) holds[static_cast<unsigned char>(c)] = true;
        }
    };
    static constexpr byte_set stops{"\n\r{}[]'\"/\\%\xE2"};

    constexpr void skip_sign(char c) {
        if (c == '\'' || c == '"') return skip_string(c);
        if (c == '/' && (is_c_code ? skip_c_comment() : skip_comment())) return;
        if (c == '%') return skip_percent_sign();
        if (c == '\xE2') return skip_curly_string();
        if (c == '\\' && scan.at + 1 != scan.size) ++scan.at;
        if (c == opener_) ++depth_;
        if (c == closer_ && (opener_ != '%' || scan.text[scan.at - 1] == '%')) --depth_;
        scan.step();
    }

    /// Where the text goes on at `at`, past any backslash that ends its line.
    constexpr int after_splices(int at) const {
        while (scan.text[at] == '\\') {
            const int end = scan.after_blanks(at + 1);
            if (scan.text[end] != '\n' && scan.text[end] != '\r') break;
            at = end + (scan.text[end] == '\r' && scan.text[end + 1] == '\n' ? 2 : 1);
        }
        return at;
    }

    constexpr bool skip_c_comment() {
        const int second = after_splices(scan.at + 1);
        if (scan.text[second] != '/') return skip_comment();
        while (scan.at != second) scan.step();
        for (;;) {
            const int begin = scan.at;
            scan.skip_line();
            int last = scan.at - 1;
            while (last > begin && (scan.text[last] == ' ' || scan.text[last] == '\t')) --last;
            const int next_line = after_splices(last);
            if (next_line <= scan.at) return true;
            while (scan.at != next_line) scan.step();
        }
    }

    /// `<<%` is a shift and a remainder.
    constexpr void skip_percent_sign() {
        const char* const sign = scan.text + scan.at++;
        if (!is_c_code || opener_ != '{') return;
        if (sign[-1] == '<' && sign[-2] != '<') {
            ++depth_;
        } else if (sign[1] == '>') {
            --depth_;
            ++scan.at;
        }
    }

    /// A quote that its line does not close is an apostrophe, as in `#error don't` or Rust's `&'a`.
    constexpr void skip_string(char quote) {
        const char* const text = scan.text;
        int end = scan.at + 1;
        int lines = 0;
        for (;;) {
            while (text[end] != quote && text[end] != '\\' && text[end] != '\n' && text[end] != '\r' &&
                   text[end] != '\0')
                ++end;
            if (text[end] != '\\' || end + 1 == scan.size) break;
            end += text[end + 1] == '\r' && text[end + 2] == '\n' ? 2 : 1;
            lines += text[end] == '\n' || text[end] == '\r' ? 1 : 0;
            ++end;
        }
        const bool is_closed = text[end] == quote;
        scan.line += is_closed ? lines : 0;
        scan.at = (is_closed ? end : scan.at) + 1;
    }

    /// What a word processor makes of `'}'`.
    constexpr void skip_curly_string() {
        const char32_t open = scan.peek().code;
        int end = ++scan.at;
        if (open != 0x2018 && open != 0x201C) return;
        while (scan.text[end] != '\xE2' && static_cast<unsigned char>(scan.text[end]) >= ' ') ++end;
        if (end != scan.size && first_character(view(scan.text + end, scan.size - end)).code == open + 1) scan.at = end;
    }

    int depth_ = 0;
    int block_ = 0; // the lexeme of the block that is being skipped
    char opener_ = 0;
    char closer_ = 0;
};

} // namespace unleft::detail
