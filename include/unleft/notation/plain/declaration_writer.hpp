#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/terminals.hpp>
#include <unleft/notation/plain/spelling.hpp>

#include <string_view>

namespace unleft::detail {

/// A class in any dialect as a pattern has it.
constexpr void write_class_as_pattern(text_buffer& out, token_form form, std::string_view text) {
    const auto write_member = [&](char c) {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < ' ' || byte == 0x7F)
            write_hexadecimal(out << "\\x", byte, 2);
        else
            out << (contains("[]\\^-", c) ? "\\" : "") << c;
    };
    if (form == token_form::pattern_class) {
        out << text;
        return;
    }
    out << '[';
    if (form == token_form::range) {
        for (int at = 0; at != length(text); ++at) {
            if (at == first_character(text).size) out << '-';
            write_member(text.data()[at]);
        }
    }
    for (std::string_view rest = text.substr(1, text.size() - 2); form != token_form::range && !rest.empty();) {
        int size = 1;
        if (rest.size() > 2 && rest.starts_with("#x") && hex_value(rest[2]) != none) {
            for (size = 2; size != smaller(8, length(rest)) && hex_value(rest.data()[size]) != none;) ++size;
            out << "\\u{" << part(rest, 2, size) << '}';
        } else if (rest[0] == '\\' && form == token_form::escaped_class && rest.size() > 1) {
            out << part(rest, 0, size = 2);
        } else if (rest[0] == '-' || (rest[0] == '^' && text != "[^]")) {
            out << rest[0];
        } else {
            write_member(rest[0]);
        }
        rest.remove_prefix(static_cast<unsigned>(size));
    }
    out << ']';
}

/// Writes the lines that follow a printed grammar's rules and say what its terminals match, a few at a time.
/// `Words` spells symbols, as the `printer` does.
template <class = void>
class declaration_writer {
public:
    constexpr explicit declaration_writer(const flat_grammar& g) : g_(&g) {}

    constexpr bool done() const { return next_ > g_->symbols.size + g_->token_rules.size; }

    constexpr long long next_cost() const {
        return (costs::declaration_to_print * work_per_step) +
               (next_ == 0 ? (costs::item_for_declarations * g_->items.size) +
                                 (costs::symbol_for_declarations * g_->symbols.size)
                           : 0);
    }

    template <class Words>
    constexpr void write_some(text_buffer& out, Words& words) {
        for (int work = 0; work < work_per_step && !done(); ++next_) {
            const int before = out.size;
            if (next_ == 0)
                begin(out);
            else if (next_ <= g_->symbols.size)
                write_terminal(out, words, next_ - 1);
            else
                write_token_rule(out, words, g_->token_rules[next_ - 1 - g_->symbols.size]);
            work += 1 + out.size - before;
        }
    }

    constexpr auto stored(auto& keep) { return keep(is_used_, has_rule_, is_literal_); }

private:
    static constexpr int work_per_step = 500; // a small part of a stage

    constexpr void begin(text_buffer& out) {
        bool has_more = g_->end != none || g_->error != none;
        for (const symbol_entry& entry : g_->symbols)
            has_more = has_more || entry.nature > trait::lazy || entry.alias != none;
        if (g_->is_of_characters) out << "%characters\n";
        if (needs_shift()) out << "%prefer_shift\n";
        if (!has_more) {
            next_ = g_->symbols.size;
            return;
        }
        is_used_ = symbols_in_use(*g_);
        has_rule_ = terminals_with_rules(*g_);
        is_literal_.resize(g_->names.size(), 0);
        for (const symbol_entry& entry : g_->symbols)
            if (entry.kind == role::quoted) is_literal_.data[entry.name] = 1;
    }

    /// Whether a rule has operators both with a precedence and without, which only yacc takes.
    constexpr bool needs_shift() const {
        if (!g_->prefers_shift || !g_->is_as_written || g_->levels.empty()) return false;
        for (const symbol_id rule : g_->rules) {
            bool has_declared = false;
            bool has_undeclared = false;
            for (int id = g_->symbols.data[rule].first, end = id + g_->symbols.data[rule].count; id != end; ++id) {
                const item* const first = g_->items.data + g_->productions.data[id].begin;
                const item* last = g_->items.data + g_->productions.data[id].end - 1; // the marker
                if (last - first < 2 || (!g_->is_rule(*first) && !g_->is_rule(*--last))) continue;
                while (last != first && !g_->is_terminal(*last)) --last;
                const symbol_id prec = g_->productions.data[id].precedence_of;
                const bool is_declared = g_->symbols.data[prec != none ? prec : *last].level != 0;
                has_declared = has_declared || is_declared;
                has_undeclared =
                    has_undeclared || !is_declared || (g_->is_rule(*first) && g_->symbols.data[first[1]].level == 0);
            }
            if (has_declared && has_undeclared) return true;
        }
        return false;
    }

    template <class Words>
    constexpr void write_terminal(text_buffer& out, Words& words, symbol_id terminal) {
        const symbol_entry& entry = g_->symbols.data[terminal];
        if (entry.kind >= role::rule || is_used_.data[terminal] == 0) return;
        if (terminal == g_->end || terminal == g_->error) {
            words.write_next_symbol(out << (terminal == g_->end ? "%end" : "%error"), terminal);
        } else if (entry.nature == trait::wildcard) {
            words.write_next_symbol(out << "%wildcard", terminal);
            for (const exclusion& e : g_->exclusions)
                if (e.wildcard == terminal) words.write_next_symbol(out, e.terminal);
        } else if (has_rule_.data[terminal] != 0) {
            return;
        } else if (entry.nature == trait::character_class) {
            words.write_next_symbol(out << "%class", terminal);
        } else if (own_text(*g_, terminal) != g_->name(terminal) && is_literal_[entry.alias] == 0) {
            words.write_next_symbol(out << "%alias", terminal);
            write_quoted(out << ' ', g_->names[entry.alias]);
        } else {
            return;
        }
        out << '\n';
    }

    template <class Words>
    constexpr void write_token_rule(text_buffer& out, Words& words, const token_rule& rule) {
        if (rule.form == token_form::pattern || rule.form == token_form::skip) return; // they stand before the rules
        if (is_class(rule.form)) {
            words.write_next_symbol(out << "%class", rule.terminal);
            write_class_as_pattern(out << " /", rule.form, g_->names[rule.text]);
            out << "/\n";
            return;
        }
        if (rule.form == token_form::implicit) {
            write_quoted(out << "%lexer ", g_->names[rule.text]);
            out << '\n';
            return;
        }
        text_buffer terminal;
        if (rule.terminal != none) words.write_symbol(terminal, rule.terminal);
        if (terminal.empty() || view(terminal) == g_->names[rule.name])
            terminal.size = 0;
        else
            terminal << " = ";
        if (rule.form == token_form::retyped) {
            if (!terminal.empty()) out << "%lexer " << view(terminal) << g_->names[rule.name] << '\n';
            return;
        }
        if (rule.text != mode_)
            out << "%lexer mode " << (rule.text == none ? "DEFAULT_MODE" : g_->names[rule.text]) << ";\n";
        mode_ = rule.text;
        const int begin = in_lexer_text_;
        while (g_->lexer_text.data[in_lexer_text_++] != '\n') {}
        out << "%lexer " << view(terminal) << part(view(g_->lexer_text), begin, in_lexer_text_);
    }

    const flat_grammar* g_;
    int next_ = 0;           // the grammar as a whole, then each symbol, then each token rule
    buffer<int> is_used_;    // by symbol
    buffer<int> has_rule_;   // by symbol
    buffer<int> is_literal_; // by name
    name_id mode_ = none;
    int in_lexer_text_ = 0;
};

} // namespace unleft::detail
