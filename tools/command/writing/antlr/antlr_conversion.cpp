// `--to antlr`: a lexer that cuts a text as the grammar does.
#include <command/writing/conversion.hpp>
#include <command/writing/next_terminals.hpp>
#include <command/writing/pattern_text.hpp>
#include <command/writing/whole_words.hpp>

#include <command/writing/antlr/antlr_writer.hpp>
#include <unleft/analysis/disjoint_terminals.hpp>

#include <algorithm>
#include <filesystem>
#include <map>

namespace unleft::command {
namespace {

using detail::fault;
using detail::flat_grammar;
using detail::symbol_id;

class antlr_conversion {
public:
    antlr_conversion(const grammar_file& file, const outcome& result)
        : file_(file), options_(result.options), g_(result.grammar) {}

    detail::written_text run() {
        if (is_parsed_by_characters(g_))
            split_overlaps();
        else
            find_whole_words();
        if (g_.lexer_lexemes.empty())
            add_patterns();
        else
            check_lexer_rules();
        const std::string& name = file_.text.name();
        const std::string title = name == "<stdin>" ? "Grammar" : std::filesystem::path(name).stem().string();
        return {.text = detail::antlr_writer(g_, options_, lexer_).write(title), .warnings = std::move(warnings_)};
    }

private:
    using character_set = detail::character_set<>;

    character_set first_of(std::string_view text) const {
        return character_set::of_character(static_cast<detail::code_point>(detail::next_code_point(text).code),
                                           g_.ignores_case);
    }

    /// ANTLR's lexer gives each character to one token, whatever the parser needs there. So a class becomes a choice of
    /// atoms.
    void split_overlaps() {
        const detail::symbol_list names = names_without_rules();
        for (const symbol_id name : names) g_.symbols[name].kind = detail::role::quoted;
        const flat_grammar whole = std::exchange(g_, with_disjoint_terminals(g_));
        file_.text.refuse_if(g_.problem);
        for (const symbol_id name : names)
            if (g_.is_terminal(name)) g_.symbols[name].kind = detail::role::bare;
        add_classes(whole);
    }

    /// Each matches its own spelling, and so can overlap like a literal.
    detail::symbol_list names_without_rules() const {
        const detail::buffer<int> has_rule = terminals_with_rules(g_);
        detail::symbol_list names = terminals_in_use(g_, false);
        std::erase_if(names, [&](symbol_id terminal) {
            return has_rule[terminal] != 0 || !has_own_text(g_, terminal) || is_written_as_literal(g_, terminal);
        });
        return names;
    }

    /// For the atoms that are no character of a literal. `whole` is the grammar before the split.
    void add_classes(const flat_grammar& whole) {
        detail::class_context<character_set> context;
        context.ignores_case = g_.ignores_case;
        detail::character_atoms<> atoms;
        for (const detail::token_rule& rule : whole.token_rules) {
            if (!is_class(rule.form) || !g_.is_rule(rule.terminal)) continue;
            const character_set members = members_of_class(context, whole, rule);
            atoms.refine(members, context);
            in_classes_.add(members.bounds.all());
        }
        character_set in_literals;
        for (symbol_id symbol = 0; symbol != whole.symbols.size; ++symbol) {
            if (!whole.is_terminal(symbol) || whole.symbols[symbol].nature != detail::trait::ordinary) continue;
            std::string_view text = own_text(whole, symbol);
            const bool is_one = !text.empty() && detail::next_code_point(text).size == detail::length(text);
            if (is_one ? !is_written_as_literal(whole, symbol) : !g_.is_rule(symbol)) continue;
            has_spelled_literal_ = has_spelled_literal_ || !is_one;
            for (; !text.empty(); detail::take_character(text)) {
                atoms.refine(first_of(text), context);
                in_literals.add(first_of(text).bounds.all());
            }
        }
        std::map<detail::code_point, symbol_id> by_sample; // an atom is named after one of its characters
        for (symbol_id symbol = whole.symbols.size; symbol != g_.symbols.size; ++symbol)
            if (g_.is_terminal(symbol)) by_sample[first_of(g_.name(symbol)).bounds[0]] = symbol;
        for (int atom = 1; atom != atoms.size(); ++atom)
            if (const character_set members = atoms.members_of(atom); !members.intersects(in_literals))
                add_class(members, by_sample);
    }

    void add_class(const character_set& members, const std::map<detail::code_point, symbol_id>& by_sample) {
        for (const auto& [sample, terminal] : by_sample) {
            if (!members.contains(sample)) continue;
            lexer_.classes[terminal] = members_of(members);
            g_.symbols[terminal].nature = detail::trait::character_class;
            g_.symbols[terminal].name = g_.names.intern(view(written_class(members, 2)));
        }
    }

    void find_whole_words() {
        const detail::first_follow sets = find_first_follow(g_);
        file_.text.refuse_if(sets.problem);
        const detail::numbered<detail::symbol_list> next = next_terminals(g_, sets);
        const auto begins_like_word = [&](symbol_id terminal) {
            return is_wildcard(g_, terminal) ||
                   (has_own_text(g_, terminal) &&
                    detail::continues_identifier(detail::next_code_point(own_text(g_, terminal)).code));
        };
        for (const symbol_id terminal : whole_words(g_))
            if (std::ranges::any_of(next[terminal], begins_like_word)) lexer_.whole_words.push_back(terminal);
    }

    void add_patterns() {
        const pattern_syntax syntax{detail::antlr_syntax, true};
        for (const detail::token_rule& rule : g_.token_rules) {
            if (rule.form > detail::token_form::skip) continue;
            pattern_text pattern = pattern_in(syntax, g_.names[rule.text], false);
            if (g_.ignores_case) pattern.first.fold_case();
            if (pattern.is_legal)
                lexer_.patterns.push_back({rule.terminal, pattern.text});
            else
                warnings_.add_loss(
                    fault::lost_sentence, rule.where,
                    "this pattern is left out: ANTLR takes no empty class, and no loop over what can be empty",
                    "write it without one, as `a*` for `(a?)+`");
            if (pattern.first.intersects(in_classes_) ||
                (has_spelled_literal_ && rule.form == detail::token_form::skip))
                warnings_.add_loss(fault::lost_sentence, rule.where,
                                   "ANTLR's lexer would also apply this pattern within a class or a literal",
                                   "write it as a rule of the grammar");
        }
    }

    void check_lexer_rules() {
        std::string_view lines = view(g_.lexer_text);
        for (const detail::token_rule& rule : g_.token_rules) {
            std::string line;
            if (rule.form == detail::token_form::lexer_rule || rule.form == detail::token_form::fragment) {
                line = lines.substr(0, lines.find('\n') + 1);
                lines.remove_prefix(line.size());
                std::erase(line, ' ');
            }
            const bool has_own_channel =
                line.find("channel(") != std::string::npos && line.find("channel(HIDDEN)") == std::string::npos;
            if (rule.form <= detail::token_form::skip || (!line.empty() && rule.text != detail::none) ||
                has_own_channel)
                warnings_.add_loss(
                    fault::lost_sentence, rule.where,
                    "a combined grammar cannot have modes, channels of its own, or patterns beside lexer rules",
                    "rewrite the `.g4` files themselves");
        }
    }

    const grammar_file& file_;
    const detail::writing_options& options_;
    flat_grammar g_;
    detail::antlr_lexer lexer_;
    character_set in_classes_;
    bool has_spelled_literal_ = false;
    detail::warning_list warnings_;
};

} // namespace

detail::written_text converted_to_antlr(const grammar_file& file, const outcome& result) {
    return antlr_conversion(file, result).run();
}

} // namespace unleft::command
