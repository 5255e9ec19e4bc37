#pragma once

#include <unleft/notation/writing/file_editor.hpp>

#include <map>
#include <set>
#include <string>
#include <string_view>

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
    /// The `#` of the alternative's label, or its end.
    int end_before_label(production_id id) const {
        const alternative_span span = spans.alternative(id);
        return span.end - 2 > span.separator && spans.sign(span.end - 2) == '#' ? span.end - 2 : span.end;
    }

    bool has_label(production_id id) const { return end_before_label(id) != spans.alternative(id).end; }

    /// For each alternative, the written one whose label it can have; nothing unless all have one, as ANTLR demands.
    /// One that calls a new rule has none, as a visitor of the old label would miss a part of it.
    std::vector<production_id> label_sources(const draft& rule) const {
        if (!body_writer(after, shapes, names, syntax).is_listed_as_it_is(rule.rule)) return {};
        std::vector<production_id> sources = rule.equals;
        for (std::size_t index = 0; index != sources.size(); ++index) {
            const production& p = after.alternatives_of(rule.rule)[static_cast<int>(index)];
            for (const production_id id : rule.lost)
                if (sources[index] == none && before.productions[id].where.offset == p.where.offset)
                    sources[index] = id;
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

    /// Only where alternatives have labels may two of them give one name to different things.
    void give_up_clashing_labels(draft& rule) const {
        const std::vector<std::string> plain = body_writer(after, shapes, names, syntax).bodies_of(rule.rule);
        std::map<std::string_view, std::string> meanings;
        for (std::size_t at = 0; at != rule.equals.size(); ++at) {
            const production_id id = rule.equals[at];
            if (id == none || !has_label(id)) continue;
            bool clashes = false;
            for (int index = spans.alternative(id).separator + 2; index < end_before_label(id); ++index) {
                if (!is_one_of(spans.source(index), {"=", "+="})) continue;
                const std::string meaning = std::string(spans.source(index)).append(spans.source(index + 1));
                clashes = clashes || meanings.emplace(spans.source(index - 1), meaning).first->second != meaning;
            }
            if (!clashes) continue;
            rule.lost.insert(std::ranges::lower_bound(rule.lost, id), id);
            rule.equals[at] = none;
            rule.bodies[at] = plain[at];
        }
    }

    void warn_of_copy(production_id id) override { warn_of_code_in_copy(id); }

    void revise(draft& rule) override {
        const std::vector<production_id> labels = label_sources(rule);
        if (labels.empty()) give_up_clashing_labels(rule);
        const bool is_listed = body_writer(after, shapes, names, syntax).is_listed_as_it_is(rule.rule);
        for (std::size_t index = 0; index != rule.bodies.size(); ++index) {
            std::string& body = rule.bodies[index];
            if (const production_id id = rule.equals[index]; id != none) {
                if (const int sign = end_before_label(id); labels.empty() && has_label(id))
                    body = text_of(id, sign) + comments_before(sign) + comments_before(sign + 1);
                continue;
            }
            if (is_listed && groups_right(after.alternatives_of(rule.rule)[static_cast<int>(index)]))
                body.insert(0, "<assoc=right> ");
            if (!labels.empty()) body.append(" # ").append(spans.source(spans.alternative(labels[index]).end - 1));
        }

        const symbol_entry& entry = before.symbols[rule.rule];
        std::set<std::string_view> lost_words;
        for (production_id id = entry.first; id != entry.first + entry.count; ++id) {
            if (std::ranges::binary_search(rule.lost, id)) warn_of_losses_in(id, lost_words);
            if (has_label(id) && std::ranges::count(labels, id) == 0)
                warn_about_label(end_before_label(id) + 1, rule.rule);
        }
        rule.head = head_without(lost_words, rule.rule);
    }

    void warn_about_label(int index, symbol_id rule) {
        warn_of_loss(index, "the label `" + std::string(spans.source(index)) + '`', rule);
    }

    /// Adds the names and labels of the alternative to `words`.
    void warn_of_losses_in(production_id id, std::set<std::string_view>& words) {
        const symbol_id rule = before.productions[id].head;
        lost_.push_back(id);
        repeat_warnings_about(id);
        bool is_in_options = false;
        for (int index = spans.alternative(id).separator + 1; index != end_before_label(id); ++index) {
            is_in_options = is_in_options ? spans.sign(index) != '>' : spans.sign(index) == '<';
            const bool is_word = spans[index].kind == lexeme_kind::word;
            const bool is_assigned = is_word && is_one_of(spans.source(index + 1), {"=", "+="});
            if (is_in_options) {
                if (is_assigned && spans.source(index) != "assoc") warn_of_loss(index, "this option", rule);
                continue;
            }
            if (is_word) words.insert(spans.source(index));
            if (is_assigned) warn_about_label(index, rule);
            if (spans.is_code(index, '{') && spans.sign(index + 1) != '?') warn_of_loss(index, "this action", rule);
            if (spans.is_code(index, '['))
                warnings.add(spans[index].where,
                             "these arguments are lost, as `{0}` has changed; ANTLR needs them at "
                             "each new call of `{1}`",
                             {before.name(rule), spans.source(index - 1)});
        }
    }

    static bool mentions(std::string_view code, const std::set<std::string_view>& words) {
        for (std::size_t at = 0; (at = code.find('$', at)) != std::string_view::npos;) {
            const std::string_view rest = code.substr(++at);
            if (words.contains(part(rest, 0, word_length(rest)))) return true;
        }
        return false;
    }

    /// Parameters and results stay, as other rules use them. ANTLR would refuse an `@after` that names a lost label.
    std::string head_without(const std::set<std::string_view>& lost_words, symbol_id rule) {
        const definition_span& span = spans.definitions(rule).front();
        std::string head(spans.source(span.head));
        for (int index = span.head + 1; index <= span.arrow; ++index) {
            if (spans.sign(index) == '@' && index + 2 < span.arrow && mentions(spans.source(index + 2), lost_words)) {
                warn_of_loss(index, "this action", rule);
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
        for (const symbol_id bracket : before.rules) {
            const symbol_entry& entry = before.symbols[bracket];
            const bool is_loop_of_plus =
                entry.kind == role::star && bracket != 0 && before.symbols[bracket - 1].kind == role::plus;
            if (entry.nature != trait::lazy || is_loop_of_plus) continue;
            const int index = spans.index_of(entry.where);
            const auto holds_it = [&](production_id id) {
                return index > spans.alternative(id).separator && index < spans.alternative(id).end;
            };
            const auto lost = std::ranges::find_if(lost_, holds_it);
            if (lost != lost_.end() && (!shapes.is_taken(bracket) || shapes[bracket].kind != entry.kind))
                warn_of_loss(index, "the laziness of this suffix", before.productions[*lost].head);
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

    std::vector<production_id> lost_;
};

} // namespace unleft::detail
