#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/token_kinds.hpp>
#include <unleft/parse/engine/derive.hpp>
#include <unleft/parse/plan/planning.hpp>
#include <unleft/parse/result.hpp>
#include <unleft/parse/tree.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// Parses sentences of terminal names, separated by spaces, under a grammar that is known only at run time.
/// The results refer to it, so it must outlive them.
class sentence_parser {
public:
    /// `end` is a terminal that stands for the end of the sentence, or `none`.
    explicit sentence_parser(const flat_grammar& g, symbol_id end = none)
        : plan_(finished(planning(g, {.start = none, .end = end, .same_as = {}}))), names_(g.names),
          kind_by_name_(g.names.size(), none) {
        const buffer<token_kind> kinds = token_kinds(g);
        for (const bool aliases : {true, false}) // a name goes before another terminal's alias
            for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
                if (const name_id name = aliases ? g.symbols[symbol].alias : g.symbols[symbol].name;
                    g.is_terminal(symbol) && name != none)
                    kind_by_name_[name] = symbol == end ? end_token : kinds[symbol];
    }

    const diagnostic& problem() const { return plan_.problem; }
    const program& tables() const { return plan_.result(); }

    result<tree> parse(std::string_view sentence, extent how_far = extent::whole_input) const {
        const words lexer{.parser = *this, .text = sentence};
        token_stream input(lexer);
        tree_builder sink(tables(), lexer);
        buffer<set_word> expected(tables().first.width, 0);
        progress state{.expected = expected.data};
        const bool succeeded = tables().is_predictive && how_far == extent::whole_input
                                   ? derive_by_prediction(tables(), input, sink, state)
                                   : derive_by_search(tables(), input, sink, state, how_far);
        if (!succeeded) return error_access::describe(tables(), state, lexer.report(state.at));
        return {sentence_length{state.at}, sink.take()};
    }

private:
    struct words {
        const sentence_parser& parser;
        std::string_view text;

        bool is_space(position at) const { return text[at] == ' ' || (text[at] >= '\t' && text[at] <= '\r'); }

        position after_spaces(position at) const {
            while (at != text.size() && is_space(at)) ++at;
            return at;
        }

        token_kind kind_named(std::string_view name) const {
            const name_id found = name.empty() ? none : parser.names_.find(name);
            return found == none ? none : parser.kind_by_name_[found];
        }

        lookahead look(position at) const {
            const position begin = after_spaces(at);
            position end = begin;
            while (end != text.size() && !is_space(end)) ++end;
            if (begin == end) return {.kind = end_token, .begin = begin, .end = end};
            token_kind kind = kind_named(text.substr(begin, end - begin));
            if (kind == none) kind = look_in_quotes(begin, end);
            if (kind == none || (kind == end_token && after_spaces(end) != text.size()))
                kind = parser.tables().unknown_token();
            return {.kind = kind, .begin = begin, .end = end};
        }

        /// A terminal may be written as a tree or a grammar shows it, which lets it hold spaces.
        token_kind look_in_quotes(position begin, position& end) const {
            const char close = text[begin] == '<' ? '>' : text[begin];
            if (close != '\'' && close != '"' && close != '>') return none;
            text_buffer name;
            position at = begin + 1;
            for (; at < text.size() && text[at] != close; ++at) {
                const bool is_escape = text[at] == '\\' && at + 1 != text.size();
                const char c = text[is_escape ? ++at : at];
                name << (is_escape && contains("ntr", c) ? "\n\t\r"[std::string_view("ntr").find(c)] : c);
            }
            const token_kind kind =
                at == text.size() ? none : kind_named(close == '>' ? text.substr(begin, at + 1 - begin) : view(name));
            if (kind != none) end = at + 1;
            return kind;
        }

        std::string_view text_of(token_kind kind, source_range /*range*/) const {
            return parser.tables().name(parser.tables().terminal[kind]);
        }

        token_report report(position at) const {
            const lookahead next = look(at);
            token_report found = locate(text, next.begin);
            found.kind = next.kind;
            found.text = text.substr(next.begin, next.end - next.begin);
            return found;
        }
    };

    planning plan_;
    name_table names_;
    buffer<token_kind> kind_by_name_;
};

} // namespace unleft::detail
