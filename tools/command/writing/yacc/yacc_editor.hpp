#pragma once

#include <command/writing/file_editor.hpp>
#include <command/writing/yacc/bison_settings.hpp>
#include <command/writing/yacc/declared_types.hpp>
#include <unleft/grammar/limits.hpp>

#include <algorithm>
#include <charconv>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Writes changed rules into a yacc file.
class yacc_editor final : public file_editor {
public:
    bison_settings settings;

    yacc_editor(const reader_state& file, const flat_grammar& result) : file_editor(file, result, folding::nothing) {
        // POSIX has no `%empty`, so it is written only where the file has it.
        syntax = {.empty = "/* empty */", .has_prec = true};
        for (int index = 0; index != spans.size(); ++index)
            if (spans[index].kind == lexeme_kind::directive) directives_.emplace(spans.source(index), index);
        if (directives_.contains("%empty")) syntax.empty = "%empty";
    }

    bool is_glr_already() const { return directives_.contains("%glr-parser") || directives_.contains("%glr_parser"); }

    /// What keeps the file from becoming a GLR parser that merges its readings, or nothing.
    std::string_view obstacle_to_glr() const {
        for (production_id id = 0; id != before.written; ++id)
            if (!code_in(id).empty()) return "would put off the file's actions, and run them for each reading";
        const bool has_own_skeleton = directives_.contains("%skeleton") || directives_.contains("%language");
        if (has_own_skeleton || !types_.empty() || defines("api.push-pull") || defines("parse.lac") ||
            defines("api.pure", "full") || defines("api.value.type", "variant"))
            return "does not go with the file's declarations";
        return {};
    }

private:
    bool defines(std::string_view variable, std::string_view value = {}) const {
        const auto [first, last] = directives_.equal_range("%define");
        return std::any_of(first, last, [&](const auto& entry) {
            return spans.source(entry.second + 1) == variable &&
                   (value.empty() || spans.source(entry.second + 2) == value);
        });
    }

    std::string_view type_of(symbol_id rule) const {
        const auto found = types_.find(before.name(rule));
        return found == types_.end() ? "" : found->second;
    }

    std::string_view remedy() const override {
        return "Bison needs no rewrite, as it takes left recursion and common beginnings as they are";
    }

    std::vector<code_site> code_in(production_id id) const override {
        std::vector<code_site> sites;
        const alternative_span span = spans.alternative(id);
        for (int index = span.separator + 1; index != span.end; ++index) {
            const std::string text(spans.source(index));
            if (text == "%?")
                sites.push_back({index++, "this predicate is dropped"});
            else if (spans.is_code(index, '{'))
                sites.push_back({index, "this action is lost"});
            else if (spans[index].kind == lexeme_kind::directive && text != "%prec" && text != "%empty")
                sites.push_back({index, '`' + text + "` is dropped"});
            if (trimmed_text(spans.gap_before(index + 1)).starts_with('['))
                sites.push_back({index, "the name in brackets after this is lost"});
        }
        return sites;
    }

    /// An action counts its symbols with `$1`, `$2`, …, so it fits only an alternative that has just the same.
    std::string joined_text(symbol_id rule, const substitution_chain& chain) const override {
        const production_id inner = chain.parts.front();
        const production& p = before.productions[inner];
        const auto only_passes_on = [&](production_id id) {
            return before.written_body(id).size == 1 && code_in(id).empty() &&
                   type_of(before.productions[id].head) == type_of(p.head);
        };
        const alternative_span span = spans.alternative(inner);
        const std::string text = spans.source(span.separator + 1, span.end - 1);
        const std::string name(before.name(p.head));
        const bool names_head =
            text.find('$' + name) != std::string::npos || text.find('@' + name) != std::string::npos;
        const bool fits = chain.tails.empty() && (chain.holder == rule || type_of(rule).empty()) &&
                          before.productions[chain.parts.back()].head == rule &&
                          std::all_of(chain.parts.begin() + 1, chain.parts.end(), only_passes_on) && !names_head &&
                          p.precedence_of == none && !has_named_head(p.head) && spans.is_code(span.end - 1, '{');
        return fits ? text : "";
    }

    /// `exp[result]:`
    bool has_named_head(symbol_id rule) const {
        return std::ranges::any_of(spans.definitions(rule), [&](const definition_span& span) {
            return trimmed_text(spans.gap_before(span.arrow)).starts_with('[');
        });
    }

    std::string_view ending_in(symbol_id rule) const override { return settings.ending_in(rule); }

    void review() override {
        const digraph users = all_uses().to_graph(before.symbols.size);
        for (production_id id = 0; id != before.written; ++id) {
            const symbol_id rule = before.productions[id].head;
            const std::vector<code_site> sites = code_in(id);
            if (is_lost[id] && !sites.empty() && !type_of(rule).empty())
                warnings.add(before.symbols[rule].where,
                             "`{0}` has a type, but its new alternatives and rules compute no value; give them actions",
                             {before.name(rule)});
            for (const code_site& site : sites)
                if (!is_lost[id] && has_changed_before(rule, values_below(spans.source(site.lexeme)), users))
                    warnings.add_loss(fault::ignored_code, spans[site.lexeme].where,
                                      "this action reads a value from before its rule, where the new rules put another",
                                      remedy());
        }
        if (settings.is_glr) make_glr();
        if (settings.before != settings.after) correct_expected_conflicts();
    }

    // Values from before a rule

    /// From each symbol to the productions that have it, with its position.
    edge_list all_uses() const {
        edge_list uses;
        for (production_id id = 0; id != before.written; ++id)
            for (int position = 0; const symbol_id symbol : before.written_body(id)) uses.add(symbol, id, position++);
        return uses;
    }

    /// How far down the stack the code reads: one value with `$0` or `$<type>0`, two with `$-1`.
    static int values_below(std::string_view code) {
        int most = 0;
        for (std::size_t at = 0; (at = code.find_first_of("$@", at)) != std::string_view::npos;) {
            if (code.substr(at + 1).starts_with('<') && (at = code.find('>', at)) == std::string_view::npos) break;
            const std::string_view rest = code.substr(++at);
            if (rest.starts_with('$')) ++at;
            if (rest.starts_with('0')) most = std::max(most, 1);
            int distance = 0;
            if (rest.starts_with('-')) std::from_chars(rest.data() + 1, rest.data() + rest.size(), distance);
            if (distance > 0) most = std::max(most, std::min(distance, limits::alternatives) + 1);
        }
        return most;
    }

    /// Whether one of the `count` symbols before a call of `rule` can be in an alternative that has changed.
    bool has_changed_before(symbol_id rule, int count, const digraph& users) const {
        std::map<symbol_id, int> deepest;
        for (std::vector<std::pair<symbol_id, int>> pending{{rule, count}}; !pending.empty();) {
            const auto [symbol, depth] = pending.back();
            pending.pop_back();
            if (depth <= deepest[symbol]) continue;
            deepest[symbol] = depth;
            for (int edge = users.starts[symbol]; edge != users.starts[symbol + 1]; ++edge) {
                const production_id id = users.targets[edge];
                if (is_lost[id] || is_copied[id]) return true;
                pending.emplace_back(before.productions[id].head, depth - users.labels[edge]);
            }
        }
        return false;
    }

    // Declarations

    void declare(std::string lines) {
        for (std::size_t at = 0; (at = lines.find('\n', at)) != std::string::npos; at += line_break.size())
            lines.replace(at, 1, line_break);
        const auto separator = directives_.find("%%"); // the second makes no lexeme
        const int offset = spans[separator == directives_.end() ? 0 : separator->second].where.offset;
        edit(offset, offset, lines);
    }

    void make_glr() {
        declare(std::string(is_glr_already() ? "" : "%glr-parser\n").append(merge_code).append(deep_stack_code));
        for (production_id id = 0; id != before.written; ++id) {
            const symbol_id rule = before.productions[id].head;
            const int end = spans[spans.alternative(id).end - 1].end;
            if (!is_changed[rule]) edit(end, end, std::string(settings.ending_in(rule)));
        }
    }

    /// The new numbers are known only if Bison counts what was counted here. It sees more conflicts with a mid-rule
    /// action, and fewer with other tables. Otherwise the declarations go, and Bison only warns.
    void correct_expected_conflicts() {
        std::vector<int> lexemes;
        conflict_counts expected;
        for (const auto& [name, index] : directives_) {
            if (!name.starts_with("%expect") || is_in_alternative(index)) continue;
            const std::string_view number = spans.source(index + 1);
            std::from_chars(number.data(), number.data() + number.size(),
                            name == "%expect" ? expected.shift_reduce : expected.reduce_reduce);
            lexemes.push_back(index);
        }
        const bool allows_reduce_reduce = settings.is_glr || is_glr_already();
        std::string text;
        if (expected == settings.before && !defines("lr.type") &&
            (allows_reduce_reduce || settings.after.reduce_reduce == 0)) {
            text = "%expect " + std::to_string(settings.after.shift_reduce);
            if (settings.after.reduce_reduce != 0)
                text += line_break + "%expect-rr " + std::to_string(settings.after.reduce_reduce);
        }
        for (const int index : lexemes) edit(spans[index].where.offset, spans[index + 1].end, std::exchange(text, {}));
    }

    bool is_in_alternative(int index) const {
        for (production_id id = 0; id != before.written; ++id)
            if (index > spans.alternative(id).separator && index < spans.alternative(id).end) return true;
        return false;
    }

    /// A gap may also hold a type or a named reference.
    std::string comments_in(std::string_view gap) const override {
        const std::size_t first = std::min(gap.find("/*"), gap.find("//"));
        if (first == std::string_view::npos) return {};
        gap = gap.substr(first);
        const std::size_t block = gap.rfind("*/");
        const std::size_t line = gap.rfind("//");
        const bool ends_in_block = line == std::string_view::npos || (block != std::string_view::npos && block > line);
        return std::string(trimmed_text(gap.substr(0, ends_in_block ? block + 2 : gap.find_first_of("\r\n", line))));
    }

    std::multimap<std::string_view, int> directives_; // with their lexemes
    std::map<std::string_view, std::string_view> types_ = declared_types(spans);
};

} // namespace unleft::detail
