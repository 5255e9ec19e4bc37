#pragma once

#include <unleft/analysis/lr/rule_table.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/token.hpp>
#include <unleft/support/buffer.hpp>
#include <unleft/support/set_table.hpp>
#include <unleft/support/stored_types.hpp>
#include <unleft/support/text.hpp>

#include <string_view>

namespace unleft::detail {

enum class operation : unsigned char {
    shift,  // operand: a token kind
    call,   // operand: a rule; extra: its context
    jump,   // a call in last position: only `reduce` and `end` follow
    reduce, // operand: a written production; extra: its skipped children
    end,
};

/// What a rule knows of the place from which it was called. Its low bits number a `loop_context`. Each of its high
/// bits says that a certain token can follow the rule there; see `program::follower_bit`.
using call_context = int;

struct instruction {
    operation what;
    bool is_recursive; // it leads back to an earlier rule
    bool nests;        // it counts as a level of nesting
    int operand;
    int extra;
    call_context inherited; // the bits of the caller's context that a call passes on

    constexpr bool is_call() const { return what == operation::call || what == operation::jump; }
    constexpr call_context context_from(call_context callers) const { return extra | (callers & inherited); }
};

struct reduction {
    int production;
    int skipped;
    int present; // its other children
};

/// A rule that is under way: its next instruction, or ~r if the rule r is yet to be entered.
struct activation {
    int next;
    call_context context;
};

/// A restriction on the lookahead: two rows of `program::restrictions`, each with the tokens at which precedence rules
/// something out. The second is for a token that can also follow the rule, and the first for one that cannot.
using restriction_id = int;
inline constexpr restriction_id no_restriction = 0;

struct alternative_entry {
    int code;      // its first instruction
    int preferred; // the alternative of its rule that has this one's place in the order of preference
    int rank;      // in a loop of ANTLR's, else 0
    restriction_id restriction;
    bool is_nullable;
};

struct rule_entry {
    int first; // its alternatives, with the nullable ones last
    int end;
    int guarded_end;       // where the nullable ones begin
    symbol_id symbol;      // the written rule whose value a whole rule gives, or a tail takes
    role kind;             // whole, tail or piece
    bool is_loop;          // it is the A' of A → β A', and its last alternative is the ε that stops the loop
    bool has_restrictions; // in some of its alternatives
};

/// What precedence allows the loop of an operand. The first allows everything.
struct loop_context {
    restriction_id no_going_on;
    restriction_id no_stopping;
    int least_rank;
    bool prefers_stop;
};

/// A rewritten and factored grammar as tables, which all engines run. Rule 0 is the start.
struct program : rule_table {
    buffer<rule_entry> rules;
    set_table first; // by rule
    buffer<alternative_entry> alternatives;
    set_table predict; // by alternative
    buffer<instruction> code;

    // Precedence.
    buffer<loop_context> loop_contexts;
    set_table restrictions;
    buffer<call_context> follower_bit; // by token kind, and 0 unless a restriction depends on it; empty if none does
    call_context loop_context_bits = ~0;
    call_context start_context = 0;

    // More of the grammar as written, for values and trees.
    buffer<int> empty_tree; // by symbol: the production at the root of its fixed empty tree
    buffer<int> is_bracket; // by symbol
    buffer<int> name_begin; // by symbol, and one more
    text_buffer name_characters;
    buffer<int> terminal; // by token kind: the symbol

    bool is_predictive = true;
    bool fits_direct_code = true; // each marker takes all the values that its rule has gathered

    constexpr reduction reduction_by(const instruction& reduce) const {
        return {reduce.operand, reduce.extra, child_count(reduce.operand) - reduce.extra};
    }
    constexpr std::string_view name(int symbol) const {
        return part(view(name_characters), name_begin[symbol], name_begin[symbol + 1]);
    }

    /// A rule's first instruction. The rule after the last has the end of the code.
    constexpr int code_of(int rule) const {
        return rule == rules.size ? code.size : alternatives.data[rules.data[rule].first].code;
    }

    constexpr bool has_precedence() const {
        return loop_contexts.size > 1 || restrictions.bits.size > 2 * restrictions.width;
    }

    constexpr bool is_nullable(int rule) const { return rules.data[rule].guarded_end != rules.data[rule].end; }

    /// Adds FIRST of a rule to a set. Returns whether the rule is nullable.
    constexpr bool add_first_of_rule(int rule, set_word* tokens) const {
        for (int word = 0; word != first.width; ++word) tokens[word] |= first.bits.data[(rule * first.width) + word];
        return is_nullable(rule);
    }

    /// The same for an alternative from the instruction `at` on.
    constexpr bool add_first(int at, set_word* tokens) const {
        for (const instruction* next = code.data + at; next->what != operation::end; ++next) {
            if (next->what == operation::shift) tokens[next->operand / bits_per_word] |= bit_for(next->operand);
            if (next->what == operation::shift || (next->is_call() && !add_first_of_rule(next->operand, tokens)))
                return false;
        }
        return true;
    }

    /// The kind of text that is no token. No set holds it.
    constexpr token_kind unknown_token() const { return terminal.size - 1; }

    constexpr auto stored(auto& keep) {
        return keep(static_cast<rule_table&>(*this), rules, alternatives, code, loop_contexts, follower_bit, empty_tree,
                    is_bracket, name_begin, terminal, first, predict, restrictions, name_characters);
    }
};

} // namespace unleft::detail
