#pragma once

#include <unleft/analysis/wildcards.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/token_kinds.hpp>
#include <unleft/parse/engine/derive.hpp>
#include <unleft/parse/errors/spellings.hpp>
#include <unleft/parse/plan/planning.hpp>
#include <unleft/parse/recovery/marked_lines.hpp>
#include <unleft/parse/recovery/marked_tree.hpp>
#include <unleft/parse/results/result.hpp>
#include <unleft/parse/results/tree.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// Parses sentences of terminal names, separated by spaces, under a grammar that is known only at run time.
/// The results refer to it, so it must outlive them.
class sentence_parser {
public:
    explicit sentence_parser(const flat_grammar& g) : sentence_parser(widened_grammar{with_wildcards_written_out(g)}) {}

    const diagnostic& problem() const { return plan_.problem; }
    const warning_list& warnings() const { return plan_.warnings(); }
    const program& tables() const { return plan_.result(); }

    /// The tests force an engine, to compare them. Backtracking alone gives an error if it cannot decide.
    enum class engine : unsigned char { fastest, backtracking, gll };

    result<tree> parse(std::string_view sentence, extent how_far = extent::whole_input, engine by = engine::fastest,
                       int max_depth = limits::input_nesting) const {
        return make_tree(words{.parser = *this, .text = sentence}, how_far, by, max_depth);
    }

    /// The tokens of any lexer that has `look`, `report` and `text_of`.
    template <class Lexer>
    result<tree> parse_with(const Lexer& lexer, int max_depth = limits::input_nesting) const {
        return make_tree(lexer, extent::whole_input, engine::fastest, max_depth);
    }

    /// The same without a tree.
    template <class Lexer>
    result<void> recognise_with(const Lexer& lexer, int max_depth = limits::input_nesting) const {
        ignore_derivation nothing;
        return derive_with(lexer, nothing, max_depth);
    }

    template <class Lexer, derivation_sink Sink>
    result<void> derive_with(const Lexer& lexer, Sink& sink, int max_depth = limits::input_nesting) const {
        return derive(lexer, sink, extent::whole_input, engine::fastest, max_depth);
    }

    /// These go on after an error.
    template <class OnUse = void>
    recovered<tree> recover(std::string_view sentence, int max_depth = limits::input_nesting) const {
        return recover_with(std::conditional_t<true, words, OnUse>{.parser = *this, .text = sentence}, max_depth);
    }

    template <class Lexer>
    recovered<tree> recover_with(const Lexer& lexer, int max_depth = limits::input_nesting) const {
        return recovered_tree(tables(), wording_, pool_, lexer, max_depth);
    }

    /// The kind that wildcards match for a token that no parser rule names, or `none`.
    token_kind other_kind() const { return other_; }

private:
    template <class Lexer>
    result<tree> make_tree(const Lexer& lexer, extent how_far, engine by, int max_depth) const {
        tree_builder sink(tables(), lexer);
        result<void> derived = derive(lexer, sink, how_far, by, max_depth);
        if (!derived) return std::move(derived).error();
        return {sentence_length{derived.consumed()}, sink.take()};
    }

    template <class Lexer, derivation_sink Sink>
    result<void> derive(const Lexer& lexer, Sink& sink, extent how_far, engine by, int max_depth) const {
        buffer<set_word> expected(tables().first.width, 0);
        progress state{.expected = expected.data, .at = 0, .depth_left = max_depth};
        bool succeeded = false;
        if (by == engine::gll) {
            succeeded =
                detail::derive<engine_set{.prediction = false}>(tables(), no_pool{}, lexer, sink, state, how_far);
        } else if (by == engine::backtracking) {
            const verdict found = derive_by_backtracking<true>(tables(), pool_, lexer, sink, state, how_far);
            if (found == verdict::undecided) return error_access::with_message("undecided");
            succeeded = found == verdict::accepted;
        } else {
            succeeded = detail::derive<all_engines>(tables(), pool_, lexer, sink, state, how_far);
        }
        if (succeeded) return result<void>(sentence_length{state.at});
        parse_error error = error_access::describe(tables(), wording_, state, lexer.report(state.at));
        error_access::note_source(error_access::facts_of(error), lexer);
        return error;
    }

    /// It has no wildcards left.
    struct widened_grammar {
        flat_grammar g;
    };

    explicit sentence_parser(const widened_grammar& widened)
        : plan_(finished(planning(widened.g, {.start = none, .end = widened.g.end, .same_as = {}}))),
          names_(widened.g.names), kind_by_name_(names_.size(), none) {
        const flat_grammar& g = widened.g;
        const buffer<token_kind> kinds = token_kinds(g);
        if (g.other != none) other_ = kinds[g.other];
        spellings_ = spellings_of(g, [&](symbol_id terminal) {
            return is_written_as_literal(g, terminal) || g.symbols[terminal].alias != none;
        });
        wording_ = spellings_.with_error(g.error == none ? none : kinds[g.error]);
        for (const bool aliases : {true, false}) // a name goes before another terminal's alias
            for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
                if (const name_id name = aliases ? g.symbols[symbol].alias : g.symbols[symbol].name;
                    g.is_terminal(symbol) && name != none)
                    kind_by_name_[name] = symbol == g.end ? end_token : kinds[symbol];
    }

    struct words {
        static constexpr bool reads_names = true;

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
            if (kind == none) kind = parser.other_;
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
                if (is_escape)
                    at = read_escape(at + 1, name);
                else
                    name << text[at];
            }
            const token_kind kind =
                at == text.size() ? none : kind_named(close == '>' ? text.substr(begin, at + 1 - begin) : view(name));
            const bool is_whole_word = at != text.size() && (at + 1 == text.size() || is_space(at + 1));
            if (kind != none || (is_whole_word && close != '>' && parser.other_ != none)) end = at + 1;
            return kind;
        }

        /// `at` is just after a backslash. Returns the position of the escape's last character.
        position read_escape(position at, text_buffer& name) const {
            const char c = text[at];
            const position digits = c == 'u' ? 4 : 0;
            char32_t code = 0;
            position read = 0;
            while (read != digits && at + read + 1 < text.size() && hex_value(text[at + read + 1]) != none)
                code = (16 * code) + static_cast<char32_t>(hex_value(text[at + ++read]));
            if (digits != 0 && read == digits) {
                append_utf8(name, code);
                return at + digits;
            }
            name << (contains("ntr", c) ? "\n\t\r"[std::string_view("ntr").find(c)] : c);
            return at;
        }

        std::string_view text_of(token_kind kind, source_range range) const {
            if (kind == parser.other_ || kind == parser.tables().unknown_token())
                return text.substr(range.begin, range.end - range.begin);
            return parser.tables().name(parser.tables().terminal[kind]);
        }

        position end_of_unknown(position at) const { return look(at).end; }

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
    token_kind other_ = none;
    wording_table spellings_;
    wording wording_;
    mutable workspace_pool pool_;
};

} // namespace unleft::detail
