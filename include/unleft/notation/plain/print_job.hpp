#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/plain/declaration_writer.hpp>
#include <unleft/notation/plain/plain_writer.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/job.hpp>

#include <string_view>

namespace unleft::detail {

/// The job that prints a whole grammar, one rule to a line.
///
/// It only lists the pieces of the text. g++'s evaluator is slow to copy characters, so `write_to` does that once.
template <class = void>
class basic_printing {
public:
    constexpr explicit basic_printing(const flat_grammar& g) : g_(&g), printer_(g), declarations_(g) {
        printer_.spellings() << " -> | ε\n";
        pieces_.make_room(4 * g.items.size);
        if (g.start != g.rules[0]) {
            add_text("%start");
            add_symbol(g.start);
            add(line_break);
        }
        if (g.is_as_written) add_precedence();
        add_token_declarations();
    }

    constexpr int size() const { return size_; }

    /// `out` must have room for `size` characters.
    constexpr void write_to(char* out) const {
        const char* const from = printer_.spellings().data;
        for (int index = 0, written = 0; index != pieces_.size; index += 2) {
            const int begin = pieces_.data[index];
            const int count = pieces_.data[index + 1];
#ifdef __clang__
            __builtin_memcpy(out + written, from + begin, static_cast<unsigned>(count));
            written += count;
#else
            for (int at = begin, end = begin + count; at != end; ++at) out[written++] = from[at];
#endif
        }
    }

    constexpr bool done() const { return declarations_.done(); }
    constexpr long long next_cost() const {
        return rule_ == g_->rules.size ? declarations_.next_cost()
                                       : costs::item_to_print * smaller(items_per_step, g_->items.size);
    }

    constexpr void advance() {
        if (rule_ == g_->rules.size) return add_declarations();
        for (int printed = 0; printed < items_per_step && rule_ != g_->rules.size;) {
            const symbol_entry& rule = g_->symbols.data[g_->rules.data[rule_]];
            const production& p = g_->productions.data[rule.first + alternative_];
            if (alternative_ == 0) add_symbol(p.head, 1);
            add(alternative_ == 0 ? arrow : bar);
            add_body(p);
            printed += p.end - p.begin + 2;
            if (++alternative_ != rule.count) continue;
            add(line_break);
            alternative_ = 0;
            ++rule_;
        }
    }

    constexpr void resume() { printer_.resume(); }

    constexpr auto stored(auto& keep) { return keep(pieces_, printer_, declarations_); }

private:
    static constexpr int items_per_step = 512; // a small part of a stage

    /// Of the printer's spellings.
    struct piece {
        int begin;
        int size;
    };

    // In the text that the constructor puts first.
    static constexpr piece arrow{.begin = 0, .size = 3};
    static constexpr piece bar{.begin = 3, .size = 2};
    static constexpr piece empty{.begin = 5, .size = 3};
    static constexpr piece line_break{.begin = 8, .size = 1};

    constexpr void add(piece next) {
        pieces_.push(next.begin);
        pieces_.push(next.size);
        size_ += next.size;
    }

    constexpr void add_symbol(symbol_id symbol, int spaces_left_out = 0) {
        const int* const found = printer_.spelling_of(symbol);
        add({.begin = found[0] + spaces_left_out, .size = found[1] - spaces_left_out});
    }

    constexpr void add_text(std::string_view text) {
        add({.begin = printer_.spellings().size, .size = length(text)});
        printer_.spellings() << text;
    }

    constexpr void add_body(const production& p) {
        const int before = size_;
        pieces_.make_room(2 * (p.end - p.begin));
        for (int at = p.begin; at != p.end; ++at) {
            if (g_->items.data[at] < 0) continue;
            const int* const found = printer_.spelling_of(g_->items.data[at]);
            pieces_.data[pieces_.size++] = found[0];
            size_ += pieces_.data[pieces_.size++] = found[1];
        }
        if (size_ == before) add(empty);
        if (p.precedence_of == none || !g_->is_as_written) return;
        if (g_->symbols[p.precedence_of].level != 0) {
            add_text(" %prec");
            add_symbol(p.precedence_of);
        } else if (has_operator(p)) {
            add_text(" %prec ε");
        }
    }

    constexpr bool has_operator(const production& p) const {
        for (const item it : g_->body(p))
            if (it >= 0 && g_->symbols[it].level != 0) return true;
        return false;
    }

    constexpr void add_declarations() {
        text_buffer lines;
        declarations_.write_some(lines, printer_);
        if (!lines.empty()) add_text(view(lines));
    }

    constexpr void add_precedence() {
        if (g_->levels.empty()) return;
        edge_list levels;
        for (symbol_id symbol = 0; symbol != g_->symbols.size; ++symbol)
            if (g_->symbols.data[symbol].level != 0) levels.add(g_->symbols[symbol].level - 1, symbol, 0);
        const digraph terminals = levels.to_graph(g_->levels.size);
        for (int level = 0; level != terminals.size(); ++level) {
            if (terminals.successors(level).empty()) continue;
            add_text(precedence_directives[static_cast<int>(g_->levels[level])]);
            for (const symbol_id terminal : terminals.successors(level)) add_symbol(terminal);
            add(line_break);
        }
    }

    constexpr void add_token_declarations() {
        if (g_->ignores_case) add_text("%ignore_case\n");
        for (const token_rule& rule : g_->token_rules) {
            if (rule.form != token_form::pattern && rule.form != token_form::skip) continue;
            add_text(rule.terminal == none ? "%skip" : "%pattern");
            if (rule.terminal != none) add_symbol(rule.terminal);
            add_text(view(filled_in(" /{0}/\n", {g_->names[rule.text]})));
        }
    }

    const flat_grammar* g_;
    printer printer_;
    declaration_writer<> declarations_;
    buffer<int> pieces_; // a begin and a size for each
    int size_ = 0;
    int rule_ = 0;
    int alternative_ = 0;
};
using printing = basic_printing<>;

template <class = void>
constexpr text_buffer print(const flat_grammar& g) {
    const printing job = finished(printing(g));
    text_buffer text(job.size(), ' ');
    job.write_to(text.data);
    return text;
}

} // namespace unleft::detail
