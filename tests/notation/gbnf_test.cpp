#include "readers.hpp"

namespace unleft::test {

using detail::fault;

TEST_CASE("counts in braces are written out, in GBNF and in other EBNF") {
    for (const notation dialect : {notation::gbnf, notation::ebnf})
        check_readings(
            dialect,
            {{R"(root ::= "a"{2} "b"{0})", "root -> 'a' 'a'"},
             {R"(root ::= ("a" "b"){2,})", "root -> 'a' 'b' 'a' 'b' root_rep1\nroot_rep1 -> 'a' 'b' root_rep1 | ε"},
             {R"(root ::= "x" "a"{1,3} "y")",
              "root -> 'x' 'a' root_opt2 'y'\nroot_opt1 -> 'a' | ε\nroot_opt2 -> 'a' root_opt1 | ε"},
             {R"(root ::= ("a" | "b"){2})", "root -> root_group1 root_group1\nroot_group1 -> 'a' | 'b'"},
             {R"(root ::= ("a"{2} "b"){2})", "root -> 'a' 'a' 'b' 'a' 'a' 'b'"},
             {R"(root ::= [ \t]{2})", R"(root -> '[ \\t]' '[ \\t]')"}});
    CHECK(rules_of("a = {2, b} .", notation::ebnf) == "a -> a_rep1\na_rep1 -> 2 b a_rep1 | ε\n");
}

TEST_CASE("GBNF has classes, escapes, comments and a start symbol of its own") {
    check_readings(notation::gbnf,
                   {{"x ::= [x] # | y\nroot ::= x | # c\n  \"\\xE9\\u00e9\\[\" | \"\"",
                     "%start root\nx -> '[x]'\nroot -> x | 'éé[' | ε"},
                    {R"(root ::= [a b\]"] <[7]> !<end>)", R"(root -> '[a b\\]"]' '<[7]>' '!<end>')"},
                    {"root ::= \"a\"+?", "root -> root_opt3\nroot_rep1 -> 'a' root_rep2\n"
                                         "root_rep2 -> 'a' root_rep2 | ε\nroot_opt3 -> root_rep1 | ε"}});
    CHECK(warnings_of(grammar_of("a ::= \"x\"", notation::gbnf)) == holds("1: no rule is named `root`"));
}

TEST_CASE("GBNF refuses what llama.cpp would refuse or misread") {
    check_refused(notation::gbnf, {{"root ::= itme\nitem ::= \"x\"", fault::undefined_name, "did you mean `item`?"},
                                   {"root ::= \"a\"\nroot ::= \"b\"", fault::bad_declaration, "defined twice"},
                                   {"root ::= 'a'", fault::unexpected_text, "double quotes"},
                                   {R"(root ::= [\d])", fault::unexpected_text, "does not begin an escape"},
                                   {"root ::= [a\n]", fault::unclosed, "not closed on its line"},
                                   {"root ::= {2}", fault::unexpected_text, "cannot stand here"},
                                   {"root ::= .{,2}", fault::unexpected_text, "does not begin a count"},
                                   {"root ::= (.{1000}){1000}", fault::unsupported, "too large"}});
}

} // namespace unleft::test
