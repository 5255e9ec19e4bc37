// The LL(1) table of `unleft explain`. It has a line for each alternative, because a grid would be mostly empty, and as
// wide as the grammar has terminals.
#include <command/ll1_table.hpp>

#include <command/limits.hpp>
#include <command/output.hpp>

#include <unleft/analysis/disjoint_terminals.hpp>
#include <unleft/analysis/ll1.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace unleft::command {
namespace {

/// Productions are shown as `written` has them. Tokens are those of `disjoint`, where no two match the same input.
class ll1_table {
public:
    ll1_table(const detail::flat_grammar& written, const detail::flat_grammar& disjoint,
              const detail::first_follow& sets)
        : written_(written), disjoint_(disjoint), sets_(sets), words_(written), tokens_(disjoint),
          end_(name_for_end(disjoint)) {}

    void write_rows() {
        long long alternatives = 0;
        for (const detail::symbol_id rule : written_.rules) alternatives += written_.symbols[rule].count;
        if (alternatives * sets_.terminals.size > limits::explained_entries)
            return write_result(
                "\nThe LL(1) table is left out, as the grammar has too many alternatives and terminals.\n");
        write_result("\nLL(1) table\n");
        for (const detail::symbol_id rule : written_.rules) write_row(rule);
    }

    void write_verdict() {
        detail::buffer<detail::conflict> first;
        for (const detail::symbol_id rule : written_.rules)
            if (first.empty()) find_conflicts(disjoint_, sets_, rule, first, 1);
        if (first.empty()) return write_result("\nThe result is LL(1).\n");
        write_result("\nThe result is not LL(1). Its first conflict:\n    ");
        write_result(view(describe_conflict(disjoint_, sets_, words_, first[0]).message));
        write_result("\n");
    }

private:
    void write_row(detail::symbol_id rule) {
        constexpr int end_of_input = detail::first_follow::end_of_input;
        const detail::slice<detail::production> alternatives = disjoint_.alternatives_of(rule);
        detail::set_table lookahead(alternatives.size, sets_.terminals.size);
        std::map<int, int> predicted; // for each token, how many alternatives
        for (int index = 0; index != alternatives.size; ++index) {
            sets_.add_lookahead(disjoint_, alternatives[index], alternatives[index].begin, lookahead, index);
            for (const int token : lookahead.elements(lookahead[index])) ++predicted[token];
        }
        for (int index = 0; const std::string& production : aligned_productions(rule)) {
            const detail::set_word* const tokens = lookahead[index++];
            detail::text_buffer alone;
            detail::text_buffer shared;
            for (const int token : lookahead.elements(tokens))
                if (token != end_of_input)
                    tokens_.write_next_symbol(predicted[token] == 1 ? alone : shared, sets_.terminals[token]);
            if (detail::has(tokens, end_of_input)) (predicted[end_of_input] == 1 ? alone : shared) << ' ' << end_;

            detail::text_buffer line;
            line << "    " << production;
            if (!alone.empty() || shared.empty()) line << "   on {" << view(alone) << " }";
            if (!shared.empty()) line << "   conflict on {" << view(shared) << " }";
            write_result(view(line << '\n'));
        }
    }

    /// With spaces after them, up to the longest that is not very long.
    std::vector<std::string> aligned_productions(detail::symbol_id rule) {
        constexpr std::size_t widest = 60;
        std::vector<std::string> texts;
        std::size_t column = 0;
        for (const detail::production& p : written_.alternatives_of(rule)) {
            detail::text_buffer text;
            words_.write_rule(text, rule, {.data = &p, .size = 1});
            if (const std::size_t width = characters_in(view(text)); width <= widest) column = std::max(column, width);
            texts.emplace_back(view(text));
        }
        for (std::string& text : texts) text.append(column - std::min(column, characters_in(text)), ' ');
        return texts;
    }

    static std::size_t characters_in(std::string_view utf8) {
        return static_cast<std::size_t>(
            std::ranges::count_if(utf8, [](unsigned char c) { return c < 0x80 || c >= 0xC0; }));
    }

    const detail::flat_grammar& written_;
    const detail::flat_grammar& disjoint_;
    const detail::first_follow& sets_;
    detail::printer words_;
    detail::printer tokens_;
    std::string_view end_;
};

void leave_table_out(const detail::diagnostic& problem) {
    write_result("\nThe LL(1) table is left out: " + std::string(view(problem.message)) + ".\n");
}

} // namespace

std::string_view name_for_end(const detail::flat_grammar& g) {
    return find_symbol(g, "$") == detail::none ? "$" : "<end of input>";
}

void write_ll1_table(const detail::flat_grammar& g) {
    const detail::flat_grammar disjoint = with_disjoint_terminals(g);
    if (disjoint.problem) return leave_table_out(disjoint.problem);
    const detail::first_follow sets = find_first_follow(disjoint);
    if (sets.problem) return leave_table_out(sets.problem);
    ll1_table table(g, disjoint, sets);
    table.write_rows();
    table.write_verdict();
}

} // namespace unleft::command
