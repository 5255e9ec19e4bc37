#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/analysis/shortest.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/plain/plain_writer.hpp>

#include <string_view>

namespace unleft::detail {

/// Two alternatives of one rule that the same token predicts.
struct conflict {
    production_id earlier;
    production_id later;
    int token; // an element of `first_follow`'s sets
};

/// Adds a conflict for each alternative of `rule` that shares a token with an earlier one, until there are `most`.
constexpr void find_conflicts(const flat_grammar& g, const first_follow& sets, symbol_id rule, buffer<conflict>& found,
                              int most) {
    const symbol_entry& entry = g.symbols[rule];
    if (entry.count < 2) return;
    constexpr int taken = 0;
    constexpr int predicted = 1;
    set_table rows(2, sets.terminals.size);
    const auto predict = [&](production_id id) {
        rows.clear(predicted);
        sets.add_lookahead(g, g.productions.data[id], g.productions.data[id].begin, rows, predicted);
    };
    buffer<production_id> first_predicted_by; // by token; filled only once there is a conflict
    for (production_id id = entry.first, filled = entry.first; id != entry.first + entry.count && found.size < most;
         ++id) {
        predict(id);
        const int token = rows.first_common(rows[taken], rows[predicted]);
        rows.unite(taken, rows[predicted]);
        if (token == none) continue;
        first_predicted_by.resize(sets.terminals.size, none);
        for (; first_predicted_by[token] == none; ++filled) {
            predict(filled);
            for (const int element : rows.elements(rows[predicted]))
                if (first_predicted_by[element] == none) first_predicted_by[element] = filled;
        }
        found.push({first_predicted_by[token], id, token});
    }
}

/// FIRST of the earlier alternative, and of the later.
constexpr set_table first_of_both(const flat_grammar& g, const first_follow& sets, const conflict& found) {
    set_table begins(2, sets.terminals.size);
    sets.add_first(g, g.productions[found.earlier].begin, g.productions[found.earlier].end, begins, 0);
    sets.add_first(g, g.productions[found.later].begin, g.productions[found.later].end, begins, 1);
    return begins;
}

/// The conflict's token if it arises only where that can follow the rule; `none` if it arises everywhere.
constexpr int follower_in(const flat_grammar& g, const first_follow& sets, const conflict& found) {
    const set_table begins = first_of_both(g, sets, found);
    return has(begins[0], found.token) && has(begins[1], found.token) ? none : found.token;
}

/// A terminal as a sentence has it, after a space. It is quoted only if it would not be one word.
constexpr void write_next_word(text_buffer& out, std::string_view name) {
    bool is_word = !name.empty();
    for (const char c : name) is_word = is_word && static_cast<unsigned char>(c) > ' ';
    out << ' ';
    if (is_word || (name.starts_with('<') && is_plain_name(name)))
        out << name;
    else
        write_quoted(out, name);
}

/// A shortest input that leads to a conflict: its last token is the one that predicts both alternatives. Only its end
/// is written if it has over `most` characters. Empty if no sentence leads there.
///
/// `contexts` has been found for the token that `follower_in` gives.
template <class Grammar>
constexpr text_buffer input_leading_to(const Grammar& g, const first_follow& sets,
                                       const shortest_sentences<Grammar>& sentences,
                                       const shortest_contexts<Grammar>& contexts, const conflict& found, int most) {
    const auto* way =
        &contexts.way_to(contexts.site_of(g.productions[found.later].head, follower_in(g, sets, found) != none));
    text_buffer out;
    if (way->length == endless) return out;

    const int terminals = way->length;
    buffer<symbol_id> backwards;
    for (; way->length != 0 && backwards.size < most; way = &contexts.way_to(way->outer_site))
        sentences.spell_backwards(g.items.part(g.productions[way->at.production].begin, way->at.position), backwards,
                                  most);
    int shown = 0;
    while (shown != backwards.size && (most -= 1 + length(g.name(backwards[shown]))) >= 0) ++shown;
    if (shown != terminals) out << " ...";
    while (shown != 0) write_next_word(out, g.name(backwards[--shown]));
    write_next_word(out,
                    found.token == first_follow::end_of_input ? "<end of input>" : g.name(sets.terminals[found.token]));
    return text_buffer(out.part(1, out.size));
}

/// A compiler prints a longer name at much greater length.
inline constexpr int longest_in_error = 35;

/// For a compile error, which would cut off the end of a long alternative, where two often differ.
constexpr text_buffer without_middle(std::string_view text) {
    if (length(text) <= longest_in_error) return filled_in("{0}", {text});
    int front = 0; // whole words: one besides an arrow, and more up to half of the room
    for (int at = 3; at <= longest_in_error - 4; ++at)
        if (text.data()[at] == ' ' && (front == 0 || at <= longest_in_error / 2)) front = at;
    if (front == 0) return filled_in("{0}", {text});
    int back = length(text) - (longest_in_error - front - 4);
    while (back != length(text) && text.data()[back] != ' ') ++back;
    return filled_in("{0} ...{1}", {part(text, 0, front), part(text, back, length(text))});
}

/// `words` is a `printer`, which a program with no conflict to report need not compile.
constexpr diagnostic describe_conflict(const flat_grammar& g, const first_follow& sets, auto& words,
                                       const conflict& found) {
    const production& earlier = g.productions[found.earlier];
    const production& later = g.productions[found.later];
    text_buffer bodies[2];
    words.write_short_body(bodies[0], earlier);
    words.write_short_body(bodies[1], later);

    const set_table begins = first_of_both(g, sets, found);
    std::string_view fix = "one of them can be empty and `{1}` can follow `{0}`: move what follows into the "
                           "alternatives, or end the rule with a token";
    if (g.left_edge(earlier) == earlier.head || g.left_edge(later) == earlier.head)
        fix = "`{0}` is left-recursive: remove the left recursion first";
    else if (g.left_edge(earlier) != none && g.left_edge(earlier) == g.left_edge(later))
        fix = "they begin with the same symbol: left-factor the grammar";
    else if (has(begins[0], found.token) && has(begins[1], found.token))
        fix = "both can begin with `{1}`: write out the rules that they begin with, then left-factor";
    else if (!has(begins[0], found.token) && !has(begins[1], found.token))
        fix = "both can be empty: let only one of them be";

    const std::string_view token =
        found.token == first_follow::end_of_input ? "end of input" : g.name(sets.terminals[found.token]);
    diagnostic report;
    report.report(fault::ll1_conflict, later.where,
                  "`{0}` is not LL(1): on `{1}`, both `{0} -> {2}` and `{0} -> {3}` apply", fix,
                  {g.name(later.head), token, view(bodies[0]).substr(1), view(bodies[1]).substr(1)});
    report.names = {};
    for (const std::string_view name : {g.name(later.head), token}) report.mention(name);
    for (const text_buffer& body : bodies) report.mention(view(without_middle(view(body).substr(1))));
    return report;
}

/// The job that looks for the first conflict.
class ll1_check {
public:
    conflict found{.earlier = none, .later = none, .token = none};

    constexpr ll1_check(const flat_grammar& g, const first_follow& sets) : g_(&g), sets_(&sets) {}

    constexpr bool has_conflict() const { return found.token != none; }

    constexpr bool done() const { return has_conflict() || rule_ == g_->rules.size; }
    constexpr long long next_cost() const {
        return costs::rule_for_ll1 + ((costs::alternative_for_ll1 + (costs::word_for_ll1 * sets_->first_sets.width)) *
                                      g_->symbols[g_->rules[rule_]].count);
    }
    constexpr void advance() {
        buffer<conflict> first;
        find_conflicts(*g_, *sets_, g_->rules[rule_++], first, 1);
        if (!first.empty()) found = first[0];
    }
    constexpr void resume() {}

    constexpr auto stored(auto& keep) { return keep(); }

private:
    const flat_grammar* g_;
    const first_follow* sets_;
    int rule_ = 0;
};

} // namespace unleft::detail
