#include <helpers/grammars.hpp>

#include <unleft/analysis/disjoint_terminals.hpp>
#include <unleft/meta/sources.hpp>

#include <string>

namespace unleft::test {
namespace {

std::string disjoint(const std::string& text, notation written_in = notation::ebnf) {
    return text_of(detail::with_disjoint_terminals(grammar_of(text, written_in)));
}

struct overlapping_letters : grammar<"s ::= [a-z] 'x' | 'ab' [^a] | '<='", notation::ebnf> {};

struct disjoint_letters_task {
    static constexpr auto start() { return detail::disjoint_terminals(detail::source_of<overlapping_letters>::value); }
};

TEST_CASE("a class becomes a group of atoms, and a literal of one character is its own atom") {
    CHECK(disjoint("s ::= [a-z] 'x' | 'a' [0-9]") == holds("'[a-z]' -> 'a' | 'b' | 'x'\n'[0-9]' -> '0'\n"));
}

TEST_CASE("only a literal that overlaps is spelled out") {
    const std::string text = disjoint("s ::= [0-9] | 'true' | 'type' | '<=' | '<=>' | '=='");
    CHECK(text == holds("| 'true' | 'type' |"));
    CHECK(text == holds("-> '<' '=' '>'\n"));
    CHECK(text == holds("-> '=' '='\n"));
    CHECK(disjoint("s -> '<' | '<='", notation::plain) == "s -> '<' | '<='\n");
}

TEST_CASE("a wildcard becomes a group of tokens, also after a rewrite") {
    const detail::flat_grammar g = grammar_of("grammar g; s : s ~A | A | B ;", notation::antlr);
    const detail::flat_grammar rewritten = rewrite(g);
    const detail::flat_grammar result = detail::with_disjoint_terminals(rewritten);
    CHECK(text_of(result) == holds("-> B | <other token>\n"));
    CHECK(result.written == rewritten.written);
    CHECK(text_of(detail::with_disjoint_terminals(g)) == holds("-> B | <other token>\n"));
}

TEST_CASE("terminals are made disjoint at compile time as at run time") {
    static_assert(detail::terminals_may_overlap(detail::source_of<overlapping_letters>::value));
    CHECK(text_of(detail::outcome<disjoint_letters_task>.grammar()) ==
          disjoint(std::string(overlapping_letters::unleft_text)));
}

} // namespace
} // namespace unleft::test
