#pragma once

#include <unleft/notation/antlr/antlr_spelling.hpp>
#include <unleft/notation/common/words.hpp>
#include <unleft/notation/writing/rule_text.hpp>

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Writes a whole combined grammar for ANTLR 4.
///
/// Literals stay literals. Every other terminal gets a lexer rule: its pattern, alias or class if it has one,
/// and else its own name, so that the file parses the sentences that `unleft parse` does.
class antlr_writer {
public:
    antlr_writer(const flat_grammar& g, writing_options options) : g_(g), options_(std::move(options)) {}

    written_text write(std::string_view title) {
        rule_shapes shapes(g_, options_.folds());
        const symbol_list rules = shapes.take_all_rules();
        const std::string lexer = name_symbols(rules);

        std::string name = identifier_for(title);
        if (is_listed(reserved_for_rules, name)) name += '_';
        std::string text = "// ANTLR wants this file to be named " + name + ".g4. The first rule is the start.\n";
        text += "grammar " + name + ";\n";
        if (g_.ignores_case) text += "\noptions { caseInsensitive = true; }\n";
        const body_syntax syntax{.empty = {}, .has_lazy = true};
        const rule_layout layout{.before_first = "\n    : ", .bar = "\n    | ", .ending = "\n    ;\n"};
        for (const symbol_id rule : rules)
            text += '\n' + names_[rule] + layout.join(body_writer(g_, shapes, names_, syntax).bodies_of(rule));
        return {.text = text + lexer, .warnings = std::move(warnings_)};
    }

    /// Whether the grammar spells out its spaces, as GBNF does.
    bool is_of_characters = false;

    /// By the terminal's name. A class that is not here gets a warning and no pattern.
    std::map<std::string, class_members, std::less<>> classes;

    /// A `%pattern` or a `%skip` as the body of a lexer rule.
    struct pattern {
        symbol_id terminal; // `none` for what is skipped
        std::string body;
    };
    std::vector<pattern> patterns; // in the order in which they win a tie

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

    /// Returns the lexer rules.
    std::string name_symbols(symbol_list named) {
        symbol_list tokens;
        name_pool texts;
        numbered<bool> has_pattern(g_.symbols.size);
        for (const pattern& each : patterns) {
            if (each.terminal == none || has_pattern[each.terminal]) continue;
            has_pattern[each.terminal] = true;
            named.push_back(each.terminal);
        }
        for (const symbol_id terminal : terminals_in_use(g_, false)) {
            const symbol_entry& entry = g_.symbols[terminal];
            if (has_pattern[terminal]) continue;
            if (terminal == g_.end)
                names_[terminal] = "EOF";
            else if (entry.nature == trait::ordinary && entry.alias == none &&
                     (entry.kind != role::bare || !is_wordlike(g_.name(terminal))))
                texts.claim(names_[terminal] = antlr_literal(g_.name(terminal)));
            else
                tokens.push_back(terminal);
        }
        named.insert(named.end(), tokens.begin(), tokens.end());
        name_pool pool;
        choose_names(g_, named, pool, names_, [&](symbol_id symbol) { return legal_name(symbol); });

        std::string spelled;
        std::string unknown;
        for (const symbol_id token : tokens) {
            const std::string body = body_of_token(token, texts);
            (body.empty() ? unknown : spelled) +=
                names_[token] + " : " + (body.empty() ? antlr_literal(g_.name(token)) : body) + " ;\n";
        }
        if (!spelled.empty()) spelled.insert(0, "\n");
        if (!unknown.empty()) spelled += "\n// Each of these matches its own name, until you give it its pattern.\n";
        return spelled + unknown + rules_for_patterns(pool);
    }

    /// They come last, because a keyword wins a tie.
    std::string rules_for_patterns(name_pool& pool) const {
        std::string text;
        bool skips_space = !is_of_characters;
        numbered<bool> is_written(g_.symbols.size);
        for (const auto& [terminal, body] : patterns) {
            if (terminal == none)
                text += pool.fresh("SKIPPED") + " : " + body + " -> skip ;\n";
            else if (is_written[terminal])
                text += pool.fresh(names_[terminal]) + " : " + body + " -> type(" + names_[terminal] + ") ;\n";
            else
                text += names_[terminal] + " : " + body + " ;\n";
            if (terminal != none) is_written[terminal] = true;
            skips_space = skips_space && terminal != none;
        }
        if (skips_space) text += pool.fresh("WS") + " : [ \\t\\r\\n] -> skip ;\n";
        return text.empty() ? text : '\n' + text;
    }

    /// Empty if the grammar does not say what the token matches.
    std::string body_of_token(symbol_id token, name_pool& texts) {
        const symbol_entry& entry = g_.symbols[token];
        const std::string_view name = g_.name(token);
        if (entry.nature != trait::character_class) {
            const std::string alias = entry.alias == none ? "" : antlr_literal(g_.names[entry.alias]);
            return texts.claim(alias) ? alias : "";
        }
        const auto members = classes.find(name);
        if (members == classes.end()) {
            warnings_.add(entry.where, "ANTLR cannot say `{0}`; give the token {1} a pattern", {name, names_[token]});
            return {};
        }
        warnings_.add(entry.where,
                      "`{0}` is the token {1}; ANTLR's lexer gives a character to one token only, so sentences are "
                      "lost if it overlaps another terminal",
                      {name, names_[token]});
        return antlr_set(members->second);
    }

    const flat_grammar& g_;
    writing_options options_;
    spellings names_{g_.symbols.size};
    warning_list warnings_;
};

} // namespace unleft::detail
