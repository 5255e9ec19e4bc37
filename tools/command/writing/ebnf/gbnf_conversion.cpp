// `--to gbnf`. GBNF has no lexer, so the rules must say what each token is, and what stands between two.
#include <command/writing/conversion.hpp>
#include <command/writing/next_terminals.hpp>
#include <command/writing/pattern_text.hpp>
#include <command/writing/token_spacing.hpp>
#include <command/writing/whole_words.hpp>

#include <command/writing/ebnf/gbnf_writer.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/rewrite/trim.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace unleft::command {
namespace {

using detail::fault;
using detail::flat_grammar;
using detail::symbol_id;
using detail::symbol_list;

class gbnf_conversion {
public:
    gbnf_conversion(const grammar_file& file, const outcome& result)
        : file_(file), options_(result.options), g_(result.grammar) {}

    detail::written_text run() {
        const bool has_blanks = !is_parsed_by_characters(g_) || has_token_rule(g_, detail::token_form::skip);
        const bool has_tokens = has_blanks || has_token_rule(g_, detail::token_form::pattern);
        describe_terminals();
        if (has_tokens || g_.error != detail::none) trim();
        if (has_tokens) add_blanks(has_blanks);
        return {.text = detail::gbnf_writer(g_, options_, terminals_).write(), .warnings = std::move(warnings_)};
    }

private:
    using character_set = detail::character_set<>;

    void report(detail::place where, std::string_view problem, std::string_view fix,
                std::initializer_list<std::string_view> names = {}) {
        warnings_.add_loss(fault::lost_sentence, where, problem, fix, names);
    }

    /// No text matches yacc's `error`, so the alternatives with it go too.
    void trim() {
        if (g_.error != detail::none) g_.symbols[g_.error].kind = detail::role::rule;
        g_ = trimmed(std::move(g_));
        file_.text.refuse_if(g_.problem);
    }

    // What each terminal matches

    void describe_terminals() {
        const pattern_syntax syntax{detail::gbnf_syntax, false};
        for (const detail::token_rule& rule : g_.token_rules) {
            if (rule.form > detail::token_form::skip) continue;
            const pattern_text pattern = pattern_in(syntax, g_.names[rule.text], g_.ignores_case);
            patterns_.push_back({rule.terminal, rule.where, pattern});
            detail::gbnf_terminal& terminal = terminals_[rule.terminal];
            terminal = {.text = terminal.text + (terminal.has_rule ? " | " : "") + pattern.text, .has_rule = true};
            if (pattern.is_lazy || !pattern.is_legal)
                report(rule.where, "GBNF has no lazy suffix, and no loop over what can be empty",
                       "write this pattern without one");
        }
        for (const detail::token_rule& rule : g_.token_rules) {
            if (is_class(rule.form) && !terminals_.contains(rule.terminal)) add_class(rule);
            if (rule.form == detail::token_form::lexer_rule && !warnings_.first_loss)
                report(rule.where, "GBNF has no lexer, so the lexer rules are left out",
                       "give each token's rule its text");
        }
        for (const symbol_id terminal : terminals_in_use(g_, false))
            if (!terminals_.contains(terminal) && terminal != g_.error) add_literal(terminal);
    }

    void add_class(const detail::token_rule& rule) {
        detail::class_context<character_set> context;
        context.ignores_case = g_.ignores_case;
        first_[rule.terminal] = members_of_class(context, g_, rule);
        file_.text.refuse_if(context.problem);
        terminals_[rule.terminal] = {.text = detail::gbnf_syntax.set(members_of(first_[rule.terminal]))};
    }

    character_set matching(char32_t code) const {
        return character_set::of_character(static_cast<detail::code_point>(code), g_.ignores_case);
    }

    void add_literal(symbol_id terminal) {
        const std::string_view text = own_text(g_, terminal);
        if (g_.symbols[terminal].nature != detail::trait::ordinary) {
            const bool is_of_model = text.ends_with('>') && (text.starts_with('<') || text.starts_with("!<"));
            terminals_[terminal] = {.text = is_of_model ? std::string(text) : detail::gbnf_syntax.literal(text),
                                    .has_rule = !is_of_model};
            if (!is_of_model)
                report(g_.symbols[terminal].where, "the grammar does not say which text `{0}` matches",
                       "give it a rule, or a `%pattern` in a second file", {text});
            return;
        }
        std::u32string folded;
        std::string either_case;
        for (std::string_view rest = text; !rest.empty();) {
            const character_set set = matching(detail::take_character(rest));
            if (folded.empty()) first_[terminal] = set;
            either_case += (folded.empty() ? "" : " ") + detail::gbnf_syntax.set(members_of(set));
            folded += static_cast<char32_t>(set.bounds[0]);
        }
        literals_.emplace(folded_[terminal] = folded, terminal);
        const bool has_cases = g_.ignores_case && detail::has_letters(text);
        terminals_[terminal] = {.text = has_cases ? either_case : detail::gbnf_syntax.literal(text),
                                .has_rule = has_cases || !is_written_as_literal(g_, terminal)};
    }

    // What stands between two tokens

    void add_blanks(bool has_blanks) {
        const blanks symbols{g_.add_symbol(g_.names.intern("ws"), detail::role::bare, detail::nowhere),
                             g_.add_symbol(g_.names.intern("gap"), detail::role::bare, detail::nowhere)};
        const detail::first_follow sets = find_first_follow(g_);
        file_.text.refuse_if(sets.problem);
        next_ = next_terminals(g_, sets);
        const std::string blank = has_blanks ? describe_blank() : "";
        check_patterns();
        detail::numbered<symbol_list> runs_into(g_.symbols.size);
        const symbol_list used = terminals_in_use(g_, false);
        for (const symbol_id terminal : used) runs_into[terminal] = overrun_by(terminal, used);
        if (!has_blanks) return;

        terminals_[symbols.optional] = {.text = blank + '*', .has_rule = true};
        terminals_[symbols.required] = {.text = blank + '+', .has_rule = true};
        std::optional<flat_grammar> spaced = with_blanks(g_, sets, runs_into, symbols);
        if (!spaced) {
            report(g_.symbols[g_.start].where,
                   "it would take too many rules to say which tokens need a blank between them",
                   "write the blanks into the grammar");
            spaced = with_blanks(g_, sets, detail::numbered<symbol_list>(g_.symbols.size), symbols);
        }
        if (spaced) g_ = std::move(*spaced);
        add_root(symbols.optional);
    }

    /// With the blanks after the last token. It comes first, so it keeps its name if another rule has that too.
    void add_root(symbol_id blanks) {
        const detail::item body[] = {g_.start, blanks};
        g_.start = g_.add_symbol(g_.names.intern("root"), detail::role::bare, detail::nowhere);
        add_to_group(g_, g_.start, {.data = body, .size = 2});
        g_.symbols[g_.start].kind = detail::role::rule;
    }

    /// Without a `%skip`, white space is skipped where it is no token.
    std::string describe_blank() {
        if (terminals_.contains(detail::none)) return '(' + terminals_[detail::none].text + ')';
        for (const char32_t space : std::u32string_view(U"\t\n\v\f\r "))
            if (!literals_.contains({space})) spaces_.add(matching(space).bounds.all());
        return detail::gbnf_syntax.set(members_of(spaces_));
    }

    /// A lexer takes the longest match, and the first of equals. A rule of GBNF takes any match.
    void check_patterns() {
        character_set skipped = spaces_;
        character_set all_tokens;
        for (const auto& [terminal, first] : first_) all_tokens.add(first.bounds.all());
        character_set others = all_tokens;
        for (const auto& [terminal, where, pattern] : patterns_) {
            (terminal == detail::none ? skipped : first_[terminal]).add(pattern.first.bounds.all());
            if (terminal != detail::none) all_tokens.add(pattern.first.bounds.all());
        }
        others.add(spaces_.bounds.all());
        for (const auto& [terminal, where, pattern] : patterns_) {
            character_set after = terminal == detail::none ? all_tokens : skipped;
            for (const symbol_id next : terminal == detail::none ? symbol_list() : next_[terminal])
                after.add(first_[next].bounds.all());
            if (pattern.first.intersects(others))
                report(where, "this pattern can begin like another token, and GBNF cannot prefer one of them",
                       "write it as a rule");
            else if (pattern.extensions().intersects(after))
                report(where, "this pattern can go on into what follows it, and GBNF cannot ask for the longest match",
                       "write it as a rule");
            others.add(pattern.first.bounds.all());
        }
        spaces_ = skipped;
    }

    /// The tokens before which a lexer would not find `terminal` without a blank. Empty if none of them can follow it.
    symbol_list overrun_by(symbol_id terminal, const symbol_list& used) {
        if (!folded_.contains(terminal) || is_parsed_by_characters(g_)) return {};
        const std::u32string& own = folded_[terminal];
        if (spaces_.intersects(first_[terminal])) report_overrun(terminal, terminal);
        std::set<symbol_id> found;
        for (const symbol_id next : used)
            if (whole_words_.contains(terminal) && folded_.contains(next) &&
                detail::continues_identifier(folded_[next][0]))
                found.insert(next);
        for (auto longer = literals_.upper_bound(own); longer != literals_.end() && longer->first.starts_with(own);
             ++longer) {
            const std::u32string rest = longer->first.substr(own.size());
            for (auto next = literals_.lower_bound(rest); next != literals_.end() && next->first.starts_with(rest);
                 ++next)
                if (!whole_words_.contains(longer->second) || next->first == rest ||
                    !detail::continues_identifier(next->first[rest.size()]))
                    found.insert(next->second);
        }
        for (auto longer = literals_.upper_bound(own); longer != literals_.end() && longer->first.starts_with(own);
             ++longer)
            if (takes_more_tokens(terminal, longer->first.substr(own.size()), found))
                report_overrun(terminal, longer->second);
        if (std::ranges::none_of(next_[terminal], [&](symbol_id next) { return found.contains(next); })) return {};
        return {found.begin(), found.end()};
    }

    /// Whether `rest` can follow the terminal as a blank, or as several tokens of which the first needs no blank.
    bool takes_more_tokens(symbol_id terminal, const std::u32string& rest, const std::set<symbol_id>& spaced) {
        const auto can_begin = [&](symbol_id before, const std::u32string& text) {
            return std::ranges::any_of(next_[before], [&](symbol_id next) {
                return spaces_.intersects(matching(text[0])) || first_[next].intersects(matching(text[0]));
            });
        };
        if (spaces_.intersects(matching(rest[0]))) return !next_[terminal].empty();
        return std::ranges::any_of(next_[terminal], [&](symbol_id next) {
            if (!folded_.contains(next)) return first_[next].intersects(matching(rest[0]));
            const std::u32string& text = folded_[next];
            return !spaced.contains(next) && text.size() < rest.size() && rest.starts_with(text) &&
                   can_begin(next, rest.substr(text.size()));
        });
    }

    void report_overrun(symbol_id terminal, symbol_id longer) {
        report(g_.symbols[longer].where,
               "a lexer takes `{1}` wherever it can, also for `{0}` and what follows; GBNF cannot say that",
               "write the blanks into the grammar",
               {terminal == longer ? "a blank" : own_text(g_, terminal), own_text(g_, longer)});
    }

    struct token_pattern {
        symbol_id terminal; // `none` for what is skipped
        detail::place where;
        pattern_text pattern;
    };

    const grammar_file& file_;
    const detail::writing_options& options_;
    flat_grammar g_;
    std::set<symbol_id> whole_words_ = whole_words(g_);
    std::map<symbol_id, detail::gbnf_terminal> terminals_;
    std::vector<token_pattern> patterns_;
    std::map<symbol_id, character_set> first_;
    std::map<symbol_id, std::u32string> folded_;        // the literals, in one case if that is ignored
    std::multimap<std::u32string, symbol_id> literals_; // the same by their texts
    character_set spaces_;                              // with which what is skipped can begin
    detail::numbered<symbol_list> next_{0};
    detail::warning_list warnings_;
};

} // namespace

detail::written_text converted_to_gbnf(const grammar_file& file, const outcome& result) {
    return gbnf_conversion(file, result).run();
}

} // namespace unleft::command
