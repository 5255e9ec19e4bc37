#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/reader_job.hpp>

#include <string_view>

// The lines `%pattern name /…/`, `%skip /…/` and `%ignore_case`. Only a parser reads the patterns themselves.
namespace unleft::detail {

constexpr bool declares_tokens(std::string_view directive) {
    return directive == "%pattern" || directive == "%skip" || directive == "%ignore_case";
}

/// A line becomes its `directive`, a `word` or a `quoted` for its terminal if it has one, and a `pattern` if it has
/// one.
///
/// `Scanner` is `scanner`. It is a parameter so that this is compiled only with a reader.
template <class Scanner>
class token_declaration_scanner {
public:
    constexpr token_declaration_scanner(Scanner& text, flat_grammar& g) : scan_(text), g_(g) {}

    /// `directive` is next.
    constexpr void scan_line(std::string_view directive) {
        const place from = scan_.here();
        scan_.take(g_, lexeme_kind::directive, length(directive));
        const bool is_whole = directive == "%class" ? scan_name() && (scan_pattern() || at_end_of_line())
                                                    : (directive != "%pattern" || scan_name()) &&
                                                          (directive == "%ignore_case" || scan_pattern());
        skip_blanks();
        if (scan_.text[scan_.at] == ';') ++scan_.at;
        skip_blanks();
        scan_.surcharge += costs::byte_of_token_declaration * (scan_.at - from.offset);
        if (is_whole && at_end_of_line())
            scan_.skip_line();
        else
            g_.problem.report(fault::bad_pattern, from, "this `{0}` is malformed",
                              "write a line such as `%pattern number /[0-9]+/`, `%skip /\\s+/` or `%ignore_case`, "
                              "with `\\/` for a slash in the pattern",
                              {directive});
    }

private:
    constexpr void skip_blanks() { scan_.at = scan_.after_blanks(scan_.at); }
    constexpr bool is_on_line(int at) const { return scan_.text[at] == '\t' || (scan_.text[at] & 0xE0) != 0; }

    constexpr bool at_end_of_line() const {
        const std::string_view rest = scan_.rest();
        if (!is_on_line(scan_.at) || rest.starts_with('#') || rest.starts_with("//")) return true;
        int last = scan_.at;
        while (is_on_line(last + 1)) ++last;
        while (scan_.text[last] == ' ' || scan_.text[last] == '\t') --last;
        const std::string_view comment = part(rest, 0, last + 1 - scan_.at);
        return (comment.starts_with("/*") && comment.ends_with("*/")) ||
               (comment.starts_with("(*") && comment.ends_with("*)"));
    }

    /// Names differ between the notations, so all that stands before the pattern is taken.
    constexpr bool scan_name() {
        skip_blanks();
        if (is_single_quote(scan_.peek().code) || is_double_quote(scan_.peek().code)) {
            scan_.scan_quoted(g_, read_plain_escape);
            return true;
        }
        int end = scan_.at;
        for (int at = end; is_on_line(at) && scan_.text[at] != '/'; at = scan_.after_blanks(end)) end = at + 1;
        if (end == scan_.at || !is_wordlike(scan_.rest())) return false;
        scan_.take_phrase(g_, lexeme_kind::word, end - scan_.at);
        return true;
    }

    constexpr bool scan_pattern() {
        skip_blanks();
        if (scan_.text[scan_.at] != '/') return false;
        int end = scan_.at + 1;
        for (bool is_in_class = false; is_on_line(end) && (scan_.text[end] != '/' || is_in_class); ++end) {
            if (scan_.text[end] == '[' || scan_.text[end] == ']') is_in_class = scan_.text[end] == '[';
            if (scan_.text[end] == '\\' && is_on_line(end + 1)) ++end;
        }
        if (scan_.text[end] != '/') return false;
        const int begin = ++scan_.at;
        scan_.pass_characters(g_, end);
        scan_.at = begin;
        scan_.take(g_, lexeme_kind::pattern, end - scan_.at);
        ++scan_.at;
        return true;
    }

    Scanner& scan_;
    flat_grammar& g_;
};

/// Reads the line whose directive is next. Returns the terminal of a `%pattern`, else `none`.
constexpr symbol_id read_token_declaration(reader_state& text) {
    const lexeme& directive = text.scan.lexemes[text.next++];
    if (text.text_of(directive) == "%ignore_case") {
        text.build.g.ignores_case = true;
        return none;
    }
    const lexeme& named = text.current();
    const name_id name = named.kind == lexeme_kind::pattern ? none : text.scan.lexemes[text.next++].name;
    symbol_id terminal = none;
    if (named.kind == lexeme_kind::word) terminal = text.build.word(name, named.where);
    if (named.kind == lexeme_kind::quoted) terminal = text.build.literal(name, named.where);
    const lexeme& pattern = text.scan.lexemes[text.next++];
    text.build.g.token_rules.push(
        {name == none ? token_form::skip : token_form::pattern, terminal, name, pattern.name, pattern.where, 0});
    return terminal;
}

} // namespace unleft::detail
