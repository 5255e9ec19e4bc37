#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/lexicon.hpp>
#include <unleft/lex/rules/token_sources.hpp>
#include <unleft/lex/token_kinds.hpp>
#include <unleft/parse/options/options.hpp>
#include <unleft/parse/options/patterns.hpp>

#include <string_view>

namespace unleft::detail {

/// An option of a parser, without its type.
struct option_facts {
    option_kind kind;
    // NOLINTNEXTLINE(readability-redundant-member-init): g++ warns of a field that has no initializer
    std::string_view text{};      // its key, or the name of the first type in it
    slice<symbol_id> symbols{};   // a key of types
    bool is_void = false;         // a value option's type
    bool is_user_kind = false;    // a token option's matcher
    bool matches_text = false;    // the same
    bool has_pattern = false;     // among the matchers of a token option or a skip option
    bool has_context = false;     // an action option
    int first_of_its_type = none; // the first token option whose matcher has the type of this one's
    int same_matcher = none;      // the first token option with this matcher, if it has no state
};

enum class mistake : unsigned char {
    no_mistake,
    no_such_production,
    no_such_terminal,
    no_such_rule,
    given_twice,
    missing_token,
    class_without_token,
    case_is_not_ignored
};

struct grammar_facts {
    const flat_grammar* g;
    flat_grammar (*read_pattern)(std::string_view);
    bool default_is_void;
    bool has_lexer; // an adapter has none, so token rules mean nothing to it
};

/// The symbols of a written production, without the marker and without the star that ends a repetition.
constexpr production element_of(const flat_grammar& g, const production& p) {
    const bool repeats = g.symbols[p.head].kind == role::star || g.symbols[p.head].kind == role::plus;
    return prefix(p, p.end - p.begin - (repeats && p.end - p.begin > 1 ? 2 : 1));
}

/// The job that ties the options of a parser to the symbols and productions of its grammar.
class binding {
public:
    static constexpr int by_rule = 1;
    static constexpr int by_action = 2;

    // By symbol. An option is its position among the arguments.
    buffer<int> option_of; // a terminal's token, a rule's value; one past the last stands for a token rule
    buffer<token_kind> kind_of;
    buffer<symbol_id> same_as; // terminals with one matcher are one token, or the lexer would never give the second
    buffer<int> is_literal;    // a terminal that has no value; a bracket that holds only such
    buffer<int> has_own_text;
    buffer<int> is_wanted; // a bracket whose value is used: `by_action`, or else `by_rule`
    // By production, and by position in the grammar's items.
    buffer<int> action_of;
    buffer<int> is_wildcard;

    buffer<symbol_id> symbol_of; // by option

    // How text is cut into tokens.
    rule_use follows = rule_use::none_at_all;
    bool needs_automaton = false; // even if the grammar's rules skip only space
    bool is_by_characters = false;
    bool has_own_tokens = false;
    buffer<symbol_id> without_lexer_rule; // ANTLR's tokens that only a filter can give, unless an option says so

    mistake found_mistake = mistake::no_mistake;
    text_buffer culprit;         // what an option says
    buffer<symbol_id> unmatched; // or the terminals that lack a token

    constexpr binding(const grammar_facts& grammar, slice<option_facts> options)
        : option_of(grammar.g->symbols.size, none), kind_of(token_kinds(*grammar.g)),
          is_literal(grammar.g->symbols.size, 0), has_own_text(is_literal), is_wanted(is_literal),
          action_of(grammar.g->written, none), grammar_(grammar), options_(options), index_(*grammar.g) {
        for (symbol_id symbol = 0; symbol != option_of.size; ++symbol) same_as.push(symbol);
    }

    constexpr bool done() const { return step_ == (2 * options_.size) + 2 || found_mistake != mistake::no_mistake; }
    constexpr long long next_cost() const {
        return is_on_whole_grammar() ? costs::item_to_bind * g().items.size : costs::option_to_bind;
    }

    /// Symbols first, because patterns need to know the literals.
    constexpr void advance() {
        if (step_ < options_.size)
            bind_symbol(step_);
        else if (step_ == options_.size)
            classify_terminals();
        else if (!is_on_whole_grammar())
            bind_action(step_ - options_.size - 1);
        else
            find_wanted_brackets();
        ++step_;
    }

    constexpr auto stored(auto& keep) {
        return keep(option_of, kind_of, same_as, is_literal, has_own_text, is_wanted, action_of, is_wildcard, symbol_of,
                    without_lexer_rule, culprit, unmatched, index_, from_filter_);
    }

    /// After `stored`, or clang could not instantiate that until the end of the file.
    constexpr void resume() { own_all(*this); }

    constexpr bool is_set(option_kind kind) const { return (settings_ >> static_cast<unsigned>(kind) & 1U) != 0; }

    constexpr bool has_wildcard_at(int item_position) const {
        return !is_wildcard.empty() && is_wildcard[item_position] != 0;
    }

private:
    constexpr const flat_grammar& g() const { return *grammar_.g; }
    constexpr bool is_on_whole_grammar() const { return step_ == options_.size || step_ == (2 * options_.size) + 1; }

    constexpr void refuse(mistake what, std::string_view name) {
        if (found_mistake != mistake::no_mistake) return;
        found_mistake = what;
        culprit << name;
    }

    constexpr void bind_symbol(int option) {
        const option_facts& facts = options_[option];
        symbol_of.push(none);
        if (facts.kind == option_kind::action || facts.kind == option_kind::label) return;
        const bool is_token = facts.kind == option_kind::token || facts.kind == option_kind::filter_token;
        if (!is_token && facts.kind != option_kind::value) return note_setting(facts.kind);

        symbol_id symbol = is_token ? index_.terminal(g(), facts.text) : index_.rule(g(), facts.text);
        if (!facts.symbols.empty()) symbol = facts.symbols[0];
        if (is_token && !g().is_terminal(symbol)) return refuse(mistake::no_such_terminal, facts.text);
        if (!is_token && (!g().is_rule(symbol) || g().is_bracket(symbol)))
            return refuse(mistake::no_such_rule, facts.text);
        if (facts.kind == option_kind::filter_token) return from_filter_.push(symbol);
        if (option_of[symbol] != none) return refuse(mistake::given_twice, facts.text);
        option_of[symbol] = option;
        symbol_of.back() = symbol;
        if (facts.same_matcher != none) same_as[symbol] = symbol_of[facts.same_matcher];
    }

    constexpr void note_setting(option_kind kind) {
        if (is_set(kind) && (kind == option_kind::skip || kind == option_kind::max_depth))
            refuse(mistake::given_twice, kind == option_kind::skip ? "skip" : "max_depth");
        settings_ |= 1U << static_cast<unsigned>(kind);
    }

    /// Only terminals that a production uses count, so a name that is declared for `%prec` needs no token.
    constexpr void classify_terminals() {
        const buffer<int> is_used = symbols_in_use(g());
        choose_lexer(is_used);
        for (const token_rule& rule : g().token_rules) {
            // A lexer rule that is one literal is a keyword, and has no value.
            if (follows != rule_use::all || rule.terminal == none || option_of[rule.terminal] != none) continue;
            if (!has_antlr_tokens(g()) || rule.form == token_form::pattern || g().symbols[rule.terminal].alias == none)
                option_of[rule.terminal] = options_.size;
        }
        for (symbol_id symbol = 0; symbol != g().symbols.size; ++symbol) {
            if (is_used.data[symbol] == 0 || !g().is_terminal(symbol)) continue;
            const bool is_written_so = is_written_as_literal(g(), symbol);
            if (option_of[symbol] == options_.size) continue;
            is_literal[symbol] =
                option_of[symbol] == none || (options_[option_of[symbol]].is_user_kind && is_written_so) ? 1 : 0;
            if (option_of[symbol] == none) classify_without_token(symbol, is_written_so);
        }
        for (const symbol_id rule : g().rules)
            if (g().is_bracket(rule)) is_literal[rule] = holds_only_literals(rule) ? 1 : 0;
    }

    /// A parser whose options say how to match each name takes from ANTLR's lexer rules only what to skip.
    constexpr void choose_lexer(const buffer<int>& is_used) {
        bool lexes_text = grammar_.has_lexer;
        for (const option_facts& facts : options_) {
            lexes_text = lexes_text && !facts.is_user_kind;
            has_own_tokens = has_own_tokens || facts.kind == option_kind::token;
            needs_automaton = needs_automaton || facts.has_pattern || facts.kind == option_kind::ignore_case;
        }
        needs_automaton = needs_automaton && lexes_text;
        if (!lexes_text) return;
        is_by_characters = g().is_of_characters;
        bool needs_rules = g().ignores_case || g().other != none;
        for (const token_rule& rule : g().token_rules) {
            const bool lacks_token =
                rule.terminal != none && is_used[rule.terminal] != 0 && option_of[rule.terminal] == none;
            const bool has_mode = rule.form == token_form::lexer_rule && rule.text != none;
            const bool needs_modes = has_mode && !has_own_tokens;
            const bool gives_token = lacks_token && !is_written_as_literal(g(), rule.terminal);
            if (is_class(rule.form))
                is_by_characters = is_by_characters || lacks_token;
            else if (rule.form <= token_form::skip ||
                     ((needs_modes || gives_token) && !is_set(option_kind::bare_keywords)))
                needs_rules = true;
            else if (rule.form == token_form::lexer_rule && !is_set(option_kind::skip))
                follows = rule_use::only_skips;
        }
        if (needs_rules || is_by_characters) follows = rule_use::all;
        needs_automaton = needs_automaton || follows == rule_use::all;
    }

    constexpr void classify_without_token(symbol_id terminal, bool is_written_so) {
        const trait nature = g().symbols[terminal].nature;
        const bool bare_are_keywords =
            is_set(option_kind::bare_keywords) ||
            (follows == rule_use::all && has_antlr_tokens(g()) && g().symbols[terminal].alias != none);
        const bool ignores_case = g().ignores_case || is_set(option_kind::ignore_case);
        if (terminal == g().end || terminal == g().error || terminal == g().other || nature == trait::wildcard) return;
        if (!is_written_so && nature == trait::ordinary && is_left_to_filter(terminal, bare_are_keywords)) return;

        if (nature == trait::character_class)
            refuse_terminal(mistake::class_without_token, terminal);
        else if (!is_written_so && !bare_are_keywords)
            refuse_terminal(mistake::missing_token, terminal);
        else if (ignores_case && !needs_automaton && has_letters(own_text(g(), terminal)))
            refuse_terminal(mistake::case_is_not_ignored, terminal);
        else
            has_own_text[terminal] = 1;
    }

    /// Besides those that are declared so: as in ANTLR, a name that none of the lexer rules gives.
    constexpr bool is_left_to_filter(symbol_id terminal, bool is_keyword) {
        if (!grammar_.has_lexer || is_by_characters) return false;
        for (const symbol_id declared : from_filter_)
            if (declared == terminal) return g().symbols[terminal].alias == none || !is_keyword;
        if (is_keyword || follows != rule_use::all || !has_token_rule(g(), token_form::lexer_rule)) return false;
        without_lexer_rule.push(terminal);
        return true;
    }

    /// All terminals with the first mistake come in one error.
    constexpr void refuse_terminal(mistake what, symbol_id terminal) {
        if (found_mistake == mistake::no_mistake) found_mistake = what;
        if (found_mistake == what) unmatched.push(terminal);
    }

    /// A wildcard has become a group of tokens, but it has no value.
    constexpr bool was_wildcard(symbol_id bracket) const { return g().symbols[bracket].nature == trait::wildcard; }

    constexpr bool holds_only_literals(symbol_id bracket) const {
        if (was_wildcard(bracket)) return false;
        for (const production& p : g().alternatives_of(bracket))
            for (const symbol_id symbol : g().body(element_of(g(), p)))
                if (!g().is_terminal(symbol) || is_literal[symbol] == 0) return false;
        return true;
    }

    constexpr void bind_action(int option) {
        const option_facts& facts = options_[option];
        if (facts.kind != option_kind::action) return;
        const pattern_matcher matcher(g(), index_, is_literal);
        buffer<symbol_id> simple(facts.symbols);
        if (simple.empty()) simple = split_pattern(g(), index_, facts.text);
        bool found = false;
        if (!simple.empty() && g().is_rule(simple[0]) && !g().is_bracket(simple[0]))
            for (const production& p : g().alternatives_of(simple[0]))
                if (matcher.matches(simple.part(1, simple.size), p))
                    found = attach(option, p, simple.part(1, simple.size));
        if (!found && facts.symbols.empty()) found = bind_by_reader(option, matcher);
        if (!found) refuse(mistake::no_such_production, facts.text);
    }

    constexpr bool bind_by_reader(int option, const pattern_matcher& matcher) {
        const flat_grammar pattern = grammar_.read_pattern(options_[option].text);
        if (pattern.problem || pattern.symbols[pattern.start].count != 1) return false;
        const symbol_id head = index_.rule(g(), pattern.name(pattern.start));
        if (head == none || g().is_bracket(head)) return false;
        const production& wanted = pattern.alternatives_of(pattern.start)[0];
        buffer<symbol_id> body;
        for (int at = wanted.begin; at != wanted.end - 1; ++at) body.push(matcher.resolve(pattern, pattern.items[at]));
        bool found = false;
        for (const production& p : g().alternatives_of(head))
            if (matcher.matches(pattern, wanted, p)) found = attach(option, p, body.all());
        return found;
    }

    /// Of two patterns for one production, the one with fewer `_` wins.
    constexpr bool attach(int option, const production& p, slice<symbol_id> pattern) {
        int& action = action_of[~g().items[p.end - 1]];
        int ours = 0;
        int theirs = 0;
        for (int at = 0; at != pattern.size; ++at) {
            ours += pattern.data[at] == any_literal ? 1 : 0;
            theirs += has_wildcard_at(p.begin + at) ? 1 : 0;
        }
        if (action != none && ours == theirs) refuse(mistake::given_twice, options_[option].text);
        if (action != none && ours >= theirs) return true;
        action = option;
        if (ours + theirs == 0) return true;
        is_wildcard.resize(g().items.size, 0);
        for (int at = 0; at != pattern.size; ++at) is_wildcard[p.begin + at] = pattern[at] == any_literal ? 1 : 0;
        return true;
    }

    constexpr void find_wanted_brackets() {
        bool has_brackets = false;
        for (const symbol_id rule : g().rules) has_brackets = has_brackets || g().is_bracket(rule);
        if (!has_brackets) return;
        find_brackets_wanted(by_action);
        find_brackets_wanted(by_rule);
    }

    /// A bracket of literals counts for an action, and inside another bracket if it is a choice.
    constexpr void find_brackets_wanted(int by_whom) {
        buffer<symbol_id> pending;
        const auto want_brackets_in = [&](const production& p, bool also_literal_ones) {
            for (const symbol_id symbol : g().body(p)) {
                if (!g().is_bracket(symbol) || is_wanted[symbol] != 0 || was_wildcard(symbol)) continue;
                const bool is_choice = g().is_bracket(p.head) && g().symbols[symbol].kind == role::group;
                const bool is_rest_of_plus = g().symbols[p.head].kind == role::plus && symbol == g().items[p.end - 2];
                if (is_literal[symbol] != 0 && !also_literal_ones && !is_choice && !is_rest_of_plus) continue;
                is_wanted[symbol] = by_whom;
                pending.push(symbol);
            }
        };
        for (production_id id = 0; id != g().written; ++id) {
            const production& p = g().productions[id];
            const bool has_action = action_of[id] != none;
            if (has_action != (by_whom == by_action) || g().is_bracket(p.head)) continue;
            const bool is_void =
                option_of[p.head] == none ? grammar_.default_is_void : options_[option_of[p.head]].is_void;
            if (has_action || !is_void) want_brackets_in(p, has_action);
        }
        while (!pending.empty())
            for (const production& p : g().alternatives_of(pending.pop())) want_brackets_in(p, false);
    }

    grammar_facts grammar_;
    slice<option_facts> options_;
    symbol_index index_;
    buffer<symbol_id> from_filter_;
    unsigned settings_ = 0;
    int step_ = 0;
};

} // namespace unleft::detail
