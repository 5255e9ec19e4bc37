// What a front end needs beside `parse`: walking a tree, and tokens that come from elsewhere than the parser's lexer.

#include <helpers/reference.hpp>
#include <helpers/results.hpp>

#include <unleft/parser.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <list>
#include <ranges>
#include <string>
#include <vector>

namespace unleft::test::front_ends_test {

struct statements : grammar<R"(
    list -> list statement | ε
    statement -> 'print' sum ';'
    sum -> sum '+' term | term
    term -> number | '(' sum ')'
)"> {};

constexpr auto add = [](int left, int right) { return left + right; };
constexpr auto add_up = with_context([](auto& c, int left, int right) -> result<int> {
    if (right == 0) return c.fail(c.range(2), "nothing to add");
    if (left == 0) return c.fail("nothing to add to");
    return left + right;
});

constexpr auto printer = parser<statements, int>(token<"number">(integer<int>), skip(space, block_comment<"/*", "*/">),
                                                 on<"list -> ε">([] { return 0; }), on<"list -> list statement">(add),
                                                 on<"statement -> print sum ;">([](int sum) { return sum; }),
                                                 on<"sum -> sum + term">(add_up));

TEST_CASE("a description is the message without its place") {
    CHECK(printer.parse("print\n 1 + ;").error().message() == "2:6: expected number or (, found ;");
    CHECK(printer.parse("print\n 1 + ;").error().description() == "expected number or (, found ;");
    CHECK(printer.parse("print 99999999999;").error().description() == "the number is too large");
}

TEST_CASE("a node is a range of its children") {
    static_assert(std::ranges::random_access_range<tree::node> && std::ranges::sized_range<tree::node>);
    const tree found = *printer.tree("print 1 + 2;");
    const tree::node statement = found.root()[1];

    std::string names;
    for (const tree::node child : statement) (names += child.name()) += ' ';
    for (const tree::node child : statement[1] | std::views::reverse) (names += child.name()) += ' ';
    CHECK(names == "print sum ; term + sum ");
    CHECK(std::ranges::count_if(statement, &tree::node::is_terminal) == 2);
    CHECK(std::ranges::find(found.root()[1], std::string_view("sum"), &tree::node::name)->range() ==
          source_range{6, 11});
    CHECK(statement.end() - statement.begin() == 3);
    CHECK(statement[0].begin() == statement[0].end());
    CHECK(found.root()[0].empty());
}

// One's own lexer

enum class kind : unsigned char { print, number, plus, open, close, semicolon, other };

struct lexed {
    kind what;
    std::string text;
    std::size_t line;
    std::size_t column;
};

/// Each character but a space is a token, and `p` is `print`.
static std::list<lexed> lex(std::string_view text) {
    std::list<lexed> tokens;
    for (std::size_t at = 0; at != text.size(); ++at) {
        const std::size_t found = std::string_view("p0+();").find(text[at] > '0' && text[at] <= '9' ? '0' : text[at]);
        if (text[at] != ' ')
            tokens.push_back({static_cast<kind>(std::min<std::size_t>(found, 6)), {text[at]}, 1, at + 1});
    }
    return tokens;
}

constexpr auto own_printer = parser<statements, int>(
    token<"print">(kind::print), token<"number">(kind::number), token<"+">(kind::plus), token<"(">(kind::open),
    token<")">(kind::close), token<";">(kind::semicolon), on<"list -> ε">([] { return 0; }),
    on<"list -> list statement">(add), on<"statement -> print sum ;">([](int sum) { return sum; }),
    on<"sum -> sum + term">(add_up), on<"term -> number">([](const lexed& digit) { return digit.text[0] - '0'; }));

TEST_CASE("a leaf of a tree of one's own tokens has its token's index, and a copy of its text") {
    const tree found = *own_printer.tree_tokens(lex("p 1 + 2;"), &lexed::what);
    CHECK(found.to_string() == "(list (list) (statement p (sum (sum (term 1)) + (term 2)) ;))");
    const tree::node two = found.root()[1][1][2][0];
    CHECK((two.name() == "number" && two.text() == "2" && two.range() == source_range{3, 4}));
    CHECK(in_short(own_printer.tree_tokens(lex("p 1 + ;"), &lexed::what)) == "1:7: expected number or (, found ;");

    constexpr kind without_text[] = {kind::number, kind::plus, kind::number};
    CHECK(in_short(own_printer.tree_tokens<"sum">(without_text, [](kind k) { return k; })) ==
          "(sum (sum (term number)) + (term number))");
}

TEST_CASE("recovery mends one's own tokens as it does text") {
    const auto recovered_from = [](std::string_view text) {
        return in_short(own_printer.recover_tokens(lex(text), &lexed::what));
    };
    CHECK(recovered_from("p (1 + 2; p 4;") == "7 | 1:9: expected + or ), found ;");
    CHECK(recovered_from("p 1 + 0; p 4;") == "nothing | 1:7: nothing to add");
    CHECK(recovered_from("") == "0");

    const auto found = own_printer.recover_tree_tokens(lex("p 1 ?! ; p 2"), &lexed::what);
    CHECK(found->to_string() == "(list (list (list) (statement p (sum (term 1)) <skipped ?> <skipped !> ;)) "
                                "(statement p (sum (term 2)) <missing ;>))");
    REQUIRE(found.errors().size() == 2);
    CHECK((found.errors()[0].offset() == 2 && found.errors()[0].length() == 1));
    CHECK(found.errors()[0].report("p 1 ?! ; p 2").ends_with("p 1 ?! ; p 2\n        ^\n"));
}

// A filter

/// What is skipped stands in square brackets, and an error in braces.
static std::string listed(const std::vector<text_token>& tokens) {
    std::string shown;
    for (const text_token& token : tokens) {
        const std::string_view brackets = token.is_error() ? "{}" : "()";
        shown += std::string(token.name()) + (token.is_skipped() ? '[' : brackets[0]) + std::string(token.text()) +
                 (token.is_skipped() ? ']' : brackets[1]);
    }
    return shown;
}

struct notes : grammar<R"(
    grammar Notes;
    options { caseInsensitive = true; }
    tokens { BREAK }
    file : (NOTE? 'say' (WORD | QUOTE) BREAK?)* '>' '>' EOF | '>>' ;
    NOTE : '/*' .*? '*/' -> channel(HIDDEN) ;
    REMARK : '#' ~[\n]* -> skip ;
    BLANK : [ \n]+ -> skip ;
    WORD : [a-z]+ ;
    SIGN : '!' ;
    OPEN : '"' -> more, pushMode(INSIDE) ;
    mode INSIDE;
    QUOTE : '"' -> popMode ;
    OTHER : . -> more ;
)",
                       notation::antlr> {};

constexpr auto note_reader = parser<notes>(filter_token<"BREAK">);

TEST_CASE("the tokens are all of the text, with what is skipped and what is no token") {
    CHECK(listed(printer.tokens("\xEF\xBB\xBF print/* a */ \t12 printer 99999999999;/*")) ==
          "[\xEF\xBB\xBF][ ]print(print)[/* a */][ \t]number(12)[ ]{printer}[ ]number{99999999999};(;){/*}");
    CHECK(
        listed(note_reader.tokens("\xEF\xBB\xBF/*a*/ SAY sayer#b\n\" #\"!?\"c")) ==
        "[\xEF\xBB\xBF]NOTE[/*a*/]BLANK[ ]say(SAY)BLANK[ ]WORD(sayer)REMARK[#b]BLANK[\n]QUOTE(\" #\")SIGN(!){?}{\"c}");
    CHECK(printer.tokens("").empty());
    static_assert(*printer.parse("print 1 + 2;", printer.tokens("print 1 + 2;")) == 3);
}

template <class Parser>
static void check_as_from_text(const Parser& p, const std::vector<std::string_view>& pieces) {
    dice random(20);
    for (int round = 0; round != rounds(1000); ++round) {
        std::string text;
        for (int count = random.roll(0, 8); count != 0; --count)
            text += pieces[index(random.roll(0, static_cast<int>(pieces.size()) - 1))];
        INFO(text);
        const std::vector<text_token> tokens = p.tokens(text);
        std::string joined;
        for (const text_token& token : tokens) joined += token.text();
        REQUIRE(joined == text);
        REQUIRE(in_full(p.tree(text, tokens), text) == in_full(p.tree(text), text));
        REQUIRE(in_full(p.recover_tree(text, tokens), text) == in_full(p.recover_tree(text), text));
        if constexpr (!std::is_void_v<typename decltype(p.parse(text))::value_type>) {
            REQUIRE(in_short(p.parse(text, tokens)) == in_short(p.parse(text)));
            REQUIRE(in_short(p.recover(text, tokens)) == in_short(p.recover(text)));
        }
    }
}

TEST_CASE("unchanged tokens give the answers of their text, whatever is wrong with it") {
    check_as_from_text(printer, {"print 1;", "print 0 + 1;", "print (1 + 0", "print ", "pri", "2", "99999999999", "+",
                                 "(", ")", ";", " ", "\r\n", "/**/", "/*", "?", "é", "\xEF\xBB\xBF", "\xFF"});
    check_as_from_text(note_reader, {"say a ", "Say\"b\"", "> >", ">>", "say", "\"", "/**/", "/*", "#", "\n", "!", "?",
                                     "\xEF\xBB\xBF"});
}

TEST_CASE("a filter can put tokens in, unskip them, split them and give them another terminal") {
    const std::string_view text = "/*a*/ say say >>";
    const std::vector<text_token> cut = note_reader.tokens(text);
    std::vector<text_token> tokens = {cut[0],
                                      cut[2],
                                      note_reader.token_of<"WORD">(cut[4]),
                                      note_reader.token_of<"BREAK">(cut[6].offset()),
                                      note_reader.token_of<">">(cut[6].part(0, 1)),
                                      note_reader.token_of<"'>'">(cut[6].part(1))};
    tokens[0].set_skipped(false);
    CHECK(in_full(note_reader.tree(text, tokens)) ==
          "(file /*a*/ say say BREAK > > EOF) of 16 0-16 16-16 15-16 14-15 14-14 10-13 6-9 0-5");
    CHECK(parser<notes>().parse(text, tokens)); // ANTLR's `tokens` need no option

    tokens.insert(tokens.begin() + 3, tokens[3]);
    CHECK(in_short(note_reader.tree(text, tokens)) == "1:15: expected NOTE, say or >, found BREAK");
    CHECK(in_short(note_reader.tree(text, std::vector{cut[1], cut[2], note_reader.error_token(cut[4], "no echo")})) ==
          "1:11: no echo");
}

TEST_CASE("a token that a filter makes has a value only if its matcher takes its text") {
    const std::string_view text = "12";
    const text_token whole = printer.tokens(text)[0];
    CHECK(*printer.parse<"sum">(text, std::vector{whole.part(0, 1), printer.token_of<"+">(1), whole.part(1)}) == 3);
    CHECK(in_short(printer.parse<"sum">(text, std::vector{printer.token_of<"number">(0)})) ==
          "1:1: this token has no value, because the matcher of its terminal does not take its text");
}

TEST_CASE("damaged tokens are an error that says what is wrong") {
    const std::string_view text = "print 1;";
    const std::vector<text_token> cut = printer.tokens(text);
    const auto parsed = [&](const std::vector<text_token>& tokens) {
        CHECK(printer.recover(text, tokens).errors().empty() == printer.parse(text, tokens).has_value());
        return in_short(printer.parse(text, tokens));
    };
    CHECK(parsed({}) == "0");
    CHECK(parsed({cut[0], cut[2], printer.token_of<";">(0)}) == "1"); // without text, it moves up
    CHECK(parsed({cut[0], cut[2], cut[2]}).starts_with("1:8: the next token begins before this place"));
    CHECK(
        parsed({cut[0], printer.token_of<"(">(~std::size_t{0})}).starts_with("1:6: the next token lies past the end"));
    CHECK(parsed(printer.tokens("print 1234;")).starts_with("1:6: the next token lies past the end"));
    CHECK(parsed(printer.tokens("print 12")).starts_with("1:7: this token has no value"));
    CHECK(parsed({cut[0], text_token()}).starts_with("1:6: the next token is not from `tokens` or `token_of`"));
    CHECK(parsed(note_reader.tokens("say")).starts_with("1:1: the next token is not from `tokens` or `token_of`"));
    CHECK(parsed({cut[0], printer.error_token(6, nullptr)}).starts_with("1:7: expected number or ("));
}

TEST_CASE("any range of tokens is taken for tokens, and any other argument for the state") {
    constexpr auto collector = parser<grammar<"s -> s word | ε">>(
        token<"word">(identifier),
        on<"s -> s word">(with_context([](auto& c, std::string_view word) { c.state().push_back(word); })));
    const std::string_view text = "a b c";
    std::vector<std::string_view> words;
    CHECK(collector.parse(text, words));
    const std::vector<text_token> tokens = collector.tokens(text);
    CHECK(collector.parse(text, tokens | std::views::drop(2), words));
    CHECK(collector.parse_prefix(text, std::list{tokens[0], collector.error_token(2, "stop")}, words).consumed() == 1);
    CHECK(words == std::vector<std::string_view>{"a", "b", "c", "b", "c", "a"});
}

} // namespace unleft::test::front_ends_test
