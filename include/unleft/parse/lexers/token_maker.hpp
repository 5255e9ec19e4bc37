#pragma once

#include <unleft/lex/text_token.hpp>
#include <unleft/parse/errors/wording.hpp>
#include <unleft/parse/lexers/token_rule_tasks.hpp>

#include <string_view>
#include <vector>

namespace unleft::detail {

/// By action of the token rules.
template <class Config>
struct rule_names_task {
    static constexpr ready<wording_table> start() {
        wording_table names;
        for (const token_action& action : token_rules_of<Config>::get().actions)
            names.add(action.name == none ? "" : Config::source::value.names[action.name]);
        names.kinds = token_rules_of<Config>::get().actions.size;
        return {names};
    }

    static constexpr const wording_table& get() { return outcome<rule_names_task>.value; }
};

/// Makes the `text_token`s of a parser.
template <class Config>
struct token_maker {
    static constexpr token_kind unknown = tokens_of<Config>::words.is_keyword.size;

    /// Parsers that number their terminals alike can take each other's tokens.
    static constexpr unsigned vocabulary = [] {
        const flat_grammar& g = Config::source::value;
        unsigned hash = 1;
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
            if (!g.is_terminal(symbol)) continue;
            const std::string_view name = g.name(bound<Config>.same_as[symbol]);
            hash = ((hash ^ (hash >> 15U)) * name_table::hash_factor) + name_table::hash(name.data(), length(name));
        }
        return hash;
    }();

    template <class Lexer>
    static constexpr auto cut(const Lexer& lexer) {
        std::vector<std::conditional_t<true, text_token, Lexer>> tokens;
        lexer.cut_all([&](const cut_token& found) {
            text_token& token = tokens.emplace_back(of_kind(found.kind, found.range.begin));
            token.text_ = lexer.text_of(found.kind, found.range);
            token.complaint_ = found.complaint;
            token.is_skipped_ = found.is_skipped;
            token.is_cut_short_ = found.is_cut_short;
            token.is_error_ =
                found.complaint != nullptr || (found.kind == unknown && found.action == none && !found.is_skipped);
            if constexpr (uses_automaton<Config>())
                if (found.action != none && (found.kind == unknown || found.kind == any_other))
                    token.name_ =
                        static_tables<rule_names_task<Config>>::value.with_error(none).spellings[found.action];
        });
        return tokens;
    }

    template <symbol_id Terminal>
    static constexpr text_token make(token_place place) {
        constexpr token_kind kind = bound<Config>.kind_of[bound<Config>.same_as[Terminal]];
        return of_kind(kind, place);
    }

    static constexpr text_token make_error(token_place place, const char* message) {
        text_token token = of_kind(unknown, place);
        token.complaint_ = message;
        token.is_error_ = true;
        return token;
    }

private:
    static constexpr token_kind any_other =
        Config::source::value.other == none ? none : bound<Config>.kind_of[Config::source::value.other];

    static constexpr text_token of_kind(token_kind kind, token_place place) {
        text_token token;
        token.name_ = tokens_of<Config>::name_of(kind);
        token.text_ = place.text;
        token.offset_ = place.offset;
        token.kind_ = kind;
        token.vocabulary_ = vocabulary;
        return token;
    }
};

/// The terminal that a key of `token_of` names.
template <class Config, class Key>
struct terminal_to_make {
    static constexpr const flat_grammar& g = Config::source::value;
    static constexpr option_facts key = facts_of_key<typename Config::source, Key>;
    static constexpr symbol_id value = key.symbols.empty() ? symbol_index(g).terminal(g, key.text) : key.symbols[0];
    static constexpr bool exists = g.is_terminal(value);
};

} // namespace unleft::detail
