#pragma once

#include <command/writing/file_editor.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Writes changed rules into an ANTLR file.
class antlr_editor final : public file_editor {
public:
    antlr_editor(const reader_state& file, const flat_grammar& result, const writing_options& options)
        : file_editor(file, result, options.folds()) {
        syntax.has_lazy = true;
        // ANTLR refuses a rule that has the name of a label, whatever the case of its first letter.
        for (int index = 1; index != spans.size(); ++index)
            if (std::string label(spans.source(index)); spans.sign(index - 1) == '#' && !label.empty()) {
                if (label[0] >= 'A' && label[0] <= 'Z') label[0] = static_cast<char>(label[0] - 'A' + 'a');
                pool.claim(label);
            }
    }

private:
    using word_set = std::set<std::string_view>;

    std::string_view remedy() const override {
        return "`rewrite --allow direct` changes only what ANTLR refuses; where that is this rule, change it by hand, "
               "or move its code to a listener";
    }

    // The code of an alternative

    /// The `#` of the alternative's label, or its end.
    int end_before_label(production_id id) const {
        const alternative_span span = spans.alternative(id);
        return span.end - 2 > span.separator && spans.sign(span.end - 2) == '#' ? span.end - 2 : span.end;
    }

    bool has_label(production_id id) const { return end_before_label(id) != spans.alternative(id).end; }

    bool is_assigned(int index) const {
        return spans[index].kind == lexeme_kind::word && is_one_of(spans.source(index + 1), {"=", "+="});
    }

    code_site label_at(int index) const {
        return {index, "the label `" + std::string(spans.source(index)) + "` is lost"};
    }

    /// Gives `visit` each lexeme of the alternative, and whether it is among options such as `<assoc=right>`.
    template <class Visitor>
    void for_each_lexeme(production_id id, Visitor visit) const {
        bool is_option = false;
        for (int index = spans.alternative(id).separator + 1; index != end_before_label(id); ++index) {
            is_option = is_option ? spans.sign(index) != '>' : spans.sign(index) == '<';
            visit(index, is_option);
        }
    }

    std::vector<code_site> code_in(production_id id) const override {
        std::vector<code_site> sites;
        for_each_lexeme(id, [&](int index, bool is_option) {
            if (is_option) {
                if (is_assigned(index) && spans.source(index) != "assoc")
                    sites.push_back({index, "this option is lost"});
            } else if (is_assigned(index)) {
                sites.push_back(label_at(index));
            } else if (spans.is_code(index, '{')) {
                sites.push_back(
                    {index, spans.sign(index + 1) == '?' ? "this predicate is dropped" : "this action is lost"});
            } else if (spans.is_code(index, '[')) {
                sites.push_back({index, "these arguments are lost"});
            }
        });
        return sites;
    }

    /// No two rules can have the same `# Label`.
    std::vector<code_site> code_around(production_id id) const override {
        std::vector<code_site> sites;
        if (has_label(id)) sites.push_back(label_at(end_before_label(id) + 1));
        const definition_span& span = spans.definitions(before.productions[id].head).front();
        for (const auto& [first, end] : {std::pair(span.head, span.arrow), std::pair(span.end, end_of_statement(span))})
            for (int index = first; index != end; ++index)
                if (spans[index].kind == lexeme_kind::other) sites.push_back({index, "this code of its rule is lost"});
        return sites;
    }

    /// The names of the alternative's symbols and labels.
    void add_words_in(production_id id, word_set& words) const {
        for_each_lexeme(id, [&](int index, bool is_option) {
            if (!is_option && spans[index].kind == lexeme_kind::word) words.insert(spans.source(index));
        });
    }

    static bool mentions(std::string_view code, const word_set& words) {
        for (std::size_t at = 0; (at = code.find('$', at)) != std::string_view::npos;) {
            const std::string_view rest = code.substr(++at);
            if (words.contains(part(rest, 0, word_length(rest)))) return true;
        }
        return false;
    }

    // Alternatives that are copied whole

    /// The lexeme after the options that begin an alternative.
    int first_element(production_id id) const {
        int index = spans.alternative(id).separator + 1;
        if (spans.sign(index) != '<') return index;
        while (spans.sign(index) != '>') ++index;
        return index + 1;
    }

    /// Whether the lexeme is the name of `rule`, with no arguments and no options.
    bool is_plain_call(int index, symbol_id rule) const {
        return spans.source(index) == before.name(rule) && !spans.is_code(index + 1, '[') &&
               spans.sign(index + 1) != '<';
    }

    /// Whether the code of a part names something that is gone, or that is something else in `rule`.
    bool is_out_of_place(production_id id, symbol_id rule, const substitution_chain& chain) const {
        const bool has_moved = before.productions[id].head != chain.holder;
        word_set words;
        if (has_moved) words = {"ctx", before.name(rule)};
        for (const production_id other : chain.parts) {
            const symbol_id head = before.productions[other].head;
            if (head != rule) words.insert(before.name(head));
            if (other != id && !before.is_bracket(head)) add_words_in(other, words);
        }
        const definition_span& span = spans.definitions(rule).front();
        const std::string head = spans.source(span.head, span.arrow);
        return std::ranges::any_of(code_in(id), [&](const code_site& site) {
            const std::string_view code = spans.source(site.lexeme);
            if (is_assigned(site.lexeme)) return has_moved && holds_word(head, code);
            return mentions(code, words) || (has_moved && holds_word(code, "_localctx"));
        });
    }

    static bool holds_word(std::string_view text, std::string_view word) {
        for (; !text.empty(); text.remove_prefix(static_cast<std::size_t>(std::max(word_length(text), 1))))
            if (part(text, 0, word_length(text)) == word) return true;
        return false;
    }

    std::string joined_text(symbol_id rule, const substitution_chain& chain) const override {
        const body_writer writer(after, shapes, names, syntax);
        std::string text;
        const auto append = [&](const std::string& more) { text += (text.empty() || more.empty() ? "" : " ") + more; };
        for (const production_id id : chain.parts) {
            const symbol_list body = symbols_in(before, before.productions[id]);
            const bool is_innermost = id == chain.parts.front();
            if (before.is_bracket(before.productions[id].head) || code_in(id).empty()) {
                append(writer.sequence({body.begin() + (is_innermost ? 0 : 1), body.end()}));
                continue;
            }
            if (is_out_of_place(id, rule, chain)) return {};
            const int first = first_element(id);
            const int end = end_before_label(id);
            if (is_innermost) {
                const bool is_recursive = !body.empty() && body.front() == chain.holder;
                if (is_recursive && !is_plain_call(first + (is_assigned(first) ? 2 : 0), rule)) return {};
                append(spans.source(spans.alternative(id).separator + 1, end - 1));
            } else {
                if (!is_plain_call(first, body.front()) || code_in(id).front().lexeme <= first) return {};
                append(spans.source(first + 1, end - 1));
            }
        }
        append(writer.sequence(chain.tails));
        return text;
    }

    // Labels

    /// For each alternative, the written one whose label it can have; nothing unless all have one, as ANTLR demands.
    /// One that calls a new rule has none, as a visitor of the old label would miss a part of it.
    std::vector<production_id> label_sources(const draft& rule) const {
        if (!body_writer(after, shapes, names, syntax).is_listed_as_it_is(rule.rule)) return {};
        std::map<int, production_id> by_place;
        const symbol_entry& entry = before.symbols[rule.rule];
        for (production_id id = entry.first; id != entry.first + entry.count; ++id)
            by_place.emplace(before.productions[id].where.offset, id);
        std::vector<production_id> sources = rule.equals;
        for (std::size_t index = 0; index != sources.size(); ++index) {
            const production& p = after.alternatives_of(rule.rule)[static_cast<int>(index)];
            if (const auto found = by_place.find(p.where.offset); sources[index] == none && found != by_place.end())
                sources[index] = found->second;
            const auto is_new = [&](symbol_id symbol) { return is_added(after, symbol); };
            if (sources[index] == none || !has_label(sources[index]) ||
                std::ranges::any_of(symbols_in(after, p), is_new))
                return {};
        }
        return sources;
    }

    /// Whether a rule that has become direct has `p` as a binary operator, from a text with `<assoc=right>`.
    bool groups_right(const production& p) const {
        const symbol_list body = symbols_in(after, p);
        if (body.size() < 2 || body.front() != p.head || body.back() != p.head) return false;
        return std::ranges::any_of(after.body(p), [&](item it) {
            const int bar = it < 0 ? spans.alternative(after.marker_of(it).production).separator : none;
            return bar != none && spans.sign(bar + 1) == '<' && spans.source(bar + 2) == "assoc" &&
                   spans.source(bar + 4) == "right";
        });
    }

    /// What ANTLR takes for the type of the label at `index`.
    std::string type_of_label(int index) const {
        const std::string_view target = spans.source(index + 2);
        const bool is_rule = spans[index + 2].kind == lexeme_kind::word && before.is_rule(find_symbol(before, target));
        return std::string(spans.source(index + 1)).append(is_rule ? target : "");
    }

    /// Only alternatives with different `# Label`s may give one name to things of different types.
    void give_up_clashing_labels(draft& rule, const std::vector<production_id>& labels) const {
        const std::vector<std::string> plain = body_writer(after, shapes, names, syntax).bodies_of(rule.rule);
        std::map<std::pair<std::string_view, std::string_view>, std::string> types;
        for (std::size_t at = 0; at != rule.bodies.size(); ++at) {
            const std::string_view scope = labels.empty() ? "" : spans.source(spans.alternative(labels[at]).end - 1);
            bool clashes = false;
            for (const production_id id : rule.equals[at] == none ? rule.joins[at] : std::vector{rule.equals[at]}) {
                if (before.is_bracket(before.productions[id].head)) continue;
                for_each_lexeme(id, [&](int index, bool is_option) {
                    if (is_option || !is_assigned(index)) return;
                    const std::string type = type_of_label(index);
                    clashes =
                        types.emplace(std::pair(scope, spans.source(index)), type).first->second != type || clashes;
                });
            }
            if (!clashes) continue;
            rule.equals[at] = none;
            rule.joins[at].clear();
            rule.bodies[at] = plain[at];
        }
    }

    void revise(draft& rule) override {
        const std::vector<production_id> labels = label_sources(rule);
        give_up_clashing_labels(rule, labels);
        const bool is_listed = body_writer(after, shapes, names, syntax).is_listed_as_it_is(rule.rule);
        for (std::size_t index = 0; index != rule.bodies.size(); ++index) {
            std::string& body = rule.bodies[index];
            if (const production_id id = rule.equals[index]; id != none) {
                if (const int sign = end_before_label(id); labels.empty() && has_label(id))
                    body = text_of(id, sign) + comments_before(sign) + comments_before(sign + 1);
                continue;
            }
            if (is_listed && !body.starts_with('<') &&
                groups_right(after.alternatives_of(rule.rule)[static_cast<int>(index)]))
                body.insert(0, "<assoc=right> ");
            if (!labels.empty()) body.append(" # ").append(spans.source(spans.alternative(labels[index]).end - 1));
        }

        const symbol_entry& entry = before.symbols[rule.rule];
        for (production_id id = entry.first; id != entry.first + entry.count; ++id)
            if (has_label(id) && std::ranges::count(labels, id) == 0)
                report_loss(label_at(end_before_label(id) + 1), rule.rule);
    }

    // The rest of the file

    /// Parameters and results stay, as other rules use them. ANTLR would refuse an `@after` that names a lost label.
    std::string head_of(symbol_id rule) override {
        word_set lost_words;
        const symbol_entry& entry = before.symbols[rule];
        for (production_id id = entry.first; id != entry.first + entry.count; ++id)
            if (is_lost[id]) add_words_in(id, lost_words);
        const definition_span& span = spans.definitions(rule).front();
        std::string head(spans.source(span.head));
        for (int index = span.head + 1; index <= span.arrow; ++index) {
            if (spans.sign(index) == '@' && index + 2 < span.arrow && mentions(spans.source(index + 2), lost_words)) {
                report_loss({index, "this action is lost"}, rule);
                if (const std::string comments = comments_in(spans.gap_before(index)); !comments.empty())
                    head.append(" ").append(comments).append(line_break);
                index += 2;
            } else {
                head.append(spans.gap_before(index)).append(spans.source(index));
            }
        }
        return head;
    }

    /// A lazy suffix stays only where its bracket does.
    void review() override {
        std::vector<production_id> all_lost;
        for (production_id id = 0; id != before.written; ++id)
            if (is_lost[id]) all_lost.push_back(id);
        for (const symbol_id bracket : before.rules) {
            const symbol_entry& entry = before.symbols[bracket];
            const bool is_loop_of_plus =
                entry.kind == role::star && bracket != 0 && before.symbols[bracket - 1].kind == role::plus;
            if (entry.nature != trait::lazy || is_loop_of_plus) continue;
            const int index = spans.index_of(entry.where);
            const auto holds_it = [&](production_id id) {
                return index > spans.alternative(id).separator && index < spans.alternative(id).end;
            };
            const auto lost = std::ranges::find_if(all_lost, holds_it);
            if (lost != all_lost.end() && (!shapes.is_taken(bracket) || shapes[bracket].kind != entry.kind))
                report_loss({index, "the laziness of this suffix is lost"}, before.productions[*lost].head);
        }
    }

    int end_of_statement(const definition_span& span) const override {
        for (int end = span.end;;) {
            if (spans.source(end) == "catch" && spans.is_code(end + 1, '['))
                end += 3;
            else if (spans.source(end) == "finally" && spans.is_code(end + 1, '{'))
                end += 2;
            else
                return end;
        }
    }

    /// After the file's last parser rule, or else at its end.
    int place_for_overrides() const override {
        int last = spans.index_of({.offset = own_size - 1, .line = 0});
        for (const symbol_id rule : before.rules)
            if (!before.is_bracket(rule) && before.symbols[rule].where.offset < own_size)
                last = end_of_statement(spans.definitions(rule).front()) - 1;
        return last;
    }
};

} // namespace unleft::detail
