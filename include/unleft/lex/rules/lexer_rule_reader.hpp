#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/rules/pattern_builder.hpp>
#include <unleft/notation/antlr/antlr_options.hpp>
#include <unleft/notation/classes/class_reader.hpp>
#include <unleft/notation/common/scanner.hpp>
#include <unleft/notation/common/terminals.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads ANTLR's lexer rules, from the lexemes that the grammar's reader has noted. Each outermost alternative gets an
/// action, whose kind is still the terminal that it gives.
template <class Set = character_set<>>
class lexer_rule_reader {
    using builder = pattern_builder<Set>;

public:
    /// A predicate or an action.
    struct code_block {
        int rule;
        place where;
        bool is_predicate;
    };

    warning_list warnings;
    buffer<code_block> skipped_code;

    constexpr lexer_rule_reader(const flat_grammar& g, std::string_view text) : g_(&g), text_(text) {
        if (!has_antlr_tokens(g)) return;
        rule_named_.resize(g.names.size(), none);
        modes_.push(none);
        for (int index = g.token_rules.size - 1; index >= 0; --index) {
            const token_rule& rule = g.token_rules.data[index];
            const bool is_rule = rule.form == token_form::lexer_rule || rule.form == token_form::fragment;
            if (is_rule || (rule.form == token_form::retyped && rule.name != none && rule_named_[rule.name] == none))
                rule_named_.data[rule.name] = index;
            if (is_rule && mode_named(rule.text) == none) modes_.push(rule.text);
        }
    }

    constexpr int mode_count() const { return modes_.empty() ? 1 : modes_.size; }

    /// `none` if no rule is in such a mode.
    constexpr mode_id mode_named(name_id name) const {
        for (mode_id mode = 0; mode != modes_.size; ++mode)
            if (modes_.data[mode] == name) return mode;
        return none;
    }

    constexpr bool is_reading() const { return rule_ != none; }

    constexpr void begin(builder& build, int rule) {
        rule_ = rule;
        counted_ = g_->token_rules[rule].where;
        for (next_ = g_->token_rules[rule].first_lexeme; sign() != ':'; ++next_) {
            if (sign() != '{') continue;
            const std::string_view value = antlr_option(rest().substr(1), "caseInsensitive");
            if (!value.empty()) build.ignores_case = value == "true";
        }
        ++next_;
        build.open();
        begin_action(build);
    }

    /// One element, suffix, sign or command.
    constexpr void read_piece(builder& build) {
        build.work += costs::piece_of_lexer_rule;
        const int offset = g_->lexer_lexemes.data[next_];
        const char c = text_.data()[offset];
        if (c == '(') {
            ++next_;
            build.open();
        } else if (c == ')' || c == '|' || c == ';') {
            read_end(build, c);
        } else if (c == '?' || c == '*' || c == '+') {
            read_suffix(build, c);
        } else if (c == '{') {
            skip_code();
        } else if (c == '<') {
            while (sign() != '>' && sign() != ';') ++next_;
            next_ += sign() == '>' ? 1 : 0;
        } else if (c == ':' || (c == '#' && !word(1).empty()) || (c == '-' && rest().starts_with("->"))) {
            next_ += c == '#' ? 2 : 1;
            if (c == '-') read_commands(build);
        } else {
            read_operand(build);
        }
        if (build.problem) build.problem.where = place_of(offset);
    }

    constexpr void note_missing_import() {
        if (g_->missing_import.offset == none) return;
        const std::string_view name = part(text_, g_->missing_import.offset, length(text_));
        warnings.add_loss(fault::undefined_name, g_->missing_import,
                          "the grammar `{0}` is missing, with any lexer rules that it has",
                          "put its file beside this one, or append its text", {part(name, 0, word_length(name))});
    }

    constexpr auto stored(auto& keep) { return keep(warnings, skipped_code, rule_named_, modes_); }

private:
    /// The text from a lexeme on. A rule ends in `;`, so only that lexeme has none after it.
    constexpr std::string_view rest(int ahead = 0) const {
        return part(text_, g_->lexer_lexemes.data[next_ + ahead], length(text_));
    }
    constexpr char sign(int ahead = 0) const { return text_.data()[g_->lexer_lexemes.data[next_ + ahead]]; }
    constexpr std::string_view word(int ahead = 0) const { return part(rest(ahead), 0, word_length(rest(ahead))); }

    constexpr bool take(char wanted) {
        if (sign() != wanted) return false;
        ++next_;
        return true;
    }

    /// Lines are counted only when a place is needed. Offsets come in ascending order.
    constexpr place place_of(int offset) {
        scanner lines{
            .text = text_.data(), .size = length(text_), .at = counted_.offset, .line = counted_.line, .lexemes = {}};
        while (lines.at < offset) lines.step();
        return counted_ = lines.here();
    }

    constexpr void refuse_next(builder& build, std::string_view message, std::string_view fix) const {
        build.refuse(message, fix, word().empty() ? part(rest(), 0, next_code_point(rest()).size) : word());
    }

    constexpr void read_end(builder& build, char c) {
        const bool is_outermost = build.depth() == 1;
        if (c == (is_outermost ? ')' : ';'))
            return refuse_next(build, "the brackets of this lexer rule do not match at `{0}`", "close each `(` once");
        ++next_;
        if (is_outermost) build.add({pattern_operation::done, build.out.actions.size - 1, 0});
        if (c != '|')
            build.close();
        else
            build.next_alternative();
        if (c == '|' && is_outermost) begin_action(build);
        if (c == ';') rule_ = none;
    }

    constexpr void read_suffix(builder& build, char c) {
        if (!build.has_operand())
            return refuse_next(build, "`{0}` follows nothing that it could repeat", "write '{0}' for the character");
        ++next_;
        build.repeat(c == '+' ? 1 : 0, c == '?' ? 1 : builder::unbounded, take('?'));
    }

    constexpr void skip_code() {
        const place where = place_of(g_->lexer_lexemes[next_++]);
        skipped_code.push({rule_, where, take('?')});
    }

    // Elements

    constexpr void read_operand(builder& build) {
        build.begin_operand();
        if (const std::string_view name = word(); !name.empty()) return read_name(build, name);
        if (at_literal() && !rest(1).starts_with("..")) {
            const buffer<code_point> codes = read_literal(build);
            for (int at = 0; at != codes.size; ++at) build.add_character(codes.data[at]);
            return;
        }
        Set members;
        const bool is_any = sign() == '.' && !rest().starts_with("..");
        const bool is_inverted = take(is_any ? '.' : '~');
        if (is_inverted && !is_any && take('(')) {
            do read_member(build, members);
            while (!build.problem && take('|'));
            if (!take(')')) refuse_in_set(build);
        } else if (!is_any) {
            read_member(build, members);
        }
        if (is_inverted) members.invert();
        build.add_set(members);
    }

    constexpr void read_name(builder& build, std::string_view name) {
        const name_id id = g_->names.find(name);
        const int rule = id == none ? none : rule_named_[id];
        if (sign(1) == '=' || rest(1).starts_with("+=") || (name == "options" && sign(1) == '{'))
            ++next_; // a label, or a bracket's options
        else if (name == "EOF")
            build.add({pattern_operation::character, end_of_text, end_of_text});
        else if (rule != none && g_->token_rules[rule].form != token_form::retyped)
            build.add({pattern_operation::call, rule, 0});
        else
            build.problem.report(fault::undefined_name, nowhere, "`{0}` is not a lexer rule",
                                 "give it one, or append the grammar that has it", {name});
        ++next_;
    }

    constexpr bool at_literal() const { return is_single_quote(next_code_point(rest()).code); }

    constexpr buffer<code_point> read_literal(builder& build) {
        const int opener = next_code_point(rest()).size;
        class_reader<Set> text(build, rest().substr(static_cast<unsigned>(opener)), character_dialect::antlr);
        ++next_;
        buffer<code_point> codes;
        while (!build.problem && !text.rest.empty() && text.rest.front() != '\'' &&
               (opener == 1 || !is_single_quote(next_code_point(text.rest).code))) {
            Set several;
            const code_point code = text.read_member(several);
            if (code == none) build.refuse("`{0}` cannot stand in a literal", "put it in square brackets", "\\p");
            // Java writes a character beyond U+FFFF as two halves.
            if (code >= 0xDC00 && code < 0xE000 && !codes.empty() && codes.back() >= 0xD800 && codes.back() < 0xDC00)
                codes.back() = 0x10000 + ((codes.back() - 0xD800) * 0x400) + (code - 0xDC00);
            else
                codes.push(code);
        }
        if (codes.empty()) build.refuse("{0} matches nothing", "leave an empty alternative blank", "''");
        return codes;
    }

    /// `[a-z]`, `'a'` or `'a'..'z'`.
    constexpr void read_member(builder& build, Set& members) {
        if (sign() == '[') {
            class_reader<Set>(build, rest(), character_dialect::antlr).read_class(members);
            ++next_;
            return;
        }
        const code_point first = read_character(build);
        const code_point last = !build.problem && rest().starts_with("..") && take('.') ? read_character(build) : first;
        if (last < first)
            build.refuse("this `{0}` does not lead from one character up to another", "put the smaller first", "..");
        if (!build.problem) build.add_antlr_range(members, first, last);
    }

    constexpr code_point read_character(builder& build) {
        buffer<code_point> codes;
        if (at_literal()) codes = read_literal(build);
        if (codes.size == 1) return codes[0];
        if (codes.empty()) refuse_in_set(build);
        build.refuse("a literal of several characters cannot stand with `{0}`", "give it one character", "~ or ..");
        return 0;
    }

    constexpr void refuse_in_set(builder& build) const {
        refuse_next(build, "`{0}` cannot stand here in a lexer rule",
                    "write a literal, a set such as [a-z] or a lexer rule's name; `~` takes only characters and sets");
    }

    // Commands

    constexpr void begin_action(builder& build) const {
        const token_rule& rule = g_->token_rules.data[rule_];
        const int changes = build.out.changes.size;
        build.out.actions.push({rule.terminal, token_effect::emit, false, false, changes, changes, rule.name});
    }

    constexpr void read_commands(builder& build) {
        do {
            if (word().empty()) break;
            text_buffer command;
            command << word();
            command[0] = static_cast<char>(command[0] | ' '); // ANTLR's code generator also takes `Channel`
            ++next_;
            std::string_view argument;
            if (take('(') && !(argument = word()).empty()) next_ += sign(1) == ')' ? 2 : 0;
            apply(build, view(command), argument);
        } while (!build.problem && take(','));
        if (build.depth() != 1 || (sign() != '|' && sign() != ';' && sign() != '#' && sign() != '{'))
            refuse_next(build, "`{0}` cannot follow the commands of a lexer rule",
                        "put them at the end of an outermost alternative, as in `-> skip, pushMode(NAME)`");
    }

    constexpr void apply(builder& build, std::string_view command, std::string_view argument) const {
        token_action& action = build.out.actions.back();
        if (argument.empty() && is_one_of(command, {"skip", "more"})) {
            action.effect = command == "skip" ? token_effect::skip : token_effect::more;
        } else if (argument.empty() && command == "popMode") {
            build.out.changes.push({mode_operation::pop, none});
        } else if (!argument.empty() && is_one_of(command, {"mode", "pushMode"})) {
            const bool is_default = is_one_of(argument, {"DEFAULT_MODE", "0"});
            const mode_id mode = is_default ? default_mode : mode_named(g_->names.find(argument));
            if (mode == none)
                build.problem.report(fault::undefined_name, nowhere, "the mode `{0}` has no lexer rule",
                                     "write `mode {0};` before its rules", {argument});
            build.out.changes.push({command == "mode" ? mode_operation::set : mode_operation::push, mode});
        } else if (!argument.empty() && command == "channel") {
            action.is_hidden = !is_one_of(argument, {"DEFAULT_TOKEN_CHANNEL", "0"});
        } else if (!argument.empty() && command == "type" && !is_digit(next_code_point(argument).code)) {
            action.name = g_->names.find(argument);
            action.kind = g_->token_rules[rule_named_[action.name]].terminal;
            action.effect = token_effect::emit;
        } else {
            build.refuse("`{0}` is not a lexer command, or has the wrong argument",
                         "they are skip, more, popMode, mode(NAME), pushMode(NAME), type(NAME) and channel(NAME)",
                         command);
        }
        action.end_change = build.out.changes.size;
    }

    const flat_grammar* g_;
    std::string_view text_;
    buffer<int> rule_named_; // by name
    buffer<name_id> modes_;
    int rule_ = none;
    int next_ = 0; // in the grammar's `lexer_lexemes`
    place counted_ = nowhere;
};

} // namespace unleft::detail
