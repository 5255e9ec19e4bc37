#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/reader_job.hpp>
#include <unleft/notation/common/words.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads the lines that begin with `%lexer`, each of which holds a lexer rule of ANTLR or its `mode NAME;`. Like the
/// reader of ANTLR, it only notes where their lexemes are.
///
/// A rule gives the terminal of its own name, unless another stands before it: `%lexer '+' = PLUS : '+' ;`. A literal
/// alone is a token that no rule names.
class lexer_lines {
    struct given_terminal {
        name_id token;
        symbol_id terminal;
    };

public:
    /// The directive is next. The scanner has made a lexeme of any terminal, and an `other` of the rest of the line.
    constexpr void read_line(reader_state& text) {
        const lexeme& directive = text.scan.lexemes[text.next++];
        const bool has_terminal = text.current().kind != lexeme_kind::other;
        const lexeme& named = text.current();
        const lexeme& rest = text.scan.lexemes[text.next += has_terminal ? 1 : 0];
        ++text.next;
        text.scan.surcharge += costs::byte_of_lexer_line * (rest.end - rest.where.offset);
        const buffer<lexeme> found = split(text, rest);
        const auto is = [&](int index, std::string_view source) {
            return index < found.size && text.scan.source(found[index]) == source;
        };
        flat_grammar& g = text.build.g;
        if (has_terminal && found.empty())
            return g.token_rules.push({token_form::implicit, none, named.name, named.name, named.where, 0});
        if (!has_terminal && found.size == 3 && is(0, "mode") && found[1].name != none && is(2, ";")) {
            mode_ = is(1, "DEFAULT_MODE") ? none : found[1].name;
            return;
        }
        const int first = has_terminal ? 1 : 0;
        const int name = is(first, "fragment") ? first + 1 : first;
        if ((has_terminal && !is(0, "=")) || name >= found.size || found[name].name == none)
            return refuse(text, directive);
        if (has_terminal)
            given_.push({found[name].name, named.kind == lexeme_kind::word
                                               ? text.build.word(named.name, named.where)
                                               : text.build.literal(named.name, named.where)});
        if (has_terminal && found.size == 2) return;
        int colon = name;
        while (colon != found.size && !is(colon, ":")) ++colon;
        int end = name;
        while (end != found.size && !is(end, ";")) ++end;
        if (colon > end || end != found.size - 1) return refuse(text, directive);

        const token_form form = name == first ? token_form::lexer_rule : token_form::fragment;
        g.token_rules.push({form, none, found[name].name, mode_, found[name].where, g.lexer_lexemes.size});
        for (int index = name + 1; index != found.size; ++index) {
            g.lexer_lexemes.push(found[index].where.offset);
            if (is(index, "(") && is(index - 1, "type"))
                g.token_rules.push({token_form::retyped, none, found[index + 1].name, none, found[index].where, 0});
        }
        g.lexer_text << view(text.scan.text + found[first].where.offset, found[end].end - found[first].where.offset)
                     << '\n';
    }

    /// For when all the rules have been read.
    constexpr void find_terminals(builder& build) const {
        if (build.g.lexer_lexemes.empty()) return;
        buffer<symbol_id> given(build.g.names.size(), none);
        for (const given_terminal& entry : given_) given[entry.token] = entry.terminal;
        build.g.token_rules.own();
        for (token_rule& rule : build.g.token_rules) {
            if ((rule.form != token_form::lexer_rule && rule.form != token_form::retyped) || rule.name == none)
                continue;
            const symbol_id terminal = given[rule.name] != none ? given[rule.name] : build.known_word(rule.name);
            if (build.g.is_terminal(terminal)) rule.terminal = terminal;
        }
    }

    constexpr auto stored(auto& keep) { return keep(given_); }

private:
    static constexpr void refuse(reader_state& text, const lexeme& directive) {
        text.refuse(fault::bad_declaration, directive, "this `{0}` is malformed",
                    "write one of ANTLR's lexer rules after it, such as `{0} NUMBER : [0-9]+ ;`, or `{0} mode NAME;`");
    }

    /// Only words get a name. What is not closed takes the rest of the line, so that its `;` is missed.
    static constexpr buffer<lexeme> split(reader_state& text, const lexeme& line) {
        buffer<lexeme> found;
        for (int at = text.scan.after_blanks(line.where.offset); at < line.end;) {
            const std::string_view rest = view(text.scan.text + at, line.end - at);
            const int word = word_length(rest);
            const name_id name = word == 0 ? none : text.build.g.names.intern(part(rest, 0, word));
            const int end = at + (word == 0 ? size_of_lexeme(rest) : word);
            found.push({lexeme_kind::other, name, {at, line.where.line}, end});
            at = text.scan.after_blanks(end);
        }
        return found;
    }

    static constexpr int size_of_lexeme(std::string_view rest) {
        const character open = next_code_point(rest);
        if (is_one_of(rest.substr(0, 2), {"->", "..", "+="})) return 2;
        if (open.code != '[' && open.code != '{' && !is_single_quote(open.code)) return open.size;
        const char32_t closer = is_single_quote(open.code) ? U'\'' : open.code + 2; // as in ASCII
        int at = open.size;
        for (bool is_escaped = false; at != length(rest);) {
            const character next = next_code_point(part(rest, at, length(rest)));
            at += next.size;
            if (!is_escaped && (next.code == closer || (open.size != 1 && is_single_quote(next.code)))) break;
            is_escaped = !is_escaped && next.code == '\\';
        }
        return at;
    }

    name_id mode_ = none;
    buffer<given_terminal> given_;
};

} // namespace unleft::detail
