#pragma once

#include <command/porting/action_remover.hpp>
#include <command/writing/yacc/declared_types.hpp>

#include <charconv>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace unleft::detail {

/// Takes the code out of a yacc file. As in Bison, a mid-rule action becomes an empty rule, and counts as a symbol.
class yacc_action_remover : action_remover {
public:
    explicit yacc_action_remover(const reader_state& file) : action_remover(file), is_in_alternative_(spans.size()) {}

    divided_file divide() {
        for (const symbol_id rule : g.rules) remove_actions_of(rule);
        remove_declarations_of_code();
        remove_epilogue();
        pass_values_down();
        for (const auto& [name, declaration] : declared_types(spans))
            if (const auto rule = result.rules.find(name); rule != result.rules.end()) {
                const std::string_view type = declaration.substr(declaration.find('<'));
                rule->second.type = type.substr(1, type.rfind('>') - 1);
                rule->second.declaration = "%type <" + rule->second.type + '>';
            }
        return finish();
    }

private:
    /// What has a number `$n` in an alternative, or is its last action.
    struct element {
        int first; // its lexemes
        int last;
        symbol_id symbol; // `none` for code
        std::string name; // of the symbol, or of the rule that stands for the code
    };

    // Rules

    std::vector<element> elements_of(production_id id) {
        std::vector<element> elements;
        const auto [separator, end] = spans.alternative(id);
        const item* symbol = g.written_body(id).data;
        for (int index = separator + 1; index != end; ++index) {
            is_in_alternative_[index] = true;
            const std::string_view before = spans.source(index - 1);
            const bool is_named = spans[index].kind == lexeme_kind::word || spans[index].kind == lexeme_kind::quoted;
            if (spans.is_code(index, '{')) {
                elements.push_back({before == "=" || before == "%?" ? index - 1 : index, index, none, {}});
            } else if (is_named && !is_one_of(before, {"%prec", "%dprec", "%expect", "%expect-rr", "%expect_rr"})) {
                elements.push_back({index, index, *symbol, std::string(g.name(*symbol))});
                ++symbol;
            }
        }
        return elements;
    }

    void remove_actions_of(symbol_id rule) {
        std::set<symbol_id> earlier_endings; // `none` for an empty alternative
        for (production_id id = g.symbols[rule].first, end = id + g.symbols[rule].count; id != end; ++id) {
            std::vector<element> elements = elements_of(id);
            text_edits shown;
            symbol_id previous = none;
            for (element& e : elements) {
                if (e.symbol == none && &e != &elements.back()) {
                    const std::string number = std::to_string(&e - elements.data() + 1);
                    e.name = add_empty_rule(rule, "_action", {spans[e.first].where, text_of(e)},
                                            "was $" + number + " in an alternative of " + std::string(g.name(rule)));
                    place_empty_rule(e.name, id, earlier_endings.contains(previous));
                    put_word(shown, begin_of(e), spans[e.last].end, e.name);
                }
                previous = e.symbol == none ? previous : e.symbol;
            }
            earlier_endings.insert(previous);
            remove_code(id, elements, shown);
            note_values_used(rule, elements);
        }
    }

    /// Of two productions that can end, the earlier one does. Bison puts the empty rule just before the alternative
    /// that uses it, but here the alternatives of a rule lie together. So it goes before them all, unless an earlier
    /// one can end at the action's place.
    void place_empty_rule(const std::string& name, production_id id, bool yields_to_earlier) {
        const symbol_id rule = g.productions[id].head;
        if (yields_to_earlier)
            return edits.insert(spans[spans.definitions(rule).back().end - 1].end, "\n" + name + " : %empty ;\n");
        edits.insert(spans[spans.definitions(rule).front().head].where.offset, name + " : %empty ;\n");
        goes_before_start_ = goes_before_start_ || rule == g.rules[0];
    }

    /// A predicate stays, so that the parser refuses it unless it is `lossy`.
    void remove_code(production_id id, const std::vector<element>& elements, const text_edits& shown) {
        bool has_empty_rule = false;
        for (const element& e : elements) {
            if (e.symbol != none) continue;
            const bool is_predicate = spans.source(e.first) == "%?";
            put_word(edits, begin_of(e), is_predicate ? spans[e.first].where.offset : spans[e.last].end, e.name);
            if (e.name.empty() && !is_predicate) add_action(id, shown);
            has_empty_rule = has_empty_rule || !e.name.empty();
        }
        const auto [separator, end] = spans.alternative(id);
        for (int index = separator + 1; has_empty_rule && index != end; ++index)
            if (spans.source(index) == "%empty") cut(index, index);
    }

    /// The type in `<node>{…}` makes no lexeme.
    int begin_of(const element& code) const {
        const bool has_type = contains(spans.gap_before(code.first), '<') && spans.source(code.first - 1) != "%merge";
        return has_type ? spans[code.first - 1].end : begin_with_space(code.first);
    }

    std::string text_of(const element& code) const {
        return std::string(part(spans.text(), begin_of(code), spans[code.last].end));
    }

    // Values

    /// `left` in `exp[left]`, or else the symbol as it is written.
    std::string_view name_for_actions(const element& e) const {
        const std::string_view gap = trimmed_text(spans.gap_before(e.last + 1));
        return gap.starts_with('[') ? trimmed_text(gap.substr(1, gap.find(']') - 1)) : spans.source(e.last);
    }

    /// What follows each `$` or `$<type>`: `$`, a number or a name.
    static std::vector<std::string_view> references_in(std::string_view code) {
        std::vector<std::string_view> references;
        for (std::size_t at = 0; (at = code.find('$', at)) != std::string_view::npos;) {
            if (code.substr(at + 1).starts_with('<') && (at = code.find('>', at)) == std::string_view::npos) break;
            const std::string_view rest = code.substr(++at);
            if (rest.starts_with('['))
                references.push_back(rest.substr(1, rest.find_first_of("]$") - 1));
            else
                references.push_back(part(rest, 0, rest.starts_with('$') ? 1 : word_length(rest)));
            if (rest.starts_with('$')) ++at;
        }
        return references;
    }

    void note_values_used(symbol_id rule, const std::vector<element>& elements) {
        std::map<std::string, const element*, std::less<>> named;
        for (const element& e : elements) {
            if (e.name.empty()) continue;
            named.emplace(std::to_string(&e - elements.data() + 1), &e);
            if (e.symbol != none || spans.gap_before(e.last + 1).starts_with('['))
                named.emplace(name_for_actions(e), &e);
        }
        for (const element& action : elements) {
            if (action.symbol != none) continue;
            for (const std::string_view reference : references_in(spans.source(action.last))) {
                if (const auto found = named.find(reference); found != named.end())
                    give_value(*found->second);
                else if (!is_all_digits(reference)) // `$$`, or a name for it
                    (action.name.empty() ? entry_of(rule) : result.rules[action.name]).has_value = true;
            }
        }
    }

    void give_value(const element& e) {
        if (!g.is_terminal(e.symbol))
            result.rules[e.name].has_value = true;
        else if (g.symbols[e.symbol].kind == role::bare)
            result.tokens_with_values.insert(e.name);
    }

    /// An alternative without an action has the value of its first symbol.
    void pass_values_down() {
        symbol_list pending;
        for (const symbol_id rule : g.rules)
            if (entry_of(rule).has_value) pending.push_back(rule);
        while (!pending.empty()) {
            const symbol_id rule = pending.back();
            pending.pop_back();
            for (int index = 0; index != g.symbols[rule].count; ++index) {
                const symbol_id first = g.left_edge(g.symbols[rule].first + index);
                if (g.is_rule(first) && !entry_of(rule).actions.contains(index) &&
                    !std::exchange(entry_of(first).has_value, true))
                    pending.push_back(first);
            }
        }
    }

    // Code outside the rules

    bool begins_statement(int index) const {
        return spans[index].kind == lexeme_kind::end || spans[index].kind == lexeme_kind::directive ||
               spans.is_code(index, '%') || spans[index + 1].kind == lexeme_kind::arrow;
    }

    /// `%{…%}`, and each declaration with code, such as `%union {…}` or `%destructor {…} <node>`.
    void remove_declarations_of_code() {
        bool names_start = false;
        for (int first = 0, next = 1; first != spans.size() - 1; first = next++) {
            const bool is_prologue = spans.is_code(first, '%');
            if (is_in_alternative_[first] || (!is_prologue && spans[first].kind != lexeme_kind::directive)) continue;
            names_start = names_start || spans.source(first) == "%start";
            bool has_code = is_prologue;
            for (; !is_prologue && !begins_statement(next); ++next) has_code = has_code || spans.is_code(next, '{');
            if (!has_code) continue;
            // Space goes with it. So do the types that end a `%destructor`, which make no lexemes.
            const std::string_view gap = trimmed_text(spans.gap_before(next));
            const bool takes_gap = spans[next].kind != lexeme_kind::end && (gap.empty() || gap.starts_with('<'));
            move_out(spans[first].where, takes_gap ? spans[next].where.offset : spans[next - 1].end);
        }
        if (goes_before_start_ && !names_start) edits.insert(0, "%start " + std::string(g.name(g.start)) + '\n');
    }

    /// It makes no lexeme.
    void remove_epilogue() {
        const lexeme& last = spans[spans.size() - 2];
        const std::string_view rest = spans.gap_before(spans.size() - 1);
        if (rest.find("%%") == std::string_view::npos) return;
        const std::string_view before =
            part(spans.text(), last.where.offset, last.end + static_cast<int>(rest.find("%%")));
        const int line = last.where.line + static_cast<int>(std::ranges::count(before, '\n'));
        if (trimmed_text(rest) != "%%")
            result.other_code.push_back({{.offset = last.end, .line = line}, std::string(rest)});
        edits.replace(last.end, length(spans.text()), "\n");
    }

    void move_out(place begin, int end) {
        result.other_code.push_back({begin, std::string(part(spans.text(), begin.offset, end))});
        edits.replace(begin.offset, end, "");
    }

    numbered<bool> is_in_alternative_; // by lexeme
    bool goes_before_start_ = false;
};

} // namespace unleft::detail
