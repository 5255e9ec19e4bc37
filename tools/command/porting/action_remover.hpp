#pragma once

#include <command/porting/old_code.hpp>
#include <command/writing/rule_spans.hpp>
#include <command/writing/text_edits.hpp>

#include <map>
#include <string>
#include <string_view>
#include <utility>

namespace unleft::detail {

/// Names the rules that are added to a grammar's text: `list_action1`, `list_action2`, …
class added_rule_names {
public:
    explicit added_rule_names(const flat_grammar& g) : g_(g) {}

    std::string next(symbol_id rule, std::string_view kind) {
        const std::string stem = std::string(g_.name(rule)).append(kind);
        std::string name;
        do name = stem + std::to_string(++counts_[stem]);
        while (g_.names.find(name) != none);
        return name;
    }

private:
    const flat_grammar& g_;
    std::map<std::string, int> counts_;
};

/// What yacc and ANTLR share in taking the code out of a file. All other text stays as it is.
class action_remover {
protected:
    explicit action_remover(const reader_state& file) : g(file.build.g), spans(file), names_(g) {}

    old_rule& entry_of(symbol_id rule) { return result.rules[std::string(g.name(rule))]; }

    /// The lexemes from `first` to `last`.
    old_code code_of(int first, int last) const { return {spans[first].where, spans.source(first, last)}; }

    /// Puts `word`, which may be empty, in place of the bytes from `begin` to `end`, and keeps its neighbours apart.
    void put_word(text_edits& in, int begin, int end, const std::string& word) const {
        const bool is_apart = end == length(spans.text()) || contains(" \t\r\n;|)", spans.text().data()[end]);
        in.replace(begin, end, (word.empty() ? "" : ' ' + word) + (is_apart ? "" : " "));
    }

    /// Where the space before a lexeme begins. A comment there may need its line break.
    int begin_with_space(int index) const {
        if (index == 0) return spans[index].where.offset;
        const std::string_view gap = spans.gap_before(index);
        return spans[index - 1].end +
               (trimmed_text(gap).empty() ? 0 : static_cast<int>(gap.find_last_not_of(" \t") + 1));
    }

    void cut(int first, int last) { put_word(edits, begin_with_space(first), spans[last].end, ""); }

    /// Makes an empty rule for code that runs inside an alternative of `rule`, and gives its name.
    std::string add_empty_rule(symbol_id rule, std::string_view kind, old_code code, std::string remark) {
        std::string name = names_.next(rule, kind);
        old_rule& added = result.rules[name];
        added.actions[0].push_back(std::move(code));
        added.remark = std::move(remark);
        return name;
    }

    /// Notes the action of a whole production. It is shown with its symbols, as it may use their names and labels.
    void add_action(production_id id, const text_edits& inner_actions) {
        const auto [separator, end] = spans.alternative(id);
        const place where = spans[separator + 1].where;
        actions_of(id).push_back(
            {where, inner_actions.applied_to(spans.text(), spans[separator].end, spans[end - 1].end)});
    }

    std::vector<old_code>& actions_of(production_id id) {
        const symbol_id rule = g.productions[id].head;
        return entry_of(rule).actions[id - g.symbols[rule].first];
    }

    divided_file finish() {
        result.grammar = edits.applied_to(spans.text(), 0, length(spans.text()));
        return std::move(result);
    }

    const flat_grammar& g;
    rule_spans spans;
    text_edits edits;
    divided_file result;

private:
    added_rule_names names_;
};

} // namespace unleft::detail
