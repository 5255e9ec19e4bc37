#pragma once

#include <command/writing/rule_spans.hpp>
#include <command/writing/rule_text.hpp>
#include <command/writing/substitutions.hpp>
#include <command/writing/text_edits.hpp>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Puts the rules that have changed into the text that the grammar was read from, and leaves every other byte.
/// Within a changed rule, an alternative that is as it was keeps its text, with its actions. So does one that is copied
/// whole, where its code still fits. Any other code is a loss among the warnings.
///
/// Each notation derives from it, to say how it writes and what it loses.
class file_editor {
public:
    file_editor(const file_editor&) = delete;
    file_editor(file_editor&&) = delete;
    file_editor& operator=(const file_editor&) = delete;
    file_editor& operator=(file_editor&&) = delete;
    virtual ~file_editor() = default;

    /// Imported files follow the first `size` bytes of the text. They are not part of the result.
    written_text write(int size, const std::vector<alternative_copy>& copies) {
        own_size = size;
        spell_symbols();
        find_changes();
        for (const symbol_id rule : before.rules)
            if (is_changed[rule] && !before.is_bracket(rule)) replace(rule);
        for (const alternative_copy& copy : copies)
            if (!before.is_bracket(before.productions[copy.original].head)) check_copy(copy);
        review();

        return {.text = edits_.applied_to(spans.text(), 0, own_size), .warnings = std::move(warnings)};
    }

protected:
    /// A changed rule. For each alternative it has the text, and either the written production that it equals or
    /// those whose texts it joins, if any.
    struct draft {
        symbol_id rule;
        std::vector<std::string> bodies;
        std::vector<production_id> equals;
        std::vector<std::vector<production_id>> joins;
    };

    /// An action, a predicate, a label or the like.
    struct code_site {
        int lexeme;
        std::string loss; // such as "this action is lost"
    };

    /// `result` was made from the grammar of `file`. `joiner` stands between the words of a new name.
    file_editor(const reader_state& file, const flat_grammar& result, folding how, char joiner = '_')
        : before(file.build.g), after(result), spans(file), shapes(result, how), pool(joiner) {
        for (name_id name = 0; name != before.names.size(); ++name)
            if (const std::string text(before.names[name]); !text.empty()) pool.claim(text);
        const std::size_t at = spans.text().find_first_of("\r\n");
        if (at != std::string_view::npos && spans.text()[at] == '\r')
            line_break = spans.text().substr(at).starts_with("\r\n") ? "\r\n" : "\r";
    }

    virtual std::vector<code_site> code_in(production_id /*id*/) const { return {}; }

    /// The code that serves an alternative only while it stands in its own rule.
    virtual std::vector<code_site> code_around(production_id /*id*/) const { return {}; }

    /// The text of an alternative of `rule` or of its helper with the code of its parts, or nothing if that would not
    /// fit.
    virtual std::string joined_text(symbol_id /*rule*/, const substitution_chain& /*chain*/) const { return {}; }

    /// What the user can do about lost code.
    virtual std::string_view remedy() const { return {}; }

    virtual void revise(draft& /*rule*/) {}

    /// The head of a changed rule with its arrow, once `is_lost` is known for its alternatives.
    virtual std::string head_of(symbol_id rule) {
        const definition_span& span = spans.definitions(rule).front();
        return spans.source(span.head, span.arrow);
    }

    /// What ends each alternative of a changed or new rule.
    virtual std::string_view ending_in(symbol_id /*rule*/) const { return {}; }

    /// Sees to what the changes mean for the rest of the file.
    virtual void review() {}

    /// The lexeme after a rule and all that belongs to it.
    virtual int end_of_statement(const definition_span& span) const { return span.end; }

    /// The lexeme after which a rule can override an imported one.
    virtual int place_for_overrides() const { return 0; }

    /// The comments in the gap between two lexemes.
    virtual std::string comments_in(std::string_view gap) const { return std::string(trimmed_text(gap)); }

    /// The text of an alternative up to the lexeme `end`.
    std::string text_of(production_id id, int end) const {
        return std::string(
            trimmed_text(part(spans.text(), spans[spans.alternative(id).separator].end, spans[end - 1].end)));
    }

    /// The comments before a lexeme, to go after an alternative.
    std::string comments_before(int index) const {
        const std::string_view gap = spans.gap_before(index);
        const std::string found = comments_in(gap);
        return found.empty() ? found
                             : ' ' + found + (gap.find_first_of("\r\n") == std::string_view::npos ? "" : line_break);
    }

    void report_loss(const code_site& site, symbol_id rule) {
        warnings.add_loss(fault::ignored_code, spans[site.lexeme].where, "{0}, as `{1}` has changed", remedy(),
                          {site.loss, before.name(rule)});
    }

    /// Puts `text` in place of a range of bytes.
    void edit(int begin, int end, const std::string& text) { edits_.replace(begin, end, text); }

    const flat_grammar& before;
    const flat_grammar& after;
    rule_spans spans;
    rule_shapes shapes;
    name_pool pool;
    spellings names{after.symbols.size};
    numbered<bool> is_changed{after.symbols.size}; // a rule also changes with a bracket in it
    numbered<bool> is_lost{before.written};        // by written production: its text is gone
    numbered<bool> is_copied{before.written};      // likewise: another rule has it too
    body_syntax syntax;
    std::string name_quote; // around the name of a rule
    bool bars_end_lines = false;
    std::string line_break = "\n";
    warning_list warnings;
    int own_size = 0;

private:
    // Symbols

    /// Terminals are written as the file writes them.
    void spell_symbols() {
        std::map<name_id, std::string_view> literals;
        for (int index = 0; index != spans.size(); ++index)
            if (spans[index].kind == lexeme_kind::quoted) literals.emplace(spans[index].name, spans.source(index));
        for (symbol_id symbol = 0; symbol != before.symbols.size; ++symbol) {
            const symbol_entry& entry = before.symbols[symbol];
            const int index = spans.index_of(entry.where);
            names[symbol] = before.name(symbol);
            if (before.is_rule(symbol)) names[symbol] = name_quote + names[symbol] + name_quote;
            if (before.is_rule(symbol) || entry.nature == trait::wildcard) continue;
            const lexeme_kind kind = spans[index].kind;
            if (entry.nature == trait::character_class) {
                if (kind == lexeme_kind::quoted) names[symbol] = spans.source(index, index + 2); // "a" … "z"
                if (kind == lexeme_kind::other) names[symbol] = spans.source(index);
            } else if (kind != lexeme_kind::quoted && entry.kind == role::quoted && literals.contains(entry.name)) {
                names[symbol] = literals[entry.name];
            } else if (kind == lexeme_kind::quoted || kind == lexeme_kind::word) {
                names[symbol] = spans.source(index);
            }
        }
        spell_complements();
    }

    void spell_complements() {
        std::map<symbol_id, std::vector<std::string>> excluded;
        for (const exclusion& e : before.exclusions) excluded[e.wildcard].push_back(names[e.terminal]);
        for (const auto& [wildcard, members] : excluded)
            names[wildcard] = members.size() == 1 ? '~' + members.front()
                                                  : rule_layout{.before_first = "~(", .ending = ")"}.join(members);
    }

    /// A helper is named after the rule whose text first needs it.
    void name_helpers(symbol_id rule, const symbol_list& helpers) {
        for (const symbol_id helper : helpers) {
            const symbol_id origin = after.symbols[helper].origin;
            const std::string_view stem = before.name(before.is_bracket(origin) ? rule : origin);
            names[helper] = name_quote +
                            pool.fresh_helper(std::string(without_primes(stem)), after.symbols[helper].kind) +
                            name_quote;
        }
    }

    void find_changes() {
        edge_list users;
        symbol_list pending;
        for (const symbol_id rule : before.rules) {
            if (has_changed(before, after, rule)) pending.push_back(rule);
            for (const production& p : before.alternatives_of(rule))
                for (const symbol_id symbol : symbols_in(before, p))
                    if (before.is_bracket(symbol)) users.add(symbol, rule, 0);
        }
        const digraph holders = users.to_graph(before.symbols.size);
        while (!pending.empty()) {
            const symbol_id rule = pending.back();
            pending.pop_back();
            if (is_changed[rule]) continue;
            is_changed[rule] = true;
            pending.insert(pending.end(), holders.successors(rule).begin(), holders.successors(rule).end());
        }
    }

    // Rules

    bool has_changed_bracket(const symbol_list& body) const {
        return std::ranges::any_of(body,
                                   [&](symbol_id symbol) { return after.is_bracket(symbol) && is_changed[symbol]; });
    }

    draft plain_draft(symbol_id rule) const {
        draft result{rule, body_writer(after, shapes, names, syntax).bodies_of(rule), {}, {}};
        result.equals.resize(result.bodies.size(), none);
        result.joins.resize(result.bodies.size());
        return result;
    }

    /// A level of precedence can hold whole alternatives of its rule.
    draft draft_of_helper(symbol_id helper, symbol_id rule) const {
        draft result = plain_draft(helper);
        const bool is_level = after.symbols[helper].origin == rule &&
                              body_writer(after, shapes, names, syntax).is_listed_as_it_is(helper);
        for (std::size_t index = 0; is_level && index != result.bodies.size(); ++index) join_parts(result, index, rule);
        return result;
    }

    draft draft_of(symbol_id rule) const {
        const body_writer writer(after, shapes, names, syntax);
        draft result = plain_draft(rule);

        std::multimap<symbol_list, production_id> written;
        const symbol_entry& entry = before.symbols[rule];
        for (production_id id = entry.first; id != entry.first + entry.count; ++id)
            written.emplace(symbols_in(before, before.productions[id]), id);
        for (std::size_t index = 0; writer.is_listed_as_it_is(rule) && index != result.bodies.size(); ++index) {
            const symbol_list& body = shapes[rule].bodies[index];
            const auto found = written.lower_bound(body);
            if (found == written.end() || found->first != body || has_changed_bracket(body)) {
                join_parts(result, index, rule);
                continue;
            }
            const production_id id = result.equals[index] = found->second;
            if (const alternative_span old = spans.alternative(id); old.end != old.separator + 1)
                result.bodies[index] = text_of(id, old.end);
            written.erase(found);
        }
        return result;
    }

    void join_parts(draft& rule, std::size_t index, symbol_id written) const {
        if (has_changed_bracket(shapes[rule.rule].bodies[index])) return;
        const substitution_chain chain =
            chain_of(before, after, after.alternatives_of(rule.rule)[static_cast<int>(index)]);
        bool has_code = false;
        for (const production_id id : chain.parts) {
            const symbol_id head = before.productions[id].head;
            if (before.is_bracket(head)) continue;
            if (rule.rule != written && head != written) return;
            if (head != rule.rule && !code_around(id).empty()) return;
            has_code = has_code || !code_in(id).empty();
        }
        const std::string text = has_code ? joined_text(written, chain) : "";
        if (text.empty()) return;
        rule.bodies[index] = text;
        rule.joins[index] = chain.parts;
    }

    // Code that is lost

    /// A written alternative stays if its text is in all those that the rewrite has made of it.
    void check_alternatives(const draft& rule, const std::vector<draft>& helpers) {
        std::set<production_id> kept(rule.equals.begin(), rule.equals.end());
        for (const draft& helper : helpers)
            for (const std::vector<production_id>& parts : helper.joins)
                for (const production_id id : parts) {
                    kept.insert(id);
                    joined_copies_.emplace(id, helper.rule);
                }
        std::set<production_id> rewritten;
        const slice<production> now = after.alternatives_of(rule.rule);
        for (std::size_t index = 0; index != rule.bodies.size(); ++index) {
            for (const production_id id : rule.joins[index]) {
                kept.insert(id);
                joined_copies_.emplace(id, rule.rule);
            }
            if (rule.equals[index] != none || !rule.joins[index].empty()) continue;
            for (const item it : after.body(now[static_cast<int>(index)]))
                if (it < 0) rewritten.insert(after.marker_of(it).production);
        }
        const symbol_entry& entry = before.symbols[rule.rule];
        for (production_id id = entry.first; id != entry.first + entry.count; ++id) {
            is_lost[id] = !kept.contains(id) || rewritten.contains(id);
            if (!is_lost[id]) continue;
            for (const code_site& site : code_in(id)) report_loss(site, rule.rule);
        }
    }

    void check_copy(const alternative_copy& copy) {
        is_copied[copy.original] = true;
        if (const auto found = joined_copies_.find({copy.original, copy.holder}); found != joined_copies_.end()) {
            joined_copies_.erase(found);
            return;
        }
        const symbol_id head = before.productions[copy.original].head;
        const symbol_id origin = after.symbols[copy.holder].origin;
        std::vector<code_site> sites;
        if (origin != head && !before.is_bracket(origin)) sites = code_around(copy.original);
        if (!is_lost[copy.original]) std::ranges::copy(code_in(copy.original), std::back_inserter(sites));
        for (const code_site& site : sites)
            warnings.add_loss(fault::ignored_code, spans[site.lexeme].where,
                              "this alternative of `{0}` is now also written out in another rule, where {1}", remedy(),
                              {before.name(head), site.loss});
    }

    // Layout

    /// The line break and indentation before a lexeme that begins a line, else `otherwise`.
    std::string lead_of(int index, const std::string& otherwise) const {
        const std::string_view gap = spans.gap_before(index);
        const std::size_t at = gap.find_last_of("\r\n");
        if (at == std::string_view::npos || !trimmed_text(gap.substr(at)).empty()) return otherwise;
        return line_break + std::string(gap.substr(at + 1));
    }

    /// As the rule `like` is laid out.
    rule_layout layout_for(const std::vector<std::string>& bodies, symbol_id like) const {
        const definition_span& span = spans.definitions(like).front();
        const int bar = spans.alternative(before.symbols[like].first).end;
        const std::string usual = line_break + "    ";
        const std::string wrapped = fits_one_line(bodies) ? " " : lead_of(span.arrow, usual);
        const std::string lead = spans[bar].kind == lexeme_kind::bar ? lead_of(bar, wrapped) : wrapped;
        rule_layout layout{.before_first = " ", .bar = bars_end_lines ? " |" + lead : lead + "| ", .ending = {}};
        if (spans[span.arrow + 1].kind != lexeme_kind::bar && span.arrow + 1 != span.body_end)
            layout.before_first = lead_of(span.arrow + 1, " ");
        if (span.end != span.body_end)
            layout.ending = lead_of(span.body_end, spans.gap_before(span.body_end).empty() ? "" : " ") +
                            std::string(spans.source(span.body_end));
        return layout;
    }

    /// The comments of the rule that are in no text that stays, each after a line break.
    std::string loose_comments(const draft& rule) const {
        std::set<int> kept;
        for (const production_id id : rule.equals) {
            if (id == none) continue;
            for (int index = spans.alternative(id).separator + 1; index <= spans.alternative(id).end; ++index)
                kept.insert(index);
        }
        std::string text;
        for (const definition_span& span : spans.definitions(rule.rule))
            for (int index = span.arrow + 1; index != span.end; ++index)
                if (const std::string found = comments_in(spans.gap_before(index));
                    !found.empty() && !kept.contains(index))
                    text += line_break + found;
        return text;
    }

    std::string text_of_helpers(symbol_id rule, std::vector<draft> helpers) const {
        const definition_span& span = spans.definitions(rule).front();
        const bool is_tall = spans[span.head].where.line != spans[span.end - 1].where.line;
        const std::string arrow = lead_of(span.arrow, spans.gap_before(span.arrow).empty() ? "" : " ") +
                                  std::string(spans.source(span.arrow));
        std::string text;
        for (auto& [helper, bodies, equals, joins] : helpers) {
            for (std::string& body : bodies) body += ending_in(helper);
            text.append(line_break).append(is_tall ? line_break : "").append(names[helper]).append(arrow);
            text += layout_for(bodies, rule).join(bodies);
        }
        return text;
    }

    /// Adds lines after the lexeme, and after a comment that ends its line.
    void insert_after(int index, const std::string& lines) {
        if (lines.empty()) return;
        const int from = spans[index].end;
        const std::string_view gap = part(spans.text(), from, std::min(spans[index + 1].where.offset, own_size));
        const std::string_view rest = gap.substr(0, gap.find_first_of("\r\n"));
        const auto is_open = [&](std::string_view opener, std::string_view closer) {
            const std::size_t at = rest.rfind(opener);
            return at != std::string_view::npos && rest.find(closer, at + opener.size()) == std::string_view::npos;
        };
        const bool ends_line = rest.size() != gap.size() || from + length(gap) == own_size;
        if (ends_line && !is_open("/*", "*/") && !is_open("(*", "*)") && !is_open("[", "]") && !is_open("%%", "\n"))
            edits_.insert(from + length(rest), lines);
        else
            edits_.insert(from, lines + line_break);
    }

    void replace(symbol_id rule) {
        const symbol_list helpers = shapes.take_helpers_of(rule);
        name_helpers(rule, helpers);
        draft changed = draft_of(rule);
        revise(changed);
        std::vector<draft> added;
        added.reserve(helpers.size());
        for (const symbol_id helper : helpers) added.push_back(draft_of_helper(helper, rule));
        check_alternatives(changed, added);
        for (std::string& body : changed.bodies) body += ending_in(rule);
        for (std::size_t index = 0; index != changed.bodies.size(); ++index)
            if (const production_id id = changed.equals[index]; id != none && spans.has_end_sign(id))
                changed.bodies[index] += comments_before(spans.alternative(id).end);
        std::string text = head_of(rule) + layout_for(changed.bodies, rule).join(changed.bodies);
        const std::string more = loose_comments(changed) + text_of_helpers(rule, std::move(added));

        const definition_span& first = spans.definitions(rule).front();
        const int last = end_of_statement(first) - 1;
        if (spans[first.head].where.offset >= own_size) {
            warnings.add(spans[first.head].where, "`{0}` is imported, so its new form overrides it in the main file",
                         {before.name(rule)});
            text += part(spans.text(), spans[first.end - 1].end, spans[last].end);
            return insert_after(place_for_overrides(), line_break + line_break + text + more);
        }
        for (const definition_span& span : spans.definitions(rule))
            edits_.replace(spans[span.head].where.offset, spans[span.end - 1].end, std::exchange(text, {}));
        insert_after(last, more);
    }

    text_edits edits_;
    std::multiset<std::pair<production_id, symbol_id>> joined_copies_; // each with the rule that has its text
};

} // namespace unleft::detail
