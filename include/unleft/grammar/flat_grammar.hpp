#pragma once

#include <unleft/grammar/diagnostic.hpp>
#include <unleft/support/buffer.hpp>
#include <unleft/support/name_table.hpp>
#include <unleft/support/stored_types.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

using symbol_id = int;
using production_id = int;

/// An element of a body: a symbol, or a marker if negative.
using item = int;

/// Stands where the original grammar reduces `production`, whose first `skipped` children are empty and left out.
/// A negative `skipped` is a timing: see top_down/deferred_markers.hpp.
struct marker {
    production_id production;
    int skipped;
};

enum class role : unsigned char {
    // Terminals, by how they were written.
    bare,
    quoted,
    character, // a letter of the compact notation
    // The author's rules.
    rule,
    // Rules that stand for EBNF's brackets.
    group,  // G → α | β
    option, // O → α | ε
    star,   // S → α S | ε
    plus,   // P → α S, with a star S
    // Rules that a rewrite adds. A `whole` one builds a node of the original tree; the others are pieces of one.
    whole,
    tail,
    piece,
};

/// What a notation says of a symbol beyond its role. Only a parser needs to know it.
enum class trait : unsigned char {
    ordinary,
    lazy,            // a bracket that takes as little as it can, as with ANTLR's `??`
    wildcard,        // a terminal that stands for any token, less its `exclusions`
    character_class, // a terminal that describes text and does not spell it, such as `[a-z]`
    spelled_out,     // a literal that has become a group of its characters
};

/// A token that a wildcard does not match.
struct exclusion {
    symbol_id wildcard;
    symbol_id terminal;
};

enum class grouping : unsigned char { left, right, nonassoc, unspecified };

// These records have no default values, because `new T[n]` would make the evaluator set them all.

struct symbol_entry {
    name_id name;
    role kind;
    trait nature;
    production_id first; // a rule's alternatives lie together
    int count;
    place where;        // a rule's head, or a terminal's first use
    int level;          // of a terminal's declared precedence; 0 if it has none
    name_id alias;      // a terminal's second spelling, as in Bison's `%token PLUS "+"`
    symbol_id origin;   // the written rule that an added rule comes from; otherwise the symbol itself
    int primes;         // its place in the series A, A', A'', A''', A_4
    symbol_id own_tail; // A' in A → βA'
};

/// A head and a range of items. Items never change, so productions share them freely.
struct production {
    symbol_id head;
    int begin;
    int end;
    place where;
    symbol_id precedence_of; // the terminal after `%prec`
    int rank;                // a level of precedence that the alternative has by its position, as in ANTLR
};

using alternatives = buffer<production>;

/// How a grammar says what text a token has. `text` is that of the `token_rule`.
enum class token_form : unsigned char {
    pattern,       // `%pattern`; the text is the pattern
    skip,          // `%skip`; likewise
    lexer_rule,    // of ANTLR; the text is its mode, or `none`
    fragment,      // a lexer rule that only others use
    retyped,       // ANTLR's `-> type(X)` gives this terminal
    implicit,      // a literal in the parser rules of the grammar that ANTLR's `tokenVocab` names; the text is it
    plain_class,   // `[a-z]` in EBNF; the text is the class
    escaped_class, // the same, where a backslash begins an escape
    pattern_class, // the same as a pattern has it, in GBNF and after `%class`
    range,         // `'a' … 'z'`; the text is the two characters
};

/// A reader only notes these, so that they cost nothing unless text is parsed. lex/rules/ gives them their meaning.
struct token_rule {
    token_form form;
    symbol_id terminal; // `none` if the grammar's rules do not name it
    name_id name;
    name_id text;
    place where;
    int first_lexeme; // of a lexer rule, in `lexer_lexemes`
};

/// A grammar in a few arrays.
///
/// `productions` and `items` only grow: a rule is changed by pointing it to new alternatives. So the first
/// `written` productions always are those that the author wrote, and markers can refer to them.
struct flat_grammar {
    name_table names;
    buffer<symbol_entry> symbols;
    buffer<production> productions;
    buffer<item> items;
    buffer<symbol_id> rules;      // in the order of printing
    buffer<grouping> levels;      // of each level of precedence, from the loosest; level n is at n - 1
    buffer<marker> split_markers; // the markers with skipped children
    buffer<exclusion> exclusions;
    buffer<int> disguised_recursion; // where those bodies A → Aα begin that ANTLR refuses for how they are written
    buffer<token_rule> token_rules;
    buffer<int> lexer_lexemes; // the offsets in the text of the lexemes of ANTLR's lexer rules, from after each name
    text_buffer lexer_text;    // those rules for the printer, one to a line, without comments and code
    place missing_import = nowhere; // the name of a grammar that is not in the text, and may have had lexer rules
    symbol_id start = none;
    symbol_id end = none;          // a terminal that stands for the end of the input, such as ANTLR's EOF
    symbol_id error = none;        // a terminal that stands for a syntax error, such as yacc's `error`
    symbol_id other = none;        // once wildcards are written out, the terminal for a token that no rule names
    bool ignores_case = false;     // as `%ignore_case` and ANTLR's option `caseInsensitive` ask
    bool is_of_characters = false; // its terminals are no tokens even if it has no class, as in GBNF
    bool is_ordered = false;       // as in ANTLR: of two readings, the one with the earlier alternative wins
    bool prefers_shift = false;    // as in yacc: where precedence does not decide, the next token is taken
    int written = 0;
    bool is_marked = true;     // whether the rules carry markers
    bool is_as_written = true; // whether the rules are written productions, each with its marker at the end
    diagnostic problem;
    warning_list warnings;

    // Symbols

    constexpr std::string_view name(symbol_id symbol) const { return names[symbols.data[symbol].name]; }
    constexpr bool is_terminal(item it) const { return it >= 0 && symbols.data[it].kind < role::rule; }
    constexpr bool is_rule(item it) const { return it >= 0 && symbols.data[it].kind >= role::rule; }
    constexpr bool is_bracket(item it) const {
        return it >= 0 && symbols.data[it].kind >= role::group && symbols.data[it].kind <= role::plus;
    }

    constexpr symbol_id add_symbol(name_id symbol_name, role kind, place where) {
        symbols.push({symbol_name, kind, trait::ordinary, 0, 0, where, 0, none, symbols.size, 0, none});
        return symbols.size - 1;
    }

    /// A rule that comes from `source`. It gets its name and its place in `rules` from rewrite/naming.hpp.
    constexpr symbol_id add_primed(symbol_id source, role kind) {
        symbols.push({none, kind, trait::ordinary, 0, 0, symbols.data[source].where, 0, none, source, 0, none});
        return symbols.size - 1;
    }

    // Rules

    /// Valid until a rule is replaced.
    constexpr slice<production> alternatives_of(symbol_id rule) const {
        return {.data = productions.data + symbols.data[rule].first, .size = symbols.data[rule].count};
    }

    constexpr void replace(symbol_id rule, slice<production> replacement) {
        assert(symbols.is_owner() && "call own() before a buffer is changed in place");
        symbols.data[rule].first = productions.size;
        symbols.data[rule].count = replacement.size;
        productions.append(replacement);
        for (int at = productions.size - replacement.size; at != productions.size; ++at)
            productions.data[at].head = rule;
    }

    // Bodies

    /// Valid until a body is added.
    constexpr slice<item> body(const production& p) const {
        return {.data = items.data + p.begin, .size = p.end - p.begin};
    }

    /// The body of a written production, without its marker.
    constexpr slice<item> written_body(production_id id) const {
        return {.data = items.data + productions.data[id].begin,
                .size = productions.data[id].end - productions.data[id].begin - 1};
    }

    /// The body's first item if that is a symbol, else `none`.
    constexpr symbol_id left_edge(const production& p) const {
        return p.begin != p.end && items.data[p.begin] >= 0 ? items.data[p.begin] : none;
    }

    constexpr symbol_id left_edge(production_id id) const {
        const int begin = productions.data[id].begin;
        const item first = begin != productions.data[id].end ? items.data[begin] : none;
        return first >= 0 ? first : none;
    }

    constexpr int length(const production& p) const {
        int count = 0;
        for (int at = p.begin; at != p.end; ++at) count += items.data[at] >= 0 ? 1 : 0;
        return count;
    }

    /// Adds a copy of the body of `p` at the end of `items`.
    constexpr void append_body(const production& p) {
        items.make_room(p.end - p.begin + 1);
        for (int at = p.begin; at != p.end; ++at) items.data[items.size++] = items.data[at];
    }

    /// `like` with the items from `begin` on as its body.
    constexpr production body_since(int begin, production like) const {
        like.begin = begin;
        like.end = items.size;
        return like;
    }

    constexpr production joined(const production& front, const production& back) {
        const int begin = items.size;
        append_body(front);
        append_body(back);
        return body_since(begin, front);
    }

    constexpr production joined(const production& front, item back) {
        const int begin = items.size;
        append_body(front);
        items.push(back);
        return body_since(begin, front);
    }

    constexpr production joined(item front, const production& back) {
        const int begin = items.size;
        items.push(front);
        append_body(back);
        return body_since(begin, back);
    }

    constexpr production empty_production(symbol_id rule) const {
        return {
            .head = rule, .begin = 0, .end = 0, .where = symbols.data[rule].where, .precedence_of = none, .rank = 0};
    }

    // Markers

    constexpr marker marker_of(item it) const {
        if (~it < written) return {.production = ~it, .skipped = 0};
        return split_markers[~it - written];
    }

    constexpr item add_marker(marker m) {
        if (m.skipped == 0) return ~m.production;
        split_markers.push(m);
        return ~(written + split_markers.size - 1);
    }

    // Size: right-hand symbols, plus one for each rule.

    constexpr int size_of(symbol_id rule) const {
        int total = 1;
        for (int id = symbols.data[rule].first, end = id + symbols.data[rule].count; id != end; ++id)
            for (int at = productions.data[id].begin, stop = productions.data[id].end; at != stop; ++at)
                total += items.data[at] >= 0 ? 1 : 0;
        return total;
    }

    constexpr int size_of(slice<symbol_id> some_rules) const {
        int total = 0;
        for (int index = 0; index != some_rules.size; ++index) total += size_of(some_rules.data[index]);
        return total;
    }

    constexpr auto stored(auto& keep) {
        return keep(names, symbols, productions, items, rules, levels, split_markers, exclusions, disguised_recursion,
                    token_rules, lexer_lexemes, lexer_text, problem, warnings);
    }
};

/// `p` without its first `count` items.
constexpr production after(production p, int count) {
    p.begin += count;
    return p;
}

/// The first `count` items of `p`.
constexpr production prefix(production p, int count) {
    p.end = p.begin + count;
    return p;
}

/// The symbol with this name or alias, or `none`. A rule goes before a terminal of the same name.
constexpr symbol_id find_symbol(const flat_grammar& g, std::string_view name, bool terminal_only = false) {
    const name_id wanted = g.names.find(name);
    if (wanted == none) return none;
    symbol_id found = none;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
        if (g.symbols.data[symbol].name != wanted && g.symbols.data[symbol].alias != wanted) continue;
        if (g.symbols[symbol].count != 0 && !terminal_only) return symbol;
        if (g.is_terminal(symbol) && (found == none || g.symbols[found].name != wanted)) found = symbol;
    }
    return found;
}

} // namespace unleft::detail
