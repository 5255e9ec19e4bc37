#pragma once

#include <command/parsing/sentence_parser.hpp>
#include <unleft/lex/rules/cut_text.hpp>
#include <unleft/lex/rules/spelled_out.hpp>
#include <unleft/lex/rules/tokenizing_lexer.hpp>

#include <optional>
#include <string_view>
#include <utility>

namespace unleft::detail {

/// Parses text by a grammar's own token rules, where the grammar is known only at run time. A bare name without a
/// rule is a keyword, except in ANTLR's notation. The results refer to the parser, so it must outlive them.
class text_parser {
public:
    int max_depth = limits::input_nesting;

    /// `source` is the text that `g` was read from.
    text_parser(flat_grammar g, std::string_view source)
        : g_(with_wildcards_written_out(std::move(g))), tokens_(g_), problem_(tokens_.problem()) {
        lexer_settings settings = settings_for(g_, rule_use::all);
        const buffer<int> is_used = symbols_in_use(g_);
        buffer<int> is_literal = find_literals(is_used);
        let_letters_touch();
        if (is_parsed_by_characters(g_) && !problem_) {
            const spelling_out<>& spelled = spelled_.emplace(finished(spelling_out(g_, is_literal, settings)));
            note(spelled.grammar().problem);
            if (!problem_) note(atoms_.emplace(spelled.grammar()).problem());
            is_literal = spelled.is_literal();
            settings = spelled.settings();
        }
        if (problem_) return;
        const auto compiled =
            finished(token_compiler(spelled_ ? spelled_->grammar() : g_, source, is_literal, settings));
        note(compiled.problem());
        program_ = compiled.result();
        warnings_.append(compiled.warnings());
        warnings_.append(tokens_.warnings());
    }

    const diagnostic& problem() const { return problem_; }
    const warning_list& warnings() const { return warnings_; }

    /// The bare names that match their own spelling because they have no pattern.
    slice<symbol_id> assumed_keywords() const { return assumed_keywords_.all(); }

    result<tree> parse(std::string_view text) const {
        return with_lexer(text, [&](const auto& lexer) { return tokens_.parse_with(lexer, max_depth); });
    }

    result<void> recognise(std::string_view text) const {
        return with_lexer(text, [&](const auto& lexer) { return tokens_.recognise_with(lexer, max_depth); });
    }

    /// A grammar that is parsed by characters has no tokens to put in or leave out, so it stops at its first error.
    recovered<tree> recover(std::string_view text) const {
        if (!atoms_) return tokens_.recover_with(tokenizing_lexer(&tokenizers_, &program_, text), max_depth);
        return first_error_only(parse(text));
    }

    /// Gives `visit` the name and the range of each token, up to the first text that is none.
    template <class Visitor>
    void for_each_token(std::string_view text, Visitor visit) const {
        const program& p = tokens_.tables();
        const result<void> listed = with_lexer(text, [&](const auto& lexer) {
            for (lookahead next = lexer.look(0); next.kind != end_token; next = lexer.look(next.end)) {
                const std::string_view rule = name_of_rule(lexer, next.begin);
                if (next.kind == p.unknown_token() && rule.empty()) break;
                const bool is_unnamed = next.kind == p.unknown_token() || p.terminal[next.kind] == g_.other;
                visit(is_unnamed ? rule : p.name(p.terminal[next.kind]), source_range{next.begin, next.end});
            }
            return result<void>();
        });
        static_cast<void>(listed); // a parse tells why there are none
    }

private:
    void note(const diagnostic& found) {
        if (!problem_) problem_ = found;
    }

    buffer<int> find_literals(const buffer<int>& is_used) {
        const buffer<int> has_rule = terminals_with_rules(g_);
        buffer<int> is_literal(g_.symbols.size, 0);
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol) {
            if (is_used[symbol] == 0 || !g_.is_terminal(symbol) || has_rule[symbol] != 0) continue;
            const symbol_entry& entry = g_.symbols[symbol];
            if (symbol == g_.end || symbol == g_.other || symbol == g_.error) continue;
            if (entry.nature == trait::character_class)
                problem_.report(fault::unsupported, entry.where, "`{0}` says in words what it matches",
                                "give it a pattern in a second file: `%pattern '{0}' /…/`", {g_.name(symbol)});
            else if (is_written_as_literal(g_, symbol) || !has_antlr_tokens(g_))
                is_literal[symbol] = 1;
            else
                report_missing_rule(symbol);
            if (is_literal[symbol] != 0 && !is_written_as_literal(g_, symbol)) assumed_keywords_.push(symbol);
        }
        return is_literal;
    }

    /// Where every bare name is one letter, as on a blackboard, `aabb` can only be four terminals.
    void let_letters_touch() {
        for (const symbol_id keyword : assumed_keywords_)
            if (next_code_point(g_.name(keyword)).size != length(g_.name(keyword))) return;
        g_.symbols.own();
        for (const symbol_id keyword : assumed_keywords_)
            if (g_.symbols[keyword].alias == none) g_.symbols[keyword].kind = role::character;
    }

    void report_missing_rule(symbol_id token) {
        const place where = g_.symbols[token].where;
        if (has_token_rule(g_, token_form::lexer_rule) || has_token_rule(g_, token_form::pattern))
            warnings_.add(where, "no lexer rule gives `{0}`, so no text matches it", {g_.name(token)});
        else
            problem_.report(fault::undefined_name, where, "`{0}` has no lexer rule, and nor has any other token",
                            "add the lexer rules, or put the grammar that `tokenVocab` names beside this file",
                            {g_.name(token)});
    }

    template <class Work>
    auto with_lexer(std::string_view text, Work work) const -> decltype(work(std::declval<const cut_text<>&>())) {
        const tokenizing_lexer scanned(&tokenizers_, &program_, text);
        if (!atoms_ || !spelled_) return work(scanned);
        cut_text terminals(text);
        cut_text<>::cutter sink(terminals, spelled_->kind_given.all(), program_.gap);
        if (result<void> cut = atoms_->derive_with(scanned, sink, max_depth); !cut) return std::move(cut).error();
        return work(terminals);
    }

    static std::string_view name_of_rule(const cut_text<>& /*lexer*/, position /*begin*/) { return {}; }

    std::string_view name_of_rule(const tokenizing_lexer<>& lexer, position begin) const {
        const scanned_token token = lexer.next(begin);
        const name_id name =
            token.action == none || token.complaint != nullptr ? none : program_.actions[token.action].name;
        return name == none ? "" : g_.names[name];
    }

    flat_grammar g_;
    sentence_parser tokens_;
    diagnostic problem_;
    warning_list warnings_;
    buffer<symbol_id> assumed_keywords_;
    token_program program_;
    mutable pool<tokenizer<>> tokenizers_;

    // If it is parsed by characters.
    std::optional<spelling_out<>> spelled_;
    std::optional<sentence_parser> atoms_;
};

} // namespace unleft::detail
