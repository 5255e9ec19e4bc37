#include "readers.hpp"

namespace unleft::test {
namespace {

using detail::fault;

constexpr notation indented = notation::indented;

const std::string indented_sample = "%left +\n"
                                    "(1.2) tag-list:\n"
                                    "    tag\n"
                                    "    tag-list ,opt tag\n"
                                    "        `end` tag-listopt\n"
                                    "    tag-list + tag-list\n"
                                    "\n"
                                    "tag: one of\n"
                                    "    red green\n"
                                    "    << |\n";

std::string warnings_on(const std::string& text) {
    return warnings_of(grammar_of(text, indented));
}

} // namespace

TEST_CASE("each indented line is an alternative") {
    check_readings(indented, {
                                 {"Route :\n  Stop\n  Route Stop", "Route -> Stop | Route Stop"},
                                 {"tag-list:\n tag\n tag-list , tag", "<tag-list> -> tag | <tag-list> , tag"},
                                 {"A ::\n\tb\n\n\tc\nB :::\n  d\nA:\n  e", "A -> b | c | e\nB -> d"},
                                 {"    a:\n        b\n    b:\n        c", "a -> b\nb -> c"},
                                 {"a:\n        b\n    b:\n        c", "a -> b\nb -> c"},
                                 {"a: b c\nb: d", "a -> b c\nb -> d"},
                                 {"a:\n  b c\n      d\n  e", "a -> b c d | e"},
                                 {"# title\nA.1 Lists\n(6.5.1) a:\n  b\n// more\n6.5.2 b:\n  c", "a -> b\nb -> c"},
                                 {"label:\n  default :\n  name : label", "label -> default : | name : label"},
                             });
    CHECK(is_left_recursive(grammar_of("Route :\n  Stop\n  Route Stop", indented)));
}

TEST_CASE("punctuation, quoted text and words without a rule are terminals") {
    check_readings(indented,
                   {
                       {"e:\n  e | e\n  e || e\n  e ? e : e\n  n", "e -> e '|' e | e '||' e | e '?' e ':' e | n"},
                       {"e:\n  `e` e `+=` ``` `a b`\n  <TAB>", "e -> 'e' e '+=' '`' 'a b' | <TAB>"},
                       {"e:\n  ' c '\n  \" c \"\n  'x' \"+\"", R"(e -> "'" c "'" | '"' c '"' | 'x' '+')"},
                       {"e:\n  (e) [ e ] { e } [[ e ]] []", "e -> ( e ) [ e ] { e } [ [ e ] ] [ ]"},
                       {"e:\n  [: e :]", "e -> '[:' e ':]'"},
                       {"e:\n  # if e\n  |\n  non-sealed", "e -> '#' if e | '|' | 'non-sealed'"},
                   });
}

TEST_CASE("one of lists alternatives") {
    for (const char* text : {"s: one of\n  a <<=\n     t", "s :: one of a `<<=` t", "s:\n  (one of)\n  a <<= t",
                             "s:\n  one of a\n  <<= t"})
        CHECK(replaced(rules_of(text + std::string("\nt:\n  u"), indented), "'", "") == "s -> a | <<= | t\nt -> u\n");
    CHECK(rules_of("s: one of\n  { } [x] sopt epsilon \\'", indented) ==
          "s -> '{' | '}' | '[x]' | 'sopt' | 'epsilon' | \"\\\\'\"\n");
}

TEST_CASE("a symbol is optional with opt or a question mark") {
    for (const std::string mark : {"opt", "_opt", "-opt", "?", "ₒₚₜ", "(opt)", "[opt]"})
        CHECK(rules_of("s:\n  a-b" + mark + " ;\na-b:\n  x", indented) ==
              "s -> s_opt1 ;\ns_opt1 -> <a-b> | ε\n<a-b> -> x\n");
    check_readings(indented, {
                                 {"s:\n  ::opt `,`? x", "s -> s_opt1 s_opt2 x\ns_opt1 -> '::' | ε\ns_opt2 -> ',' | ε"},
                                 {R"(s: 'opt """)", "s -> s_opt1 '\"\"\"'\ns_opt1 -> \"'\" | ε"},
                                 {"s:\n  nameopt name", "s -> s_opt1 name\ns_opt1 -> name | ε"},
                                 {"s:\n  adopt getopt", "s -> adopt getopt"},
                                 {"s:\n  sopt\nsopt:\n  x", "s -> sopt\nsopt -> x"},
                             });
    CHECK(is_left_recursive(grammar_of("list:\n  listopt item", indented)));
    CHECK(warnings_on("s:\n  adopt").empty());
    CHECK(warnings_on("s:\n  inlineopt x") == holds("2: `inlineopt` is read as one terminal; write `inline_opt`"));
}

TEST_CASE("Java's brackets touch what they hold") {
    for (const auto& [java, ebnf] : {std::pair{"a {, a}", "a {',' a}"},
                                     {"{ [a] [,] }", "'{' [a] [','] '}'"},
                                     {"{a} [ ] {{a} [ ]}", "{a} '[' ']' {{a} '[' ']'}"},
                                     {"a {[ ]} [( [a] )]", "a {'[' ']'} ['(' [a] ')']"},
                                     {"a {| a}", "a {'|' a}"}})
        CHECK(replaced(rules_of(std::string("s:\n  ") + java + "\na:\n  x", indented), "'", "") ==
              replaced(rules_of(std::string("s ::= ") + ebnf + "\na ::= x", notation::ebnf), "'", ""));
}

TEST_CASE("the indented notation has the usual spellings of empty") {
    for (const std::string empty : {"[empty]", "ε", "%empty", "epsilon", "λ", "\\epsilon"})
        CHECK(rules_of("s:\n  " + empty + "\n  s a", indented) == "s -> ε | s a\n");
    CHECK(warnings_on("s:\n  empty\n  s a") == holds("2: `empty` is read as a terminal"));
}

TEST_CASE("the indented notation has the plain one's declarations") {
    CHECK(rules_of("%start e\n%token n\n%left + `-`\nt:\n  n\n%right NEG\ne:\n  e + e\n  - e %prec NEG\n  t",
                   indented) == "%start e\n%left '+' '-'\n%right NEG\nt -> n\ne -> e '+' e | '-' e %prec NEG | t\n");
    check_refused(indented, {
                                {"%token name\ne:\n  nam", fault::undefined_name, "did you mean `name`?"},
                                {"%left e\ne:\n  n", fault::bad_declaration, "heads a rule"},
                                {"%left +\ne:\n  e %prec + e", fault::bad_declaration, "at the end of the alternative"},
                                {"%left +\ne:\n  e %prec\n  n", fault::bad_declaration, "takes one terminal"},
                            });
}

TEST_CASE("what the standards add to their grammars is refused by name") {
    check_refused(indented,
                  {
                      {"E[In, Yield] :\n  a", fault::unsupported, "1: `E[In, Yield]` has grammar parameters"},
                      {"E :\n  F[?In] a", fault::unsupported, "2: `F[?In]` has grammar parameters"},
                      {"E :\n  [+In] a", fault::unsupported, "`[+In]` has grammar parameters"},
                      {"E :\n  [lookahead ≠ `{`] a", fault::unsupported, "the lookahead condition"},
                      {"E :\n  a [no LineTerminator here] b", fault::unsupported, "`[no LineTerminator here]`"},
                      {"E :\n  Name but not Keyword", fault::unsupported, "the difference"},
                  });
    CHECK(warnings_on("c:\n  any member of the set") == holds("2: this line looks like prose"));
}

TEST_CASE("indented text with two readings is refused or warned of") {
    check_refused(indented, {
                                {"a:\n  b\n  | c", fault::two_readings, "3: `|` may be a terminal"},
                                {"a:\n  b |\n  c", fault::two_readings, "2: `|` may be a terminal"},
                                {"a: b | c", fault::two_readings, "may separate alternatives"},
                                {"a:\n  b\n   c", fault::two_readings, "3: the line of `c` may continue"},
                                {"a:\n    b\n\tc", fault::two_readings, "may continue"},
                                {"a:\n    b\n  c", fault::two_readings, "may continue"},
                                {"a: b\n   c", fault::two_readings, "may continue"},
                                {"a:\n  b // why", fault::two_readings, "may begin a comment"},
                                {"a:\n  b opt c", fault::two_readings, "may make the symbol before it optional"},
                                {"a:\n  aopt [a]", fault::two_readings, "may be Java's bracket"},
                                {"a:\n  `a` '*'", fault::two_readings, "may name the rule"},
                                {"a:\n  b* c", fault::looks_like_ebnf, "`*` clings"},
                                {"a:\n  (b c)?", fault::looks_like_ebnf, "`?` clings"},
                                {"a:\n  'b' | c", fault::looks_like_ebnf, "`|` is bare"},
                            });
    CHECK(warnings_on("s:\n  # else s").empty());
    CHECK(warnings_on("s:\n  b # some words") == holds("`#` is read as a terminal"));
    CHECK(warnings_on("s:\n  `s` b") == holds("remove the backquotes if it means the rule"));
}

TEST_CASE("a mistake in indented text names its line") {
    check_refused(indented, {
                                {"", fault::no_rules, "there is no rule"},
                                {"a:\nb c", fault::not_a_rule, "2: this line is not a rule"},
                                {"a:\n  b\nb:\nc:\n  d", fault::rule_without_alternatives, "3: `b` has no alternative"},
                                {"a:\n  {b c\n  d}", fault::unclosed, "2: this `{` is never closed"},
                                {"a:\n  {b]", fault::unexpected_text, "does not match"},
                                {"a:\n  `b", fault::unclosed, "2: this ` is not closed"},
                                {"a:\n  b \x01", fault::not_text, "2: this is not text"},
                            });
}

TEST_CASE("how an indented file was saved changes nothing") {
    check_ways_of_saving(indented, indented_sample);
    check_ways_of_saving(indented, "sign:\n  '+' \"-\"\n");
}

TEST_CASE("damaged indented text is refused or read whole") {
    check_damaged_copies(indented, indented_sample);
    check_damaged_copies(indented,
                         "Shelf:\n  {Label} box [= Shelf] { {Shelf} [,] }\nLabel:\n  (one of)\n  Shelf 'red'\n");
}

} // namespace unleft::test
