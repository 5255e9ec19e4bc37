// What one dialect of EBNF writes in a way that another reads differently.
#include "readers.hpp"

namespace unleft::test {

using detail::fault;

TEST_CASE("a backquote may be closed by an accent or a quote") {
    check_readings(notation::ebnf, {{"row ::= cell | row `;´ cell", "row -> cell | row ';' cell"},
                                    {"call ::= `(´call`)´ | `...´ | `call´", "call -> '(' call ')' | '...' | 'call'"},
                                    {"call ::= `(' call `)' | `x’", "call -> '(' call ')' | 'x'"},
                                    {"s ::= `'` `a'` `´` `a´` b", "s -> \"'\" \"a'\" '´' 'a´' b"}});
    check_refused(notation::plain, {{"row ::= cell | row `;´ cell", fault::looks_like_ebnf, "`;´ has quotes"}});
}

TEST_CASE("brackets that do nothing as a group have two readings where nothing is quoted") {
    for (const char* text :
         {"loop ::= while ( test ) body [ done ]", "f ::= (e) | id", "f ::= ( op e )", "call ::= name ([args])"})
        check_refused(notation::ebnf, {{text, fault::two_readings, "quote the brackets"}});
    check_readings(notation::ebnf, {{"s ::= 'if' ( a ) b", "s -> 'if' a b"},
                                    {"s ::= (a b) | c", "s -> a b | c"},
                                    {"s ::= (a b){2}", "s -> a b a b"},
                                    {"s = 2 * (a, b), c ;", "s -> a b a b c"},
                                    {"s ::= a (b | c)", "s -> a s_group1\ns_group1 -> b | c"}});
}

TEST_CASE("other classes and a suffix show that square brackets hold a class") {
    check_readings(notation::ebnf, {{"size ::= size [0-9] | [1-9] [kM]?",
                                     "size -> size '[0-9]' | '[1-9]' size_opt1\nsize_opt1 -> '[kM]' | ε"},
                                    {"n ::= [box] [0-9] 'x'?", "n -> '[box]' '[0-9]' n_opt1\nn_opt1 -> 'x' | ε"},
                                    {"n ::= [+-] [0-9] {n}", "n -> '[+-]' '[0-9]' n_rep1\nn_rep1 -> n n_rep1 | ε"},
                                    {"s ::= [ #x9] [a-z ] [#x20 #xA]", "s -> '[ #x9]' '[a-z ]' '[#x20 #xA]'"},
                                    {"s ::= [a #x20] [0-9]", "s -> s_opt1 '[0-9]'\ns_opt1 -> a ' ' | ε"}});
    check_refused(notation::ebnf, {{"n ::= [sign] [0-9]", fault::two_readings, "may be an option"}});
}

TEST_CASE("a difference of sets of characters is a class") {
    check_readings(notation::ebnf,
                   {{"tag ::= '<' ([a-z] - [q])+ '>'",
                     "tag -> '<' tag_rep1 '>'\ntag_rep1 -> '[a-pr-z]' tag_rep2\ntag_rep2 -> '[a-pr-z]' tag_rep2 | ε"},
                    {"s ::= c - ('a' | d) 'x'\nc ::= [a-f] | #x30\nd ::= 'c' .. 'f' - 'e'",
                     "s -> '[0be]' 'x'\nc -> '[a-f]' | '0'\nd -> '[c-df]'"},
                    {"s = d - '1', d ; d = '0' | '1' | '2' ;", "s -> '[02]' d\nd -> '0' | '1' | '2'"},
                    {"s ::= [^a] - 'c' - 'e'", "s -> '[^ace]'"}});
    for (const char* text :
         {"s ::= w - 'a'\nw ::= [a-z]+", "s ::= [a-z]* - 'a'", "s ::= [a-z] - 'a'*", "s ::= s - 'a'",
          "s ::= w - 'a'\nw ::= 'b' 'c'", "s ::= w - 'a'\nw ::= 'b'\nw ::= 'cd'", "s ::= w - 'a'", "s ::= [a-z] -"})
        check_refused(notation::ebnf, {{text, fault::unsupported, "is not context-free"}});
    check_refused(notation::ebnf, {{"s ::= 'a' - [a-z]", fault::unsupported, "leaves no character"}});
    CHECK(grammar_of("s ::= r1 - 'a'\n" + repeated("r$ ::= r$+ | r$+\n", 1, 60) + "r61 ::= [a-c]", notation::ebnf)
              .problem.kind == fault::no_fault);
}

TEST_CASE("text that is skipped or guessed is a loss, which stops a parser") {
    const auto loss_in = [](const std::string& text, notation written_in = notation::ebnf) {
        const detail::flat_grammar g = grammar_of(text, written_in);
        REQUIRE(text_of(g.problem).empty());
        return text_of(g.warnings.first_loss);
    };
    CHECK(loss_in("a ::= b [ wfc: Unique ]") == holds("the constraint"));
    CHECK(loss_in("a ::=\n | b\n | c\nb ::= d\n | e") == holds("2: this `|` is read as layout"));
    CHECK(warnings_of(grammar_of("a ::=\n | b\n | c\nb ::= d | e", notation::ebnf)).empty());
    CHECK(loss_in("a ::= `b` `+`\nb ::= `c`") == holds("no rule uses another"));
    CHECK(loss_in("c:\n  any member of the set", notation::indented) == holds("looks like prose"));
}

TEST_CASE("EBNF has the plain notation's declarations of terminals") {
    const std::string lines = "%end EOF\n%wildcard '.' A\n%lexer A : [a-z] ;\n";
    CHECK(rules_of("s ::= A '.' EOF\n" + lines, notation::ebnf) ==
          "s -> A '.' EOF\n%wildcard '.' A\n%end EOF\n%lexer A : [a-z] ;\n");
}

} // namespace unleft::test
