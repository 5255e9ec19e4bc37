#pragma once

#include <command/writing/yacc/bison_settings.hpp>

#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

namespace unleft::command {

/// A token at which a state of Bison's parser has several actions.
struct bison_conflict {
    /// A head and then its body, so that a production is known again in a rewritten grammar.
    using rule_text = std::vector<detail::symbol_id>;

    detail::symbol_id token;
    std::vector<std::pair<rule_text, int>> shifts;     // each with the position of the token
    std::vector<std::pair<rule_text, int>> reductions; // each with its level of precedence

    detail::place where = detail::nowhere; // of a reduction
    bool is_open = false;                  // precedence leaves several actions
    bool is_narrowed = false;              // precedence removes some
    bool loses_shift = false;

    detail::symbol_id rule() const { return reductions.front().first.front(); }

    bool operator<(const bison_conflict& other) const {
        return std::tie(token, shifts, reductions) < std::tie(other.token, other.shifts, other.reductions);
    }
};

struct bison_report {
    std::set<bison_conflict> conflicts;
    detail::conflict_counts counts; // of the open ones, as Bison reports them
};

/// The conflicts of the LALR(1) parser for the rules that `g` has now, unless that is too large to build.
std::optional<bison_report> conflicts_for_bison(const detail::flat_grammar& g, bool declares_precedence);

} // namespace unleft::command
