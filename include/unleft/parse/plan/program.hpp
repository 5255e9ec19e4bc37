#pragma once

#include <unleft/lex/token.hpp>
#include <unleft/support/buffer.hpp>
#include <unleft/support/set_table.hpp>
#include <unleft/support/stored_types.hpp>
#include <unleft/support/text.hpp>

#include <string_view>

namespace unleft::detail {

enum class operation : unsigned char {
    shift,  // operand: a token kind
    call,   // operand: a rule; extra: its context, or `none` to keep the caller's
    jump,   // a call in last position: only `reduce` and `end` follow
    reduce, // operand: a written production; extra: its skipped children
    end,
};

/// A rewritten and factored grammar as tables, which all engines run. Rule 0 is the start.
///
/// A *context* is what precedence allows the tail loop of an operand: the tokens at which it may not go on, and those
/// at which it may not stop. Context 0 allows everything.
struct program {
    // By rule. The alternatives of one are in the order of preference, the nullable ones last.
    buffer<int> first_alternative; // one more than there are rules
    buffer<int> rule_role;         // a `role`: whole, tail or piece
    buffer<int> rule_symbol;       // the written rule whose value a whole rule gives, or a tail takes
    buffer<int> stop_alternative;  // the ε of A', which a context may forbid; `none` in other rules
    set_table first;

    // By alternative.
    buffer<int> code_begin;
    buffer<int> is_nullable;
    buffer<int> rank;
    set_table predict;

    // By instruction.
    buffer<int> operations;
    buffer<int> operand;
    buffer<int> extra;
    buffer<int> is_recursive; // a call: it counts as a level of nesting; a jump: it leads back to an earlier rule

    // By context.
    set_table no_go;
    set_table no_stop;
    buffer<int> least_rank;
    buffer<int> prefers_stop;

    // The grammar as written, for values and trees.
    buffer<int> head;        // by production
    buffer<int> first_child; // by production, and one more
    buffer<int> children;
    buffer<int> empty_tree; // by symbol: the production at the root of its fixed empty tree
    buffer<int> is_bracket; // by symbol
    buffer<int> name_begin; // by symbol, and one more
    text_buffer name_characters;
    buffer<int> terminal; // by token kind: the symbol

    int start_context = 0;
    bool is_predictive = true;
    bool fits_direct_code = true; // each marker takes all the values that its rule has gathered

    constexpr int rule_count() const { return first_alternative.size - 1; }
    constexpr operation operation_at(int instruction) const {
        return static_cast<operation>(operations.data[instruction]);
    }
    constexpr int child_count(int production) const {
        return first_child.data[production + 1] - first_child.data[production];
    }
    constexpr std::string_view name(int symbol) const {
        return part(view(name_characters), name_begin[symbol], name_begin[symbol + 1]);
    }

    /// A rule's first instruction. The rule after the last has the end of the code.
    constexpr int code_of(int rule) const {
        return rule == rule_count() ? operations.size : code_begin.data[first_alternative.data[rule]];
    }

    /// The kind of text that is no token. No set holds it.
    constexpr token_kind unknown_token() const { return terminal.size - 1; }

    /// The tokens that the context forbids an alternative of `rule` to act on.
    constexpr const set_word* forbidden(int rule, int alternative, int context) const {
        const int stop = stop_alternative.data[rule];
        if (stop == none) return no_go[0];
        return alternative == stop ? no_stop[context] : no_go[context];
    }

    constexpr bool is_outranked(int alternative, int context) const {
        return rank.data[alternative] != 0 && rank.data[alternative] < least_rank.data[context];
    }

    using stored = stores<set_table>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        for (buffer<int>* const numbers :
             {&first_alternative, &rule_role, &rule_symbol, &stop_alternative, &code_begin, &is_nullable,  &rank,
              &operations,        &operand,   &extra,       &is_recursive,     &least_rank, &prefers_stop, &head,
              &first_child,       &children,  &empty_tree,  &is_bracket,       &name_begin, &terminal})
            visit(*numbers);
        for (set_table* const sets : {&first, &predict, &no_go, &no_stop}) visit(sets->bits);
        visit(name_characters);
    }
};

} // namespace unleft::detail
