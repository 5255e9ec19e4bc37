#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/lex/lexicon.hpp>
#include <unleft/lex/rules/empty_matches.hpp>
#include <unleft/lex/rules/lexer_rule_reader.hpp>
#include <unleft/lex/rules/pattern_reader.hpp>
#include <unleft/lex/rules/token_sources.hpp>
#include <unleft/lex/token_kinds.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// The job that makes one program of all that matches text for a parser. In the order in which they win a tie, those
/// are: the user's patterns to skip; the literals; the user's tokens; and the grammar's rules. A token of the user's
/// that replaces a rule takes that rule's place, its mode and its commands.
template <class Set = character_set<>>
class token_compiler {
public:
    /// `text` is the grammar's. `is_literal` marks, by symbol, the terminals that match their own text.
    constexpr token_compiler(const flat_grammar& g, std::string_view text, buffer<int> is_literal,
                             const lexer_settings& settings)
        : g_(&g), settings_(settings), antlr_(g, text), is_literal_(std::move(is_literal)),
          has_rule_(terminals_with_rules(g)), is_replaced_(g.symbols.size, 0) {
        for (int index = 0; index != own_count(); ++index)
            if (const own_token own = own_at(index); own.terminal != none) is_replaced_[own.terminal] = 1;
        if (settings.follows != rule_use::all) has_rule_ = buffer<int>(g.symbols.size, 0);
        build_.out.entries.resize(g.token_rules.size, none);
        build_.out.modes = antlr_.mode_count();
        build_.out.skips_space = settings.skips_space;
    }

    constexpr const token_program& result() const { return build_.out; }
    constexpr const diagnostic& problem() const { return build_.problem; }
    constexpr const warning_list& warnings() const { return antlr_.warnings; }

    /// Whether one of the grammar's rules skips anything but ASCII's white space. A call counts as doing so.
    constexpr bool skips_more_than_space() const {
        const token_program& p = build_.out;
        for (const token_start& start : p.starts)
            for (const pattern_step* step = &p.code[start.code]; p.actions[start.action].is_skipped(); ++step) {
                if (step->what == pattern_operation::call || !takes_only_space(*step)) return true;
                if (step->what == pattern_operation::done && step->first == start.action) break;
            }
        return false;
    }

    constexpr bool done() const { return phase_ == phase::done || build_.problem; }

    /// A step may go on beyond what it was to cost, and the next one pays for that.
    constexpr long long next_cost() const { return last_cost_ > step_cost ? last_cost_ : step_cost; }

    constexpr void advance() {
        build_.work = empty_.work = 0;
        while (!done() && build_.work + empty_.work < step_cost) {
            build_.work += costs::turn_of_token_compiler;
            if (is_in_pattern_)
                read_in_pattern();
            else if (antlr_.is_reading())
                read_in_lexer_rule();
            else if (replaced_.kind != none)
                replace_next();
            else
                take_next();
        }
        last_cost_ = build_.work + empty_.work;
    }

    constexpr void resume() {
        build_.resume();
        empty_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(build_, antlr_, empty_, is_literal_, has_rule_, is_replaced_); }

private:
    enum class phase : unsigned char { own_skips, literals, own_tokens, rules, checks, done };
    static constexpr long long step_cost = 50'000; // a small part of a stage

    constexpr bool takes_only_space(const pattern_step& step) const {
        const auto are_space = [](code_point first, code_point last) {
            return (first >= '\t' && last <= '\r') || (first == ' ' && last == ' ');
        };
        if (step.what == pattern_operation::character) return are_space(step.first, step.first);
        for (int at = step.first; step.what == pattern_operation::set && at != step.second; at += 2)
            if (!are_space(build_.out.bounds[at], build_.out.bounds[at + 1] - 1)) return false;
        return true;
    }

    // Declarations that are added to an ANTLR grammar count as the user's own.

    constexpr int own_count() const { return settings_.own.size + (has_antlr_tokens(*g_) ? g_->token_rules.size : 0); }

    constexpr own_token own_at(int index) const {
        if (index < settings_.own.size) return settings_.own[index];
        const token_rule& rule = g_->token_rules.data[index - settings_.own.size];
        bool counts = rule.form == token_form::pattern || (rule.form == token_form::skip && !settings_.has_own_skip);
        if (rule.form == token_form::pattern)
            for (const own_token& own : settings_.own) counts = counts && own.terminal != rule.terminal;
        if (!counts) return {};
        return {.terminal = rule.terminal, .pattern = g_->names[rule.text], .matcher = none, .where = rule.where};
    }

    constexpr int count_in_phase() const {
        if (phase_ == phase::literals) return g_->symbols.size + (has_antlr_tokens(*g_) ? g_->token_rules.size : 0);
        if (phase_ < phase::rules) return own_count();
        return settings_.follows == rule_use::none_at_all ? 0 : g_->token_rules.size;
    }

    constexpr void take_next() {
        if (next_ == count_in_phase()) {
            next_ = 0;
            phase_ = static_cast<phase>(static_cast<int>(phase_) + 1);
            if (phase_ == phase::done) finish();
            return;
        }
        const int index = next_++;
        if (phase_ == phase::literals && index < g_->symbols.size) return add_literal(index);
        if (phase_ == phase::literals) return add_if_implicit(g_->token_rules.data[index - g_->symbols.size]);
        if (phase_ == phase::rules) return add_rule(index);
        if (phase_ == phase::checks) return check_rule(index);
        const own_token own = own_at(index);
        const bool is_skip = own.terminal == none;
        if (own.matcher == own_token::absent || is_skip != (phase_ == phase::own_skips)) return;
        if (is_skip || has_rule_[own.terminal] == 0 || !has_rule_of_grammar(own.terminal))
            add_own(own, any_mode, action_for(own.terminal));
    }

    constexpr bool has_rule_of_grammar(symbol_id terminal) {
        build_.work += costs::token_rule_to_search * g_->token_rules.size;
        for (const token_rule& rule : g_->token_rules)
            if (rule.terminal == terminal && (!has_antlr_tokens(*g_) || rule.form != token_form::pattern)) return true;
        return false;
    }

    static constexpr token_action action_for(symbol_id terminal, name_id name = none) {
        return {terminal, terminal == none ? token_effect::skip : token_effect::emit, false, false, 0, 0, name};
    }

    /// The code that is added next ends in this action.
    constexpr void begin_token(mode_id mode, const token_action& action) {
        build_.out.starts.push({mode, build_.out.code.size, build_.out.actions.size});
        build_.out.actions.push(action);
    }

    constexpr void end_token_code() { build_.add({pattern_operation::done, build_.out.actions.size - 1, 0}); }

    constexpr void add_literal(symbol_id symbol) {
        if (is_literal_.data[symbol] == 0 || has_rule_.data[symbol] != 0 || is_replaced_.data[symbol] != 0) return;
        const std::string_view text = own_text(*g_, symbol);
        if (text.empty()) return;
        token_action action = action_for(symbol);
        action.is_keyword = settings_.keywords_end_words && is_keyword(*g_, symbol);
        build_.where = g_->symbols[symbol].where;
        const bool is_atom = settings_.first_atom != none && symbol >= settings_.first_atom;
        build_.ignores_case = (settings_.ignores_case || g_->ignores_case) && !is_atom;
        add_text(text, action);
    }

    constexpr void add_if_implicit(const token_rule& rule) {
        if (rule.form != token_form::implicit || settings_.follows != rule_use::all) return;
        token_action action = action_for(none, rule.name);
        action.effect = token_effect::emit;
        build_.where = rule.where;
        build_.ignores_case = settings_.ignores_case || g_->ignores_case;
        add_text(g_->names[rule.text], action);
    }

    constexpr void add_text(std::string_view text, const token_action& action) {
        begin_token(default_mode, action);
        build_.add_text(text);
        end_token_code();
    }

    // Patterns

    constexpr void add_own(const own_token& own, mode_id mode, const token_action& action) {
        if (own.matcher == none) return begin_pattern(own.pattern, own.where, mode, action);
        build_.out.matchers.push({mode, own.matcher, build_.out.actions.size});
        build_.out.actions.push(action);
    }

    constexpr void begin_pattern(std::string_view pattern, place where, mode_id mode, const token_action& action) {
        begin_token(mode, action);
        build_.where = where;
        build_.ignores_case = g_->ignores_case && where.offset != none;
        build_.open();
        pattern_ = unread_ = pattern;
        is_in_pattern_ = true;
    }

    constexpr void read_in_pattern() {
        pattern_reader<Set> reader(build_, unread_);
        const int offset = build_.where.offset;
        if (!unread_.empty()) {
            reader.read_piece();
            if (build_.problem && offset != none) build_.problem.where.offset += length(pattern_) - length(unread_);
        } else {
            reader.finish();
            end_pattern();
        }
        unread_ = reader.rest;
        if (build_.problem.kind == fault::bad_pattern) build_.problem.mention(pattern_);
    }

    constexpr void end_pattern() {
        is_in_pattern_ = false;
        build_.close();
        end_token_code();
        if (!build_.problem && empty_.of(build_.out, build_.out.starts.back().code) == emptiness::possible)
            build_.problem.report(fault::empty_pattern, build_.where, "the pattern /{0}/ matches the empty text",
                                  "let it take at least one character, as with `+` in place of `*`", {pattern_});
    }

    // The grammar's rules

    constexpr void add_rule(int index) {
        const token_rule& rule = g_->token_rules.data[index];
        build_.where = rule.where;
        build_.ignores_case = g_->ignores_case;
        if (rule.form == token_form::lexer_rule || rule.form == token_form::fragment) {
            const bool is_literal = rule.terminal != none && g_->symbols.data[rule.terminal].alias != none;
            build_.ignores_case = build_.ignores_case || (is_literal && settings_.ignores_case);
            build_.out.entries.data[index] = build_.out.code.size;
            antlr_.begin(build_, index);
        } else if (has_antlr_tokens(*g_) || (rule.form == token_form::skip && settings_.has_own_skip)) {
            return;
        } else if (rule.terminal != none && is_replaced_[rule.terminal] != 0) {
            begin_replacing(default_mode, action_for(rule.terminal));
        } else if (is_class(rule.form)) {
            begin_token(default_mode, action_for(rule.terminal));
            build_.add_set(members_of_class(build_, *g_, rule));
            end_token_code();
        } else {
            begin_pattern(g_->names[rule.text], rule.where, default_mode, action_for(rule.terminal, rule.name));
        }
    }

    constexpr void read_in_lexer_rule() {
        antlr_.read_piece(build_);
        const token_rule& rule = g_->token_rules.data[next_ - 1];
        if (antlr_.is_reading() || build_.problem || rule.form == token_form::fragment) return;
        const token_action action = build_.out.actions.back();
        const mode_id mode = antlr_.mode_named(rule.text);
        const bool only_skips = action.is_skipped() && !action.changes_mode() && action.effect != token_effect::more;
        if (only_skips && settings_.has_own_skip) return;
        if (settings_.follows != rule_use::all && (!only_skips || mode != default_mode)) return;
        if (action.effect == token_effect::emit && action.kind != none && is_replaced_[action.kind] != 0 && !only_skips)
            return begin_replacing(mode, action);
        build_.out.starts.push({mode, build_.out.entries[next_ - 1], build_.out.actions.size - 1});
    }

    /// A matcher takes a whole token. So where `more` has begun the token, the matcher stands in that rule's mode.
    constexpr void begin_replacing(mode_id mode, token_action action) {
        build_.work += costs::token_start_to_search * build_.out.starts.size;
        for (const token_start& start : build_.out.starts) {
            const token_action& first = build_.out.actions[start.action];
            if (first.effect != token_effect::more || !first.changes_mode() ||
                build_.out.changes[first.end_change - 1].mode != mode || mode == default_mode)
                continue;
            mode = start.mode;
            action.end_change = action.first_change;
            break;
        }
        replaced_ = action;
        replaced_mode_ = mode;
        replacement_ = 0;
    }

    constexpr void replace_next() {
        if (replacement_ == own_count())
            replaced_.kind = none;
        else if (const own_token own = own_at(replacement_++); own.terminal == replaced_.kind)
            add_own(own, replaced_mode_, replaced_);
    }

    constexpr void check_rule(int index) {
        const token_rule& rule = g_->token_rules.data[index];
        if (build_.out.entries.data[index] == none) return;
        const emptiness found = empty_.of(build_.out, build_.out.entries.data[index]);
        if (found == emptiness::possible && rule.form == token_form::lexer_rule)
            antlr_.warnings.add(rule.where, "`{0}` can match the empty text, which gives no token",
                                {g_->names[rule.name]});
        if (found == emptiness::left_recursive)
            build_.problem.report(fault::bad_pattern, rule.where, "the lexer rule `{0}` leads to left recursion",
                                  "write a repetition such as `x+`", {g_->names[rule.name]});
        if (found == emptiness::too_deep)
            build_.problem.report(fault::nested_too_deep, rule.where,
                                  "`{1}` begins with lexer rules that nest more than {0} deep", "join some of them",
                                  {view(decimal(limits::group_nesting)), g_->names[rule.name]});
    }

    /// By token rule: 1 for those that begin a token, and for those that they call.
    constexpr buffer<int> rules_in_use() const {
        const token_program& p = build_.out;
        buffer<int> is_start(p.code.size + 1, 0);
        for (const token_start& start : p.starts) is_start[start.code] = 1;
        buffer<int> is_used(p.entries.size, 0);
        buffer<int> ends(p.entries.size, 0);
        buffer<int> pending;
        for (int rule = p.entries.size, end = p.code.size; rule-- != 0;) {
            if (p.entries[rule] == none) continue;
            ends[rule] = std::exchange(end, p.entries[rule]);
            if (is_start[p.entries[rule]] != 0) pending.push(rule);
        }
        while (!pending.empty())
            if (const int rule = pending.pop(); std::exchange(is_used[rule], 1) == 0)
                for (int at = p.entries[rule]; at != ends[rule]; ++at)
                    if (p.code.data[at].what == pattern_operation::call) pending.push(p.code.data[at].first);
        return is_used;
    }

    /// Nothing is lost in a rule that the user's own token replaces.
    constexpr void note_ignored_code() {
        if (antlr_.skipped_code.empty()) return;
        const buffer<int> is_used = rules_in_use();
        for (const auto& [rule, where, is_predicate] : antlr_.skipped_code) {
            if (is_used[rule] == 0) continue;
            if (is_predicate)
                antlr_.warnings.add_loss(fault::ignored_code, where,
                                         "this predicate is dropped, so its lexer rule may match more",
                                         "let the rule say it instead", {"{...}?"});
            else
                antlr_.warnings.add_loss(
                    fault::ignored_code, where,
                    "this action is dropped, so its lexer rule may give other tokens than in ANTLR",
                    "use lexer commands instead", {"{...}"});
        }
    }

    /// Terminals become kinds.
    constexpr void finish() {
        note_ignored_code();
        if (settings_.follows == rule_use::all) antlr_.note_missing_import();
        token_program& out = build_.out;
        const buffer<token_kind> kinds = token_kinds(*g_);
        out.unknown = 1;
        for (int symbol = 0; symbol != kinds.size; ++symbol) out.unknown += kinds.data[symbol] == none ? 0 : 1;
        const token_kind other = g_->other == none ? out.unknown : kinds[g_->other];
        for (token_action& action : out.actions) {
            const bool is_merged = action.kind != none && action.kind < settings_.same_as.size;
            const symbol_id terminal = is_merged ? settings_.same_as[action.kind] : action.kind;
            action.kind = terminal == none || kinds[terminal] == none ? other : kinds[terminal];
        }
        if (settings_.gap != none) out.gap = kinds[settings_.gap];
        empty_ = {};
        is_literal_ = has_rule_ = is_replaced_ = {};
    }

    const flat_grammar* g_;
    lexer_settings settings_;
    pattern_builder<Set> build_;
    lexer_rule_reader<Set> antlr_;
    empty_matches<> empty_;
    buffer<int> is_literal_; // these three by symbol
    buffer<int> has_rule_;
    buffer<int> is_replaced_;

    phase phase_ = phase::own_skips;
    int next_ = 0;
    long long last_cost_ = 0;

    bool is_in_pattern_ = false;
    std::string_view pattern_;
    std::string_view unread_;

    token_action replaced_ = action_for(none); // while the user's tokens for its terminal are added
    mode_id replaced_mode_ = default_mode;
    int replacement_ = 0;
};

} // namespace unleft::detail
