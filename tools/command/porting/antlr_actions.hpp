#pragma once

#include <command/porting/action_remover.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace unleft::detail {

/// Takes the actions out of the parser rules of an ANTLR file. Predicates, labels and arguments stay in the text.
class antlr_action_remover : action_remover {
public:
    explicit antlr_action_remover(const reader_state& file) : action_remover(file), is_read_(spans.size()) {}

    divided_file divide() {
        for (const symbol_id rule : g.rules)
            if (!g.is_bracket(rule)) remove_actions_of(rule);
        remove_other_code();
        return finish();
    }

private:
    /// What stands between a rule's name and its colon.
    struct prequel {
        std::string init; // the empty rule for `@init`
        std::vector<old_code> after;
        std::string returns;
    };

    void remove_actions_of(symbol_id rule) {
        const definition_span& span = spans.definitions(rule).front();
        for (int index = span.head; index != span.end; ++index) is_read_[index] = true;
        const prequel head = remove_named_actions(rule, span);
        for (production_id id = g.symbols[rule].first, end = id + g.symbols[rule].count; id != end; ++id) {
            // ANTLR enters a rule once for a whole chain of its operators.
            if (!head.init.empty() && g.left_edge(id) != rule) {
                const int at = spans[after_options(spans.alternative(id).separator + 1) - 1].end;
                put_word(edits, at, at, head.init);
            }
            remove_actions_in(id);
            if (!head.after.empty() && id != g.symbols[rule].first)
                actions_of(id).push_back({head.after.front().where, "@after, as for the rule's first alternative"});
            else if (!head.after.empty())
                for (const old_code& code : head.after) actions_of(id).push_back(code);
        }
        if (head.returns.empty() || (entry_of(rule).actions.empty() && !has_empty_rules_[rule])) return;
        old_rule& entry = entry_of(rule);
        entry.has_value = true;
        entry.type = g.name(rule);
        entry.declaration = head.returns;
    }

    prequel remove_named_actions(symbol_id rule, const definition_span& span) {
        prequel found;
        for (int index = span.head + 1; index != span.arrow; ++index) {
            if (spans.source(index) == "returns") found.returns = spans.source(index, index + 1);
            if (spans.sign(index) != '@' || index + 2 >= span.arrow) continue;
            const old_code code = code_of(index, index + 2);
            if (spans.source(index + 1) != "init")
                found.after.push_back(code);
            else if (found.init.empty())
                found.init = add_rule(rule, "_init", code, "begins ");
            else
                result.rules[found.init].actions[0].push_back(code);
            cut(index, index + 2);
            index += 2;
        }
        return found;
    }

    std::string add_rule(symbol_id rule, std::string_view kind, const old_code& code, const std::string& place) {
        std::string name = add_empty_rule(rule, kind, code, place + std::string(g.name(rule)));
        edits.insert(spans[spans.definitions(rule).front().end - 1].end, '\n' + name + " : ;");
        has_empty_rules_[rule] = true;
        return name;
    }

    /// Past `<assoc=right>`, if that is next.
    int after_options(int index) const {
        if (spans.sign(index) != '<') return index;
        while (spans.sign(index) != '>') ++index;
        return index + 1;
    }

    /// An action after the last symbol is that of the production. So is one before left recursion, which an empty
    /// rule would hide.
    void remove_actions_in(production_id id) {
        const symbol_id rule = g.productions[id].head;
        const auto [separator, end] = spans.alternative(id);
        std::vector<int> actions;
        int first_symbol = none;
        int last_element = separator;
        for (int index = after_options(separator + 1); index != end && spans.sign(index) != '#';
             index = after_options(index + 1)) {
            if (spans[index].kind == lexeme_kind::word && first_symbol == none) first_symbol = index;
            if (!spans.is_code(index, '{'))
                last_element = index;
            else if (spans.sign(index + 1) == '?')
                ++index;
            else if (!is_of_bracket(index))
                actions.push_back(index);
        }

        text_edits shown;
        bool has_own_action = false;
        for (const int action : actions) {
            if (action > last_element || (action < first_symbol && g.left_edge(id) == rule)) {
                cut(action, action);
                has_own_action = true;
                continue;
            }
            const std::string name =
                add_rule(rule, "_action", code_of(action, action), "was inside an alternative of ");
            for (text_edits* text : {&edits, &shown})
                put_word(*text, begin_with_space(action), spans[action].end, name);
        }
        if (has_own_action) add_action(id, shown);
    }

    /// The code in `( options {…} @init {…} : a | b )`.
    bool is_of_bracket(int code) const { return spans.source(code - 1) == "options" || spans.sign(code - 2) == '@'; }

    /// `@header {…}`, `@parser::members {…}`, `catch […] {…}` and `finally {…}`.
    void remove_other_code() {
        for (int first = 0; first != spans.size() - 1; ++first) {
            if (is_read_[first] || !is_one_of(spans.source(first), {"@", "catch", "finally"})) continue;
            int last = first + 1;
            while (spans.sign(first) == '@' && (spans[last].kind == lexeme_kind::word || spans.source(last) == "::"))
                ++last;
            if (spans.is_code(last, '[')) ++last;
            if (!spans.is_code(last, '{')) continue;
            result.other_code.push_back(code_of(first, last));
            cut(first, last);
            first = last;
        }
    }

    numbered<bool> is_read_; // by lexeme: it is in a parser rule of the grammar
    numbered<bool> has_empty_rules_{g.symbols.size};
};

/// Gives each of these brackets of an ANTLR grammar a rule of its own. None may be inside another.
inline std::string with_rules_for(const reader_state& file,
                                  const std::vector<std::pair<symbol_id, symbol_id>>& brackets) {
    const flat_grammar& g = file.build.g;
    const rule_spans spans(file);
    added_rule_names names(g);
    text_edits edits;
    for (const auto& [rule, bracket] : brackets) {
        const int opener = spans.index_of(g.symbols[bracket].where);
        int closer = opener;
        for (int depth = 1; depth != 0;
             depth += (spans.sign(closer) == '(' ? 1 : 0) - (spans.sign(closer) == ')' ? 1 : 0))
            ++closer;
        const std::string name = names.next(rule, "_choice");
        edits.replace(spans[opener].where.offset + 1, spans[closer].where.offset, name);
        edits.insert(spans[spans.definitions(rule).front().end - 1].end,
                     '\n' + name + " : " + spans.source(opener, closer) + " ;");
    }
    return edits.applied_to(spans.text(), 0, length(spans.text()));
}

} // namespace unleft::detail
