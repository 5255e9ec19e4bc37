#pragma once

#include <command/writing/antlr/antlr_spelling.hpp>
#include <command/writing/rule_text.hpp>
#include <unleft/notation/common/terminals.hpp>

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// What only a lexer knows of a grammar's terminals.
struct antlr_lexer {
    /// A `%pattern` or a `%skip` as the body of a lexer rule.
    struct pattern {
        symbol_id terminal; // `none` for what is skipped
        std::string body;
    };

    std::map<symbol_id, class_members> classes; // no two terminals overlap
    std::vector<pattern> patterns;              // in the order in which they win a tie
    symbol_list whole_words;                    // the keywords that a word can follow
};

/// Writes a whole combined grammar for ANTLR 4.
///
/// Literals stay literals. Every other terminal gets a lexer rule: its own, its pattern, alias or class if it has one,
/// and else its own name, so that the file parses the sentences that `unleft parse` does.
class antlr_writer {
public:
    antlr_writer(const flat_grammar& g, writing_options options, antlr_lexer lexer)
        : g_(g), options_(std::move(options)), lexer_(std::move(lexer)) {}

    std::string write(std::string_view title) {
        rule_shapes shapes(g_, options_.folds());
        const symbol_list rules = shapes.take_all_rules();
        const symbol_list tokens = name_symbols(rules);
        std::string lexer = rules_for_tokens(tokens);
        lexer += has_lexer_rules() ? own_lexer_rules() : rules_for_patterns();
        // A grammar without any lexer rule is read as one of tokens, with blanks between them.
        if (lexer.empty()) lexer = '\n' + (unexpected_ = pool_.fresh("UNEXPECTED")) + " : . ;\n";
        spell_wildcards();

        std::string name = identifier_for(title);
        if (is_listed(reserved_for_rules, name)) name += '_';
        std::string text = "// ANTLR wants this file to be named " + name + ".g4. The first rule is the start.\n";
        text += "grammar " + name + ";\n";
        if (g_.ignores_case) text += "\noptions { caseInsensitive = true; }\n";
        if (!unmatched_.empty())
            text += rule_layout{"\ntokens { ", ", ", " }\n"}.join({unmatched_.begin(), unmatched_.end()});
        const body_syntax syntax{.empty = {}, .has_lazy = true};
        const rule_layout layout{.before_first = "\n    : ", .bar = "\n    | ", .ending = "\n    ;\n"};
        for (const symbol_id rule : rules)
            text += '\n' + names_[rule] + layout.join(body_writer(g_, shapes, names_, syntax).bodies_of(rule));
        return text + lexer;
    }

private:
    /// The words of ANTLR and of Java, and what the generated classes have as members or derive from.
    static constexpr std::string_view reserved_for_rules =
        " abstract assert boolean break byte case catch channels char children class clone const consume continue "
        "default depth do double dumpDFA else enum errorNode everyRule exitRule extends false final finalize finally "
        "float for fragment getATN getAltNumber getChildCount getClass getContext getCurrentToken getParent getPayload "
        "getRuleContext getRuleIndex getRuleNames getSourceInterval getStart getState getStop getText getVocabulary "
        "goto grammar hashCode if implements import instanceof int interface isEmpty lexer locals long mode native new "
        "notify notifyAll null options package parser parserRule private protected public removeLastChild reset return "
        "returns rule short static strictfp super switch synchronized terminal this throw throws toString toStringTree "
        "tokens transient true try void volatile wait while yield ";
    static constexpr std::string_view reserved_for_tokens =
        " ATN DEFAULT_MODE DEFAULT_TOKEN_CHANNEL EOF HIDDEN MAX_CHAR_VALUE MIN_CHAR_VALUE MORE ParserRuleContext "
        "RuntimeMetaData SKIP Token VOCABULARY ";

    std::string legal_name(symbol_id symbol) const {
        std::string name = identifier_for(g_, symbol);
        const bool is_capital_first = name[0] <= 'Z';
        if (g_.is_terminal(symbol)) {
            if (!is_capital_first) name = in_capitals(name);
            const bool is_reserved =
                is_listed(reserved_for_tokens, name) || name.starts_with("T__") || name.starts_with("RULE_");
            return is_reserved ? "T_" + name : name;
        }
        const std::size_t lowered = name == in_capitals(name) ? name.size() : 1;
        for (std::size_t at = 0; at != lowered; ++at)
            if (name[at] >= 'A' && name[at] <= 'Z') name[at] = static_cast<char>(name[at] - 'A' + 'a');
        return is_listed(reserved_for_rules, name) ? name + '_' : name;
    }

    bool has_lexer_rules() const { return !g_.lexer_lexemes.empty(); }

    /// Returns the tokens that still need a lexer rule.
    symbol_list name_symbols(symbol_list named) {
        for (const token_rule& rule : g_.token_rules) {
            if (rule.form < token_form::lexer_rule || rule.form > token_form::retyped || rule.name == none) continue;
            const std::string name(g_.names[rule.name]);
            if (rule.terminal != none) names_[rule.terminal] = name;
            if (rule.form != token_form::retyped) pool_.claim(name);
        }
        for (const token_rule& rule : g_.token_rules)
            if (rule.form == token_form::retyped && rule.name != none && pool_.claim(std::string(g_.names[rule.name])))
                unmatched_.emplace(g_.names[rule.name]);

        symbol_list tokens;
        numbered<bool> has_pattern(g_.symbols.size);
        for (const antlr_lexer::pattern& each : lexer_.patterns) {
            if (each.terminal == none || has_pattern[each.terminal]) continue;
            has_pattern[each.terminal] = true;
            named.push_back(each.terminal);
        }
        for (const symbol_id terminal : terminals_in_use(g_, false)) {
            const symbol_entry& entry = g_.symbols[terminal];
            if (has_pattern[terminal] || !names_[terminal].empty() || entry.nature == trait::wildcard) continue;
            if (terminal == g_.end)
                names_[terminal] = "EOF";
            else if (entry.nature == trait::ordinary && entry.alias == none && terminal != g_.error &&
                     (entry.kind != role::bare || !is_wordlike(g_.name(terminal))))
                texts_.claim(names_[terminal] = antlr_syntax.literal(g_.name(terminal)));
            else
                tokens.push_back(terminal);
        }
        named.insert(named.end(), tokens.begin(), tokens.end());
        choose_names(g_, named, pool_, names_, [&](symbol_id symbol) { return legal_name(symbol); });
        return tokens;
    }

    void spell_wildcards() {
        std::map<symbol_id, std::vector<std::string>> excluded;
        for (const exclusion& e : g_.exclusions) excluded[e.wildcard].push_back(names_[e.terminal]);
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol) {
            if (g_.symbols[symbol].nature != trait::wildcard) continue;
            std::vector<std::string>& members = excluded[symbol];
            if (!unexpected_.empty()) members.push_back(unexpected_);
            names_[symbol] = members.empty() ? "." : rule_layout{.before_first = "~(", .ending = ")"}.join(members);
        }
    }

    std::string rules_for_tokens(const symbol_list& tokens) {
        std::string spelled;
        std::string unknown;
        for (const symbol_id token : tokens) {
            const symbol_entry& entry = g_.symbols[token];
            const std::string literal = antlr_syntax.literal(own_text(g_, token));
            const auto members = lexer_.classes.find(token);
            if (members != lexer_.classes.end())
                spelled += names_[token] + " : " + antlr_syntax.set(members->second) + " ;\n";
            else if (token == g_.error || (has_lexer_rules() && !is_written_as_literal(g_, token)))
                unmatched_.insert(names_[token]);
            else if (entry.alias != none && texts_.claim(literal))
                spelled += names_[token] + " : " + literal + " ;\n";
            else
                unknown += names_[token] + " : " + antlr_syntax.literal(g_.name(token)) + " ;\n";
        }
        if (!spelled.empty()) spelled.insert(0, "\n");
        if (!unknown.empty()) spelled += "\n// Each of these matches its own name, until you give it its pattern.\n";
        return spelled + unknown;
    }

    std::string own_lexer_rules() {
        std::string text = "\n";
        for (const token_rule& rule : g_.token_rules)
            if (rule.form == token_form::implicit && texts_.claim(antlr_syntax.literal(g_.names[rule.text])))
                text += pool_.fresh("LITERAL") + " : " + antlr_syntax.literal(g_.names[rule.text]) + " ;\n";
        return text.append(view(g_.lexer_text));
    }

    /// They come last, because a keyword wins a tie.
    std::string rules_for_patterns() {
        std::string text;
        numbered<bool> is_written(g_.symbols.size);
        for (const auto& [terminal, body] : lexer_.patterns) {
            if (terminal == none)
                text += pool_.fresh("SKIPPED") + " : " + body + " -> skip ;\n";
            else if (is_written[terminal])
                text += pool_.fresh(names_[terminal]) + " : " + body + " -> type(" + names_[terminal] + ") ;\n";
            else
                text += names_[terminal] + " : " + body + " ;\n";
            if (terminal != none) is_written[terminal] = true;
        }
        if (!lexer_.whole_words.empty()) text += rule_for_longer_words();
        if (!is_parsed_by_characters(g_) && !has_token_rule(g_, token_form::skip))
            text += pool_.fresh("WS") + " : [ \\t\\r\\n\\f\\u000B] -> skip ;\n";
        return text.empty() ? text : '\n' + text;
    }

    std::string rule_for_longer_words() {
        std::vector<std::string> keywords;
        keywords.reserve(lexer_.whole_words.size());
        for (const symbol_id keyword : lexer_.whole_words)
            keywords.push_back(antlr_syntax.literal(own_text(g_, keyword)));
        const rule_layout layout{.before_first = " : (",
                                 .bar = fits_one_line(keywords) ? " | " : "\n    | ",
                                 .ending = ") [\\p{XID_Continue}]+ ;\n"};
        unexpected_ = pool_.fresh("LONGER_WORD");
        return "// No rule takes this, so a keyword does not match the beginning of a word.\n" + unexpected_ +
               layout.join(keywords);
    }

    const flat_grammar& g_;
    writing_options options_;
    antlr_lexer lexer_;
    spellings names_{g_.symbols.size};
    name_pool pool_;
    name_pool texts_;                 // the literals that have a token
    std::set<std::string> unmatched_; // the tokens without a lexer rule
    std::string unexpected_;          // the token for text that the grammar has no terminal for
};

} // namespace unleft::detail
