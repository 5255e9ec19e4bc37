// `unleft::parser`: values, tokens, options and errors.

#include <helpers/grammars.hpp>

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace unleft::test::parser_test {

struct arithmetic : grammar<R"(
    E -> E + T | E - T | T
    T -> T * F | T / F | F
    F -> ( E ) | - F | number
)"> {};

constexpr auto calc = parser<arithmetic, std::int64_t>(
    token<"number">(integer<std::int64_t>), on<"E -> E + T">(std::plus{}), on<"E->E-T">(std::minus{}),
    on<"T -> T _ F">([](std::int64_t left, std::string_view op, std::int64_t right) {
        return op == "*" ? left * right : left / right;
    }),
    on<"F -> '-' F">(std::negate{}), skip(space, line_comment<"//">, block_comment<"/*", "*/">));

static_assert(calc.is_predictive);
static_assert(*calc.parse("10 - 3 - 2") == 5);
static_assert(*calc.parse("48 / 6 / 2") == 4);
constexpr auto kept_error = calc.parse("1 +\n * 2");
static_assert(!kept_error && kept_error.error().line() == 2 && kept_error.error().column() == 2);

static std::string message_of(const auto& failed) {
    return failed ? "no error" : failed.error().message();
}

TEST_CASE("actions see the grammar as written") {
    CHECK(*calc.parse("10 - 3 - 2") == 5);
    CHECK(*calc.parse("48/6/2") == 4);
    CHECK(*calc.parse(" 2 * (3 + 4)-- -1 // the rest\n/* is\nskipped */") == 13);
    CHECK(calc.tree("1-(2)")->to_string() == "(E (E (T (F 1))) - (T (F '(' (E (T (F 2))) ')')))");
}

TEST_CASE("an error says where and what, in the grammar's own names") {
    const parse_error error = calc.parse("1 +\n  /* é */ * 2").error();
    CHECK(error.message() == "2:11: expected -, ( or number, found *");
    CHECK(error.offset() == 15);
    CHECK(error.expected() == std::vector<std::string_view>{"-", "(", "number"});

    CHECK(message_of(calc.parse("1 2")) == "1:3: expected +, -, *, / or end of input, found 2");
    CHECK(message_of(calc.parse("(1")) == "1:3: expected +, -, *, / or ), found end of input");
    CHECK(message_of(calc.parse("1 + two")) == "1:5: expected -, ( or number, found two");
    CHECK(message_of(calc.parse(std::string_view("1 + \0", 5))) == "1:5: expected -, ( or number, found \\x00");
    CHECK(message_of(calc.parse({})) == "1:1: expected -, ( or number, found end of input");
    CHECK(message_of(calc.parse("1 /* 2")) == "1:3: this comment is never closed");
    CHECK(*calc.parse("9223372036854775807") == INT64_MAX);
    CHECK(message_of(calc.parse("1 + 9223372036854775808")) == "1:5: the number is too large");
    CHECK(message_of(calc.tree("1 + 9223372036854775808")) == "1:5: the number is too large");
}

TEST_CASE("a byte-order mark is skipped, and takes no column") {
    CHECK(*calc.parse("\uFEFF1+2") == 3);
    CHECK(*calc.parse_prefix("\uFEFF 1+2+") == 3);
    CHECK(message_of(calc.parse("\uFEFF1++")) == "1:3: expected -, ( or number, found +");
    CHECK(message_of(calc.parse("\uFEFF")) == "1:1: expected -, ( or number, found end of input");
    CHECK(calc.parse("1\uFEFF").error().offset() == 1);
}

TEST_CASE("another rule or a prefix can be parsed") {
    CHECK(*calc.parse<"T">("2 * 3") == 6);
    CHECK_FALSE(calc.parse<"T">("2 + 3"));
    const auto front = calc.parse_prefix("1 + 2 * ; 3");
    CHECK(*front == 3);
    CHECK(front.consumed() == 5);
    CHECK(message_of(calc.parse_prefix("(1 +")) == "1:5: expected -, ( or number, found end of input");
}

TEST_CASE("a million operands need constant stack, and so does their tree") {
    std::string sum = "1";
    for (int count = 1; count != 1'000'000; ++count) sum += "+1";
    CHECK(*calc.parse(sum) == 1'000'000);

    struct sums : grammar<"sum -> sum + n | n"> {};
    const auto deep = parser<sums>(token<"n">(integer<int>)).tree(sum);
    CHECK(deep->to_string().size() == 9'999'997);
}

TEST_CASE("recursion in last position is no nesting") {
    CHECK(*calc.parse(std::string(50'001, '-') + "2 * 3") == -6);
    CHECK(message_of(calc.parse(std::string(1000, '-') + "2 2")) ==
          "1:1003: expected +, -, *, / or end of input, found 2");
    CHECK(message_of(calc.parse(std::string(1000, '-') + "+")) == "1:1001: expected -, ( or number, found +");
}

TEST_CASE("nesting past the limit is an error") {
    const auto nested = [](std::size_t depth) { return std::string(depth, '(') + "1" + std::string(depth, ')'); };
    CHECK(*calc.parse(nested(512)) == 1);
    CHECK(message_of(calc.parse(nested(513))) == "1:514: the input is nested too deeply; see max_depth");
    CHECK(message_of(calc.parse(std::string(5'000'000, '('))) == holds("nested too deeply"));

    constexpr auto shallow = parser<arithmetic>(token<"number">(integer<int>), max_depth<3>);
    static_assert(shallow.parse("(((1)))") && !shallow.parse("((((1))))"));
    CHECK(shallow.parse("(((1))) + (((2)))"));
    CHECK_FALSE(shallow.parse("((((1))))"));
}

TEST_CASE("threads share a parser") {
    std::array<std::int64_t, 4> totals{};
    std::vector<std::thread> threads;
    threads.reserve(totals.size());
    for (std::int64_t& total : totals)
        threads.emplace_back([&total] {
            for (int count = 1; count <= 500; ++count)
                total += *calc.parse(std::to_string(count) + " - 1") + *calc.parse_prefix("1 +");
        });
    for (std::thread& thread : threads) thread.join();
    CHECK(totals == std::array<std::int64_t, 4>{125'250, 125'250, 125'250, 125'250});
}

struct ambiguous : grammar<"diff -> diff - diff | n"> {};
struct to_the_right : grammar<"%right -\ndiff -> diff - diff | n"> {};

template <class G>
constexpr auto differences = parser<G, int>(token<"n">(integer<int>), on<"diff -> diff - diff">(std::minus{}));

TEST_CASE("recursion on both sides groups to the left unless declared otherwise") {
    CHECK(*differences<ambiguous>.parse("10 - 3 - 2") == 5);
    CHECK(*differences<to_the_right>.parse("10 - 3 - 2") == 9);
}

struct calls : grammar<R"(
    Call -> name '(' Args ')' | 'nil'
    Args -> Args ',' Arg | Arg
    Arg  -> Call | string | real | int | 'fail' | 'throw' | '<' | '<='
)"> {};

using text = std::unique_ptr<std::string>;

static text made(std::string_view content) {
    return std::make_unique<std::string>(content);
}

template <class G>
static auto call_parser() {
    return parser<G, text>(
        token<"name">(identifier), token<"string">(quoted<'"', '\\'>), token<"real">(real<double>),
        token<"int">(integer<int>), value<"Args", std::vector<text>>,
        on<"Call -> name ( Args )">(with_context([](auto& c, std::string_view name, std::vector<text>&& args) {
            c.state().push_back(c.range());
            std::string all(name);
            for (const text& arg : args) all += "|" + *arg;
            return made(all);
        })),
        on<"Call -> nil">([] { return made("NIL"); }), on<"Args -> Arg">([](text&& arg) {
            std::vector<text> args;
            args.push_back(std::move(arg));
            return args;
        }),
        on<"Args -> Args , Arg">([](std::vector<text> args, text arg) {
            args.push_back(std::move(arg));
            return args;
        }),
        on<"Arg -> string">([](std::string_view inside) { return made(unescaped(inside)); }),
        on<"Arg -> real">([](double x) { return made("r" + std::to_string(static_cast<int>(10 * x))); }),
        on<"Arg -> int">([](int n) { return made("i" + std::to_string(n)); }), on<"Arg -> _">(made),
        on<"Arg -> fail">(with_context([](auto& c) -> result<text> { return c.fail(std::string(200, 'x')); })),
        on<"Arg -> throw">([]() -> text { throw std::runtime_error("thrown"); }));
}

/// The same language, but no token decides between the two copies of `Call -> 'nil'`.
struct searched_calls : grammar<R"(
    Call -> name '(' Args ')' | 'nil' | 'nil'
    Args -> Args ',' Arg | Arg
    Arg  -> Call | string | real | int | 'fail' | 'throw' | '<' | '<='
)"> {};

TEST_CASE_TEMPLATE("move-only values, keywords, strings, state, ranges and failing actions", G, calls, searched_calls) {
    const auto p = call_parser<G>();
    static_assert(p.is_predictive == std::is_same_v<G, calls>);
    std::vector<source_range> ranges;
    CHECK(**p.parse(R"( f(nil, nile( "a\"b" ) , 1.5, 2, <=, <) )", ranges) == R"(f|NIL|nile|a"b|r15|i2|<=|<)");
    CHECK(ranges == std::vector<source_range>{{8, 22}, {1, 39}});

    CHECK(message_of(p.parse("nil(1)", ranges)) == "1:4: expected end of input, found (");
    CHECK(message_of(p.parse("f(1,\n \"abc)", ranges)) == "2:2: this string is never closed");
    CHECK(message_of(p.parse("f(1e999)", ranges)) == "1:3: the number is out of range");
    CHECK(message_of(p.parse("f(1, g( fail ))", ranges)) == "1:9: " + std::string(200, 'x'));
    CHECK_THROWS_WITH(static_cast<void>(p.parse("f(1, 2, g(3, throw))", ranges)),
                      "thrown"); // the sanitizer sees a leak
}

TEST_CASE("actions run once, on the chosen derivation, and an empty child's just before its parent's") {
    struct items : grammar<"item -> pad item 'z' | 'k'\npad -> 'p' | ε"> {};
    std::string log;
    const auto note = [&log](char c) {
        return [&log, c](const auto&... children) { return (log += c, (std::string(1, c) + ... + children)); };
    };
    const auto p = parser<items, std::string>(on<"item -> pad item z">(note('I')), on<"item -> k">(note('k')),
                                              on<"pad -> p">(note('p')), on<"pad -> ε">(note('e')));
    CHECK(*p.parse("p k z z") == "IpIek");
    CHECK(log == "pkeII");
    log.clear();
    CHECK_FALSE(p.parse("p p k z"));
    CHECK(log.empty());
}

struct settings : grammar<R"(
    file  ::= entry+ ';'?
    entry ::= key '=' '-'? number (('+' | '*') number)* ('as' other)?
)",
                          notation::ebnf> {};

struct searched_digits : grammar<"S -> A x | B y\nA -> A 1 | 1\nB -> B 1 | 1"> {};

static constexpr int with_weights(int low, int high, std::string_view text) {
    const auto weighed = parser<searched_digits, int>(
        bare_keywords, on<"A -> 1">([low] { return low; }), on<"A -> A 1">([](int sum) { return sum + 1; }),
        on<"B -> 1">([high] { return high; }), on<"B -> B 1">([&low](int sum) { return sum + low; }));
    return *weighed.parse(text);
}

TEST_CASE("each action has its own captures") {
    static_assert(with_weights(10, 200, "1 1 1 y") == 220);
    CHECK(with_weights(10, 200, "1 1 1 x") == 12);
    CHECK(with_weights(10, 200, "1 1 1 y") == 220);
}

TEST_CASE("in EBNF a repetition gives a vector, and an option an optional") {
    using entry = std::pair<std::string, int>;
    constexpr auto p = parser<settings, entry>(
        token<"key">(identifier), token<"other">(identifier), token<"number">(integer<int>),
        value<"file", std::vector<entry>>,
        on<"entry -> key '=' '-'? number (('+' | '*') number)* ('as' other)?">(
            [](std::string_view key, std::optional<std::string_view> sign, int first,
               const std::vector<std::tuple<std::string_view, int>>& rest, std::optional<std::string_view> other) {
                int total = sign ? -first : first;
                for (const auto& [op, number] : rest) total = op == "+" ? total + number : total * number;
                return entry(other.value_or(key), total);
            }));
    CHECK(*p.parse("a = 1 + 2 * 3  b = -4 as c;") == std::vector<entry>{{"a", 9}, {"c", -4}});
    CHECK(p.tree("a = 1 + 2")->to_string() == "(file (entry a = 1 + 2))");
}

struct powers : grammar<R"(
    grammar Powers;
    all : e EOF ;
    e : <assoc=right> e '^' e | e ('*' | '/') e | e '+' e | INT ;
    INT : [0-9]+ ;
)",
                        notation::antlr> {};

TEST_CASE("an ANTLR grammar keeps its precedence, and EOF is the end of the text") {
    constexpr auto p = parser<powers, std::string>(
        token<"INT">([](std::string_view rest) { return rest.starts_with('1') ? 1 : 0; }),
        on<"e -> e _ e">([](const std::string& left, std::string_view op, const std::string& right) {
            return "(" + left + std::string(op) + right + ")";
        }));
    CHECK(*p.parse("1+1/1^1^1*1") == "(1+((1/(1^(1^1)))*1))");
    CHECK(message_of(p.parse("1 1")) == "1:3: expected ^, *, /, + or end of input, found 1");
}

struct sum;
struct plus;
struct id;
using typed_sums = rules<rule<sum, seq<sum, plus, id>, seq<id>>>;

enum class kind : std::uint8_t { plus, id, other };

struct lexed {
    kind what;
    int value;
    int line;
    int column;
};

TEST_CASE("a grammar of types takes the tokens of the user's own lexer") {
    constexpr auto p = parser<typed_sums, void>(
        token<id>(kind::id), token<plus>(kind::plus), value<sum, int>,
        on<sum, seq<id>>([](lexed first) { return first.value; }),
        on<sum, seq<sum, plus, id>>([](int left, lexed /*plus*/, lexed right) { return left + right.value; }));
    constexpr std::array<lexed, 3> tokens{{{kind::id, 1, 1, 1}, {kind::plus, 0, 1, 3}, {kind::id, 2, 4, 7}}};
    static_assert(*p.parse_tokens(tokens, &lexed::what) == 3);

    std::list<lexed> more(tokens.begin(), tokens.end());
    CHECK(*p.parse_tokens<sum>(more, [](const lexed& next) { return next.what; }) == 3);
    more.push_back({kind::id, 0, 5, 2});
    const parse_error error = p.parse_tokens(more, &lexed::what).error();
    CHECK(error.message() == "5:2: expected plus or end of input, found id");
    CHECK(error.offset() == 3);
}

TEST_CASE("bare keywords, own matchers, and what is skipped") {
    struct lines : grammar<"all -> all line | ε\nline -> say word '\\n'"> {};
    constexpr auto shout = [](std::string_view rest) -> std::optional<std::pair<std::size_t, int>> {
        if (!rest.starts_with("!!")) return std::nullopt;
        return std::pair{std::size_t{2}, 7};
    };
    constexpr auto p = parser<lines, int>(bare_keywords, token<"word">(shout), on<"all ->">([] { return 0; }),
                                          on<"all -> all line">(std::plus{}));
    CHECK(*p.parse("say !!\n  say\t!!\n") == 14);
    CHECK(message_of(p.parse("say !! say")) == "1:8: expected \\n, found say");
    CHECK(message_of(p.parse("sayer !!\n")) == "1:1: expected say or end of input, found sayer");

    constexpr auto letters = parser<grammar<"S → Sa | b0", notation::compact>>(skip());
    static_assert(letters.parse("b0aa") && !letters.parse("b0 a"));
}

TEST_CASE("the ready-made matchers") {
    static_assert(real<double>("12.5e-1x").value == 1.25 && real<double>("1..2").length == 1 &&
                  real<double>("2em").length == 1);
    static_assert(real<float>("1e39").error != nullptr && real<double>(".").length == 0);
    CHECK(real<double>("0.1").value == 0.1);
    CHECK(integer<std::uint8_t>("255").error == nullptr);
    CHECK(integer<std::uint8_t>("256").error != nullptr);
    CHECK(identifier("größe_2 x").value == "größe_2");
    CHECK(unescaped(quoted<'\'', '\''>("'it''s' x").value, '\'') == "it's");
    CHECK(quoted<'"'>(R"("a\" b")").value == "a\\");
    CHECK(quoted<'"', '\\'>(R"("a\)").error != nullptr);
}

struct one_number : grammar<"s -> number"> {};
struct searched_number : grammar<"s -> a | b\na -> number\nb -> number"> {};

template <class G, class T>
static constexpr auto passing_on(auto matcher) {
    return parser<G, T>(token<"number">(matcher));
}

static_assert(!passing_on<one_number, int>(integer<long long>).parse("4294967297"));

TEST_CASE_TEMPLATE("a value that does not fit its rule is an error", G, one_number, searched_number) {
    const auto narrow = passing_on<G, int>(integer<long long>);
    CHECK(*narrow.parse("2147483647") == 2147483647);
    CHECK(narrow.parse(" 4294967297").error().message() ==
          "1:2: the value does not fit the type that it is converted to");
    const auto whole = passing_on<G, int>(real<double>);
    CHECK(*whole.parse("2.0") == 2);
    CHECK_FALSE(whole.parse("2.75"));
}

TEST_CASE("so is one that does not fit a parameter, or that an action returns") {
    const auto doubling = parser<one_number, std::uint8_t>(token<"number">(integer<long long>),
                                                           on<"s -> number">([](short n) { return 2 * n; }));
    CHECK(*doubling.parse("127") == 254);
    CHECK_FALSE(doubling.parse("128"));
    CHECK_FALSE(doubling.parse("65537"));
}

using detail::fits;
static_assert(fits<unsigned>(7) && !fits<unsigned>(-1) && !fits<int>(~0U) && !fits<std::uint64_t>(-1LL));
static_assert(fits<int>(-2147483648.0) && fits<int>(2147483647.0) && !fits<int>(2147483648.0F) &&
              !fits<unsigned>(-1.0));
static_assert(!fits<std::int64_t>(9223372036854775808.0) && !fits<int>(std::numeric_limits<double>::quiet_NaN()));
static_assert(fits<float>(0.1) && fits<float>(3.4028235e38) && !fits<float>(1e39) && !fits<float>(1e-50));
static_assert(fits<float>(-std::numeric_limits<double>::infinity()) && fits<float>(16777217) && fits<bool>(2));
static_assert(fits<char>(200) && !fits<char>(300) && fits<unsigned char>('\xE9'));
static_assert(!fits<std::optional<int>>(1LL << 32) && fits<std::optional<int>>(std::optional<long long>()));

using one_keyword = detail::configuration<one_number, void, detail::bare_keywords_option>;

/// Claims that each token has 2 GiB of text. To find the line and column after a real one would take seconds.
struct inflating_lexer : detail::lexer_for_text<one_keyword> {
    using text_lexer::text_lexer;

    std::string_view text_of(detail::token_kind kind, source_range range) const {
        return {text_lexer::text_of(kind, range).data(), std::size_t{1} << 31U};
    }
};

TEST_CASE("a token of 2 GiB is too large for a tree") {
    const one_keyword::held_options options{{bare_keywords}};
    const inflating_lexer lexer(options, "number");
    CHECK(detail::entry<inflating_lexer, detail::none>(lexer).make_tree().error().message() ==
          holds("the input is too large for a tree"));
}

TEST_CASE("a keyword ends where an identifier would") {
    const auto words = parser<grammar<"s -> 'if' '；' name">>(token<"name">(identifier));
    CHECK(words.tree("if；人々")->to_string() == "(s if ； 人々)");
    CHECK(words.parse("if々；x").error().message() == "1:1: expected if, found if々");
    CHECK(words.parse("if；😀").error().message() == "1:4: expected name, found 😀");
}

struct anything : grammar<"s : '(' ~')'* ')' N | '<' . '>' | '!' ; unused : ID ;", notation::antlr> {};

TEST_CASE("ANTLR's wildcards match any token that the parser has, and have no value") {
    const auto p = parser<anything, int>(token<"N">(integer<int>), token<"ID">(identifier),
                                         on<"s : '<' . '>'">([] { return -1; }), on<"s : '!'">([] { return 0; }));
    CHECK(*p.parse("( 1 x ! ( ) 7") == 7);
    CHECK(*p.parse("< ) >") == -1);
    CHECK(p.tree("< x >")->to_string() == "(s < x >)");
    CHECK_FALSE(p.parse("( ) ) 7"));
    CHECK_FALSE(p.parse("< . >"));
}

struct standard : grammar<"tag-list:\n  tag\n  tag-list , flag_opt tag\nflag:\n  !", notation::indented> {};

TEST_CASE("patterns name the productions of an indented grammar") {
    const auto counter =
        parser<standard, int>(token<"tag">(integer<int>), on<"flag: !">([] { return -1; }),
                              on<"tag-list: tag-list ',' flag? tag">([](int sum, std::optional<int> sign, int tag) {
                                  return sum + (sign.value_or(1) * tag);
                              }));
    CHECK(*counter.parse("10, 3, !2") == 11);
}

TEST_CASE("a tree can be walked and streamed") {
    const tree found = *calc.tree(std::string("7 * 8"));
    const tree::node product = found.root()[0];
    CHECK(product.name() == "T");
    CHECK(product.range() == source_range{0, 5});
    CHECK(product[2][0].name() == "number");
    CHECK(product[2][0].text() == "8");
    std::ostringstream out;
    out << found;
    CHECK(out.str() == "(E (T (T (F 7)) * (F 8)))");
}

} // namespace unleft::test::parser_test
