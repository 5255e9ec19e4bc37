#pragma once

#include <command/porting/old_code.hpp>
#include <command/writing/rule_text.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/parse/options/configuration.hpp>

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// A `token<…>` for a terminal that nothing matches yet.
struct token_placeholder {
    symbol_id terminal;
    std::string pattern;
};

/// An `on<…>`.
struct action_placeholder {
    std::string pattern;
    production_id production;
    std::vector<old_code> old; // none if it is there only to give its rule a value
    bool serves_several = false;
};

/// Finds the options that a skeleton's parser needs. It asks the job that binds them in the compiler, so that they fit.
class skeleton_options {
public:
    std::vector<token_placeholder> tokens;
    std::vector<action_placeholder> actions;

    skeleton_options(const flat_grammar& written, const divided_file& file)
        : g_(with_wildcards_written_out(written)), file_(file), index_(g_), bound_(bind_tokens()) {
        if (!file.rules.empty()) add_actions(written);
    }

    /// With its wildcards written out.
    const flat_grammar& grammar() const { return g_; }
    const binding& bound() const { return bound_; }

    /// What the old code says of a rule.
    const old_rule& old_of(symbol_id rule) const {
        const auto found = file_.rules.find(g_.name(rule));
        return found == file_.rules.end() ? without_code_ : found->second;
    }

    /// For a terminal, or a rule that is no bracket.
    bool has_value(symbol_id symbol) const {
        if (g_.is_rule(symbol)) return old_of(symbol).has_value;
        return bound_.is_literal[symbol] == 0 && bound_.option_of[symbol] != none;
    }

    /// An action whose pattern does not find its production, or null.
    const action_placeholder* misnamed_action() const {
        buffer<option_facts> options = token_facts();
        for (const action_placeholder& action : actions)
            options.push({.kind = option_kind::action, .text = action.pattern});
        const binding all = bind(options);
        for (int option = static_cast<int>(tokens.size()); const action_placeholder& action : actions)
            if (all.action_of[action.production] != option++) return &action;
        return nullptr;
    }

private:
    binding bind(const buffer<option_facts>& options) const {
        const auto read = g_.is_ordered ? read_pattern<notation::antlr> : read_pattern<notation::yacc>;
        return finished(
            binding({.g = &g_, .read_pattern = read, .default_is_void = true, .has_lexer = true}, options.all()));
    }

    // Tokens

    buffer<option_facts> token_facts() const {
        buffer<option_facts> options;
        for (const token_placeholder& token : tokens)
            options.push({.kind = option_kind::token, .text = g_.name(token.terminal), .has_pattern = true});
        return options;
    }

    /// A binding tells of one kind of mistake at a time.
    binding bind_tokens() {
        binding found = bind({});
        for (; !found.unmatched.empty(); found = bind(token_facts()))
            for (const symbol_id terminal : found.unmatched) add_token(terminal);
        // With `%token STRING "a string"` it would be a literal, and pass no value.
        for (const std::string& name : file_.tokens_with_values)
            if (const symbol_id terminal = index_.terminal(g_, name);
                terminal != none && found.has_own_text[terminal] != 0 && g_.symbols[terminal].kind == role::bare)
                add_token(terminal);
        return bind(token_facts());
    }

    void add_token(symbol_id terminal) {
        std::string pattern;
        for (const char c : own_text(g_, terminal)) {
            if (static_cast<unsigned char>(c) < ' ')
                pattern += "\\x" + hexadecimal(static_cast<unsigned char>(c), 2);
            else
                pattern.append(contains("\\^$.|?*+()[]{}", c) ? "\\" : "") += c;
        }
        tokens.push_back({terminal, pattern});
    }

    // Actions

    void add_actions(const flat_grammar& written) {
        const rule_shapes shapes(written, folding::brackets);
        spellings names(written.symbols.size);
        for (symbol_id symbol = 0; symbol != written.symbols.size; ++symbol) names[symbol] = escaped_word(symbol);
        const body_syntax syntax;
        const body_writer bodies(written, shapes, names, syntax);

        for (const symbol_id rule : written.rules) {
            if (g_.is_bracket(rule)) continue;
            const old_rule& old = old_of(rule);
            std::map<std::string, action_placeholder> by_pattern;
            std::vector<const action_placeholder*> in_order;
            for (int index = 0; index != g_.symbols[rule].count && (old.has_value || !old.actions.empty()); ++index) {
                const production_id id = g_.symbols[rule].first + index;
                const std::string pattern =
                    pattern_of(id, names[rule] + " -> " + bodies.sequence(symbols_in(g_, g_.productions[id])));
                const auto [entry, is_new] = by_pattern.try_emplace(pattern, action_placeholder{pattern, id, {}});
                action_placeholder& action = entry->second;
                action.serves_several = !is_new;
                if (is_new) in_order.push_back(&action);
                if (const auto code = old.actions.find(index); code != old.actions.end())
                    action.old.insert(action.old.end(), code->second.begin(), code->second.end());
            }
            for (const action_placeholder* action : in_order)
                if (!action->old.empty() || (old.has_value && !passes_value_on(action->production)))
                    actions.push_back(*action);
        }
    }

    bool passes_value_on(production_id id) const {
        const slice<item> body = g_.written_body(id);
        return body.size == 1 && has_value(body[0]);
    }

    /// The cheapest pattern has words between spaces, and no escapes. `in_full` is for a reader, and shows brackets.
    std::string pattern_of(production_id id, const std::string& in_full) const {
        std::string words = std::string(g_.name(g_.productions[id].head)) + " ->";
        bool needs_reader = false;
        for (const symbol_id symbol : g_.written_body(id)) {
            const std::string text(text_of(symbol));
            words += is_quoted(symbol) ? " '" + text + '\'' : ' ' + text;
            needs_reader = needs_reader || g_.is_bracket(symbol) || contains(text, ' ');
        }
        return needs_reader && reader_finds(id, in_full) ? in_full : words;
    }

    bool reader_finds(production_id id, const std::string& text) const {
        const flat_grammar pattern = g_.is_ordered ? read_pattern<notation::antlr>(std::string_view(text))
                                                   : read_pattern<notation::yacc>(std::string_view(text));
        return !pattern.problem && pattern_matcher(g_, index_, bound_.is_literal)
                                       .matches(pattern, pattern.alternatives_of(pattern.start)[0], g_.productions[id]);
    }

    /// A literal goes by its text, as `'=='` does with `%token EQUALS "=="`.
    bool goes_by_alias(symbol_id symbol) const {
        const name_id alias = g_.symbols[symbol].alias;
        return alias != none && !has_value(symbol) && symbol != g_.end &&
               index_.terminal(g_, g_.names[alias]) == symbol;
    }
    bool is_quoted(symbol_id symbol) const { return g_.symbols[symbol].kind == role::quoted || goes_by_alias(symbol); }
    std::string_view text_of(symbol_id symbol) const {
        return goes_by_alias(symbol) ? g_.names[g_.symbols[symbol].alias] : g_.name(symbol);
    }

    std::string escaped_word(symbol_id symbol) const {
        text_buffer word;
        if (is_quoted(symbol) || (g_.is_terminal(symbol) && !is_plain_name(g_.name(symbol))))
            write_quoted(word, text_of(symbol));
        else
            write_rule_name(word, g_.name(symbol));
        return std::string(view(word));
    }

    flat_grammar g_;
    const divided_file& file_;
    old_rule without_code_;
    symbol_index index_;
    binding bound_;
};

} // namespace unleft::detail
