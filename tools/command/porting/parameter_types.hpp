#pragma once

#include <command/porting/parser_options.hpp>
#include <command/writing/legal_names.hpp>

#include <map>
#include <string>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Spells out the types that parse/actions/value_types.hpp gives to the symbols of a skeleton's actions.
class parameter_types {
public:
    /// A name for the type of some rules' values.
    struct alias {
        std::string name;
        std::string declaration;
    };

    std::vector<alias> aliases;

    /// Those whose alternatives have values of different types, which an action cannot take. Each follows its rule.
    std::vector<std::pair<symbol_id, symbol_id>> mixed_brackets;

    parameter_types(const skeleton_options& options, name_pool& names)
        : options_(options), g_(options.grammar()), types_(g_.symbols.size) {
        std::map<std::string, std::string> by_old_type;
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol)
            if (g_.is_terminal(symbol) && options.has_value(symbol)) types_[symbol] = text_type;
        for (const symbol_id rule : g_.rules) {
            const old_rule& old = options.old_of(rule);
            if (!old.has_value) continue;
            std::string& name = by_old_type[old.type];
            if (name.empty()) {
                name = names.fresh((old.type.empty() ? "semantic" : identifier_for(old.type)) + "_value");
                aliases.push_back({name, old.declaration});
            }
            types_[rule] = name;
        }
        for (const action_placeholder& action : options.actions)
            for (const symbol_id symbol : g_.written_body(action.production))
                if (g_.is_bracket(symbol)) find_type(g_.productions[action.production].head, symbol);
    }

    /// Empty for a symbol without a value.
    const std::string& operator[](symbol_id symbol) const { return types_[symbol]; }

private:
    static constexpr const char* text_type = "std::string_view";

    // NOLINTBEGIN(misc-no-recursion): the reader bounds the depth of brackets
    void find_type(symbol_id rule, symbol_id bracket) {
        if (g_.symbols[bracket].nature == trait::wildcard) return;
        if (options_.bound().is_literal[bracket] != 0) {
            types_[bracket] = wrapped(bracket, text_type, false);
            return;
        }
        const std::size_t mixed_before = mixed_brackets.size();
        std::string common;
        bool is_sometimes_missing = false;
        for (const production& p : g_.alternatives_of(bracket)) {
            const std::string type = element_type(rule, p);
            if (!type.empty() && !common.empty() && type != common) {
                mixed_brackets.resize(mixed_before); // those inside go with it
                mixed_brackets.emplace_back(rule, bracket);
                return;
            }
            is_sometimes_missing = is_sometimes_missing || type.empty();
            if (common.empty()) common = type;
        }
        if (!common.empty()) types_[bracket] = wrapped(bracket, common, is_sometimes_missing);
    }

    /// Inside a bracket, one of literals has a value only if it is a choice.
    std::string element_type(symbol_id rule, const production& p) {
        std::string list;
        int count = 0;
        for (const symbol_id symbol : g_.body(element_of(g_, p))) {
            if (g_.is_bracket(symbol) &&
                (options_.bound().is_literal[symbol] == 0 || g_.symbols[symbol].kind == role::group))
                find_type(rule, symbol);
            if (!types_[symbol].empty()) list += (count++ == 0 ? "" : ", ") + types_[symbol];
        }
        return count > 1 ? "std::tuple<" + list + '>' : list;
    }
    // NOLINTEND(misc-no-recursion)

    std::string wrapped(symbol_id bracket, const std::string& element, bool is_sometimes_missing) const {
        const role kind = g_.symbols[bracket].kind;
        if (kind == role::star || kind == role::plus) return "std::vector<" + element + '>';
        return kind == role::option || is_sometimes_missing ? "std::optional<" + element + '>' : element;
    }

    const skeleton_options& options_;
    const flat_grammar& g_;
    numbered<std::string> types_;
};

} // namespace unleft::detail
