#pragma once

#include <unleft/grammar/flat_grammar.hpp>

#include <set>
#include <string>
#include <string_view>

namespace unleft::detail {

struct conflict_counts {
    int shift_reduce = 0;
    int reduce_reduce = 0;

    bool operator==(const conflict_counts&) const = default;
};

/// What Bison needs beside the rules, for its parser to accept their sentences.
struct bison_settings {
    bool is_glr = false;
    bool needs_ielr = false;       // LALR(1) could apply a precedence where its token cannot follow
    std::set<symbol_id> ambiguous; // the rules in which two readings may meet; that is an error without a `%merge`
    conflict_counts before;
    conflict_counts after;

    std::string_view ending_in(symbol_id rule) const {
        return is_glr && ambiguous.contains(rule) ? " %merge <yyeither>" : "";
    }
};

/// Bison's own limit of 10,000 is soon reached by right recursion, and by readings that are still undecided.
inline constexpr std::string_view deep_stack_code = R"(%code {
#ifndef YYMAXDEPTH
#define YYMAXDEPTH 10000000
#endif
}
)";

/// Bison passes the reading that it found earlier as the second, and that is the one that shifted.
inline constexpr std::string_view merge_code = R"(%code {
/* Keeps one of two readings of the same input. */
static YYSTYPE yyeither(YYSTYPE yylater, YYSTYPE yyearlier) { (void)yylater; return yyearlier; }
}
)";

} // namespace unleft::detail
