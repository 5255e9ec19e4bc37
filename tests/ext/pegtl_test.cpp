#include <unleft/ext/pegtl.hpp>

#include <helpers/grammars.hpp>
#include <helpers/pegtl_versions.hpp>
#include <helpers/small_stack.hpp>

#include <doctest/doctest.h>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/control/must_if.hpp>
#endif

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace unleft::test::with_pegtl {

using pegtl::nullable;
using pegtl::rule_for;

/// The heads and leaves that derive from this have their matches written down.
struct noted : pegtl::nonterminal {};
template <class Rule>
struct noted_leaf : Rule {
    using is_noted = void;
};

template <class Rule>
struct note : peg::nothing<Rule> {};

template <class Rule>
    requires std::is_base_of_v<noted, Rule> || requires { typename Rule::is_noted; }
struct note<Rule> {
    static void apply(const auto& in, std::string& log) { log += std::string(name_v<Rule>) + "(" + in.string() + ") "; }
};

namespace {

/// `1:5`, of a text that begins with a position. PEGTL 3 puts a colon before it, and PEGTL 4 an offset after it.
std::string line_and_column(const std::string& text) {
    const std::size_t begin = text.starts_with(':') ? 1 : 0;
    return text.substr(begin, text.find_first_of(":(", text.find(':', begin) + 1) - begin);
}

std::string place_of(const auto& in) {
    return std::to_string(position_of(in).line) + ":" + std::to_string(position_of(in).column);
}

/// The actions, then the text that is left; or the error.
template <class Rule, template <class...> class Action = note, template <class...> class Control = peg::normal>
std::string run(const std::string& text) {
    eager_input in = input_of(text);
    std::string log;
    try {
        const bool matched =
            peg::parse<Rule, Action, Control, detail::with_actions, peg::rewind_mode::required>(in, log);
        return log + (matched ? "|" : "no|") + std::string(in.current(), in.end());
    } catch (const peg_error& error) {
        return log + line_and_column(error.what()) + " " + std::string(error.message());
    }
}

} // namespace

struct number : noted_leaf<peg::plus<peg::digit>> {};
struct minus : peg::one<'-'> {};
struct expr {};
struct difference : noted {};
using sums = rules<rule<expr, seq<difference>, seq<number>>, rule<difference, seq<expr, minus, number>>>;
struct sum : rule_for<sums> {};

TEST_CASE("the actions of the rules as written fire once each, with the original spans") {
    CHECK(run<sum>("10-3-2") == "number(10) number(3) difference(10-3) number(2) difference(10-3-2) |");
    CHECK(run<sum>("10-3-x") == "number(10) number(3) difference(10-3) |-x");
    CHECK(run<sum>("-3") == "no|-3");
    CHECK(run<peg::seq<peg::at<sum>, peg::disable<sum>>>("1-2") == "|");
    CHECK(run<rule_for<sums, pegtl::start<difference>>>("1-") == "no|1-");
}

TEST_CASE("a long chain and a long list need no stack") {
    std::string chain = "1";
    for (int count = 0; count != 50'000; ++count) chain += "-1";
    CHECK(run<sum, peg::nothing>(chain + "-") == "|-");
    std::string list = "1";
    for (int count = 0; count != 5'000; ++count) list += ",1-1";
    CHECK(run<peg::list<sum, peg::one<','>>, peg::nothing>(list) == "|");
}

// Vetoes, positions and exceptions.

template <class Rule>
struct picky : peg::nothing<Rule> {};
template <>
struct picky<difference> {
    static bool apply(const auto& in, std::string& /*log*/) {
        if (in.string().ends_with('9')) detail::throw_peg_error("nine", in);
        return !in.string().ends_with('0');
    }
};
template <>
struct picky<expr> {
    static bool apply0(std::string& log) { return (log += "e ").size() < 100; }
};
template <>
struct picky<peg::digit> {
    static bool apply(const auto& in, std::string& /*log*/) { return in.peek_char() != '7'; }
};

template <class Rule>
struct traced : peg::normal<Rule> {
    static void write(const char* sign, std::string& log) {
        if (std::is_same_v<Rule, difference>) log += sign;
    }
    static void start(const auto& /*in*/, std::string& log) { write("< ", log); }
    static void success(const auto& /*in*/, std::string& log) { write("> ", log); }
    static void failure(const auto& /*in*/, std::string& log) { write("! ", log); }
    static void unwind(const auto& /*in*/, std::string& log) { write("^ ", log); }
};

TEST_CASE("a Control sees each rule start and end, also after a veto or an exception") {
    CHECK(run<sum, picky, traced>("3-2-1") == "< < e > e > e |");
    CHECK(run<sum, picky, traced>("3-0-1") == "< < e ! ! no|3-0-1");
    CHECK(run<sum, picky, traced>("3-9-1") == "< < e ^ ^ 1:1 nine");
    CHECK(run<sum, picky, traced>("3-7") == "< e ! no|3-7");
    CHECK(run<sum, picky, traced>("3-17") == holds("1:3 unleft: the leaf `number` matched other text"));
}

template <class Rule>
using is_shown = std::bool_constant<std::is_same_v<Rule, difference> || std::is_same_v<Rule, number>>;

namespace {

std::string shown_tree(const auto& node) { // NOLINT(misc-no-recursion)
    std::string text = "(" + (node.is_root() ? "" : node.string());
    for (const auto& child : node.children) text += " " + shown_tree(*child);
    return text + ")";
}

} // namespace

struct differences : rule_for<rules<rule<difference, seq<difference, minus, number>, seq<number>>>> {};

TEST_CASE("parse_tree gives the tree as written") {
    const std::string text = "10-3-2-";
    CHECK(shown_tree(*peg::parse_tree::parse<differences, is_shown>(input_of(text))) ==
          "( (10-3-2 (10-3 (10 (10)) (3)) (2)))");
}

template <class Rule>
using is_difference = std::is_same<Rule, difference>;
struct statement : peg::sor<peg::seq<differences, peg::one<';'>>, peg::seq<differences, peg::one<'!'>>> {};

TEST_CASE("parse_tree drops the heads of an alternative that fails later") {
    const std::string text = "1-2!";
    CHECK(shown_tree(*peg::parse_tree::parse<statement, is_difference>(input_of(text))) == "( (1-2 (1)))");
}

struct bracketed : grammar<"list ::= list (',' item)+ | item\nitem ::= pad number", notation::ebnf> {};
struct items
    : rule_for<bracketed, pegtl::token<"number", number>, pegtl::token<"pad", nullable<peg::star<peg::blank>>>> {};

TEST_CASE("coverage counts the heads, and what stands under each") {
    const std::string text = "1-2!";
    peg::coverage_result result;
    CHECK(peg::coverage<statement>(input_of(text), result));
    const auto& counts = entries_of(result).at(peg::demangle<difference>());
    CHECK(counts.success == 4);
    CHECK(counts.branches.at(peg::demangle<minus>()).success == 2);

    const std::string list = "1, 2,3";
    CHECK(peg::coverage<items>(input_of(list), result));
    CHECK(entries_of(result).at(peg::demangle<symbol<"list">>()).branches.at(peg::demangle<symbol<"item">>()).success ==
          3);
}

// The rows of the table of faults.

struct pair : noted {};
struct any {};
using greedy = rules<rule<pair, seq<any, peg::one<'&'>, peg::one<'t'>>>, rule<any, seq<pair>, seq<peg::one<'t'>>>>;

TEST_CASE("a greedy loop does not eat what follows") {
    CHECK(run<rule_for<greedy>>("t&t") == "pair(t&t) |");
    CHECK(run<rule_for<greedy>>("t&t&t") == "pair(t&t) pair(t&t&t) |");
    CHECK(run<rule_for<greedy>>("t") == "no|t");
}

struct value {};
struct call : noted {};
struct index : noted {};
struct open : peg::one<'['> {};
struct close : peg::must<peg::one<']'>> {}; // throws wherever it is tried in vain
struct parentheses : peg::seq<peg::opt<peg::eol>, peg::string<'(', ')'>> {};
using suffixes = rules<rule<value, seq<call>, seq<index>, seq<peg::identifier>>, rule<call, seq<value, parentheses>>,
                       rule<index, seq<value, open, value, close>>>;
struct chain : rule_for<suffixes, pegtl::max_depth<3>> {};

TEST_CASE("chains of suffixes") {
    CHECK(run<chain>("f()[x]()") == "call(f()) index(f()[x]) call(f()[x]()) |");
    CHECK(run<chain>("f[x") == holds("1:4 parse error matching"));
    CHECK(run<chain>("a[a[a[a]]]") == holds("index(a[a[a[a]]]) |"));
    CHECK(run<chain>("a[a[a[a[a]]]]") == "1:9 unleft: the input is nested too deeply; see max_depth");
}

template <class Rule>
struct locate : peg::nothing<Rule> {};
template <>
struct locate<call> {
    static void apply(const auto& in, std::string& log) { log += place_of(in) + "-" + place_of(in.input()) + " "; }
};

TEST_CASE("positions have their lines and columns, tracked eagerly or lazily") {
    const std::string text = "f\n()[g\n()]";
    CHECK(run<chain, locate>(text) == "1:1-2:3 2:4-3:3 |");
    std::string log;
    CHECK(peg::parse<chain, locate>(input_of<lazy_input>(text), log));
    CHECK(log == "1:1-2:3 2:4-3:3 ");
}

// Leaves that match nothing.

struct item : noted {};
struct pad : noted_leaf<peg::opt<peg::one<'p', 'k'>>> {};
template <class Pad>
using padded = rule_for<rules<rule<item, seq<peg::one<'x', 'k'>>, seq<Pad, item, peg::one<'z'>>>>>;

TEST_CASE("a nullable leaf may hide left recursion, and is empty only where it matches nothing") {
    CHECK(run<padded<nullable<pad>>>("xzz") == "pad() pad() item(x) item(xz) item(xzz) |");
    CHECK(run<padded<nullable<pad>>>("pxzz") == "pad(p) pad() item(x) item(xz) item(pxzz) |");
    CHECK(run<padded<nullable<pad>>>("ppxz") == "no|ppxz");
    CHECK(run<padded<nullable<pad>>>("kz") == "item(k) |z");
    CHECK(run<padded<pad>>("xz") ==
          "1:1 unleft: the leaf `pad` matched nothing; make it consume input, or declare it nullable");
}

struct gap : noted {};
struct list : noted {};
using gaps = rules<rule<list, seq<gap, list, minus>, seq<list, nullable<pad>>, seq<gap>>, rule<gap, seq<>>>;

TEST_CASE("empty rules act in their place, and a loop over an empty leaf ends") {
    CHECK(run<rule_for<gaps>>("-p!") == "gap() gap() list() list(-) pad(p) list(-p) |!");
}

// Leaves that call the adapter again.

struct group;
struct total : noted {};
struct term {};
using nested = rules<rule<total, seq<total, minus, term>, seq<term>>, rule<term, seq<group>, seq<peg::digit>>>;
struct inner : rule_for<nested> {};
struct group : peg::if_must<peg::one<'('>, inner, peg::one<')'>> {};

TEST_CASE("a leaf may call the adapter again") {
    CHECK(run<inner>("1-(2-3)") == "total(1) total(2) total(2-3) total(1-(2-3)) |");
    CHECK(run<inner>(std::string(60, '(') + "1" + std::string(60, ')')).ends_with(") |"));
    CHECK(run<inner>(std::string(100'000, '(')) == holds("nested too deeply"));
    CHECK(run<inner>("(1)") == "total(1) total((1)) |");
}

TEST_CASE("nesting through a leaf ends in an error before a small stack does") {
    std::string outcome;
    on_small_stack([&] { outcome = run<inner, peg::nothing>(std::string(511, '(') + "1" + std::string(511, ')')); });
    CHECK((outcome == "|" || outcome == holds("nested too deeply")));
    on_small_stack([&] { outcome = run<inner>(std::string(100'000, '(')); });
    CHECK(outcome == holds("nested too deeply"));
}

struct back;
struct through_leaf : rule_for<rules<rule<expr, seq<nullable<pad>, back>, seq<number>>>> {};
struct back : peg::seq<through_leaf, minus> {};

TEST_CASE("analyze finds the real problems, and no others") {
    CHECK(peg::analyze<peg::seq<peg::star<sum>, peg::star<inner>, peg::star<padded<nullable<pad>>>, peg::eof>>() == 0);
    CHECK(peg::analyze<peg::star<rule_for<gaps>>>(-1) != 0);
    CHECK(peg::analyze<through_leaf>(-1) != 0);
}

// A grammar as text, with leaves that overlap.

struct operators : grammar<R"(
    %left <
    %left <<
    %left -
    %right ^
    e -> e < e | e << e | e - e | e ^ e | 'not' name | number | name
)"> {};

struct counted_number {
    using rule_t = counted_number;
    static inline std::map<std::size_t, int> tries;

    template <peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action,
              template <class...> class Control>
    static bool match(auto& in, auto&&... states) {
        if (Apply == detail::without_actions) ++tries[position_of(in).column - 1];
        return peg::seq<peg::opt<minus>, peg::digit>::match<Apply, Rewind, Action, Control>(in, states...);
    }
};

struct operation : rule_for<operators, pegtl::token<"number", counted_number>,
                            pegtl::token<"name", peg::seq<peg::opt<peg::space>, peg::identifier>>> {};

template <class Rule>
struct spans : peg::nothing<Rule> {};
template <>
struct spans<symbol<"e">> {
    static void apply(const auto& in, std::string& log) { log += in.size() > 1 ? in.string() + " " : ""; }
};

TEST_CASE("precedence holds where leaves overlap, and no sentence is lost") {
    CHECK(run<operation, spans>("1<2<<3") == "2<<3 1<2<<3 |");
    CHECK(run<operation, spans>("1<<2<3") == "1<<2 1<<2<3 |");
    CHECK(run<operation, spans>("1^2^3-4") == "2^3 1^2^3 1^2^3-4 |");
    CHECK(run<operation, spans>("not x-not-notx") == "not x not not x-not notx not x-not-notx |");

    counted_number::tries.clear();
    CHECK(run<operation, spans>("1-2--3") == "1-2 -3 1-2--3 |");
    CHECK(counted_number::tries == std::map<std::size_t, int>{{0, 1}, {2, 1}, {4, 1}});
}

struct keyword : rule_for<grammar<"s -> 'if'">> {};

TEST_CASE("a keyword ends where an identifier would") {
    CHECK(run<keyword>("if；") == "|；");
    CHECK(run<keyword>("iffy") == "no|iffy");
    CHECK(run<keyword>("ifé") == "no|ifé");
}

// Errors at the furthest token, and `must`.

struct calls : grammar<R"(
    %left +
    %left *
    e    -> e + e | e * e | call | name | number
    call -> name ( args )
    args -> args , e | e
)"> {};

struct comment : noted_leaf<peg::if_must<peg::one<'{'>, peg::until<peg::one<'}'>>>> {};
struct formula : rule_for<calls, pegtl::token<"name", peg::identifier>, pegtl::token<"number", number>,
                          pegtl::skip<peg::star<peg::space>>> {};

TEST_CASE("must_match raises at the furthest token, and says what could stand there") {
    using strict = pegtl::must_match<formula>;
    CHECK(run<formula>("a + f(x, y + * 2) + c") == "|(x, y + * 2) + c");
    CHECK(run<strict>("a + f(x, y + * 2) + c") == "1:14 expected name or number");
    CHECK(run<strict>("f(a\n b)") == "2:2 expected +, *, (, ) or ,");
    CHECK(run<strict>("1 + 2 *") == "1:8 expected name or number"); // and no action has fired
    CHECK(run<strict>(" ;") == "1:2 expected name or number");
    CHECK(run<strict>("a + b ; c") == "|; c");

    using statements = pegtl::must_match<peg::seq<peg::star<peg::sor<formula, sum>, peg::one<';'>>, peg::eof>>;
    CHECK(run<statements>("a; b;") == "|");
    CHECK(run<statements>("a; f(b +;") == "1:9 expected name or number");
    CHECK(run<statements>("a;+") == "1:3 expected name or number, or number");
    CHECK(run<statements>("a; b c") == holds("1:3 parse error matching"));
    CHECK(peg::analyze<statements>() == 0);
}

struct arguments : peg::if_must<peg::one<'<'>, peg::identifier, peg::one<'>'>> {};
struct compared : rule_for<rules<rule<pair, seq<pair, peg::one<'<'>, peg::identifier>, seq<pair, arguments>,
                                      seq<pair, peg::must<peg::one<'!'>>>, seq<peg::identifier>>>> {};

TEST_CASE("must in a leaf raises only if no reading gets past it") {
    CHECK(run<compared, peg::nothing>("a<b><c;") == "|;");
    CHECK(run<compared, peg::nothing>("a<b<;") == holds("1:5 parse error matching"));
    CHECK(run<pegtl::must_match<compared>, peg::nothing>("a!<b;") == "|;");
    const std::string text = "a<b<c>;";
    CHECK(peg::parse_tree::parse<compared, is_shown>(input_of(text))->children.empty());
}

struct messages {
    template <class Rule>
    static constexpr const char* message = nullptr;
};
template <>
inline constexpr const char* messages::message<symbol<"e">> = "an operand is missing";
template <>
inline constexpr const char* messages::message<symbol<"call">> = "the call is not closed";

#if TAO_PEGTL_VERSION_MAJOR >= 4
template <class Rule>
struct with_messages : peg::must_if_r<messages, false, peg::normal, Rule> {};
#else
template <class Rule>
struct with_messages : peg::must_if<messages, peg::normal, false>::control<Rule> {};
#endif

TEST_CASE("must_if raises for the innermost head that every reading needs, and that has no shorter match") {
    const auto outcome = &run<formula, peg::nothing, with_messages>;
    CHECK(outcome("a + f(b) * 2 ;") == "|;");
    CHECK(outcome("a + f(x, y + * 2) + c") == "1:14 an operand is missing");
    CHECK(outcome("a + f(x, y ;") == "1:12 the call is not closed");
    CHECK(outcome(";") == "1:1 an operand is missing");
}

// Blanks, and actions for single alternatives.

struct spaced
    : rule_for<
          rules<rule<list, seq<list, minus, item>, seq<item>>,
                rule<item, seq<gap, number, nullable<pad>, gap>, seq<peg::one<'1'>, peg::one<'!'>>>, rule<gap, seq<>>>,
          pegtl::skip<peg::sor<peg::space, comment>>> {};

TEST_CASE("skip takes the blanks around every leaf, and no span has them at its ends") {
    const std::string second = "gap() number(3) pad(p) gap() item(3 p) ";
    CHECK(run<spaced>(" 2 {c}\n- 3 p ;") ==
          "gap() number(2) comment({c}) pad() gap() item(2) list(2) " + second + "list(2 {c}\n- 3 p) |;");
    CHECK(run<spaced>(" 1 ! - 3 p ;") == "item(1 !) list(1 !) " + second + "list(1 ! - 3 p) |;");
    CHECK(run<spaced>("  x") == "no|  x");
    CHECK(run<spaced>("2 - 3 {c") == holds("parse error matching"));

    const std::string text = " 2 - 3 {c} ";
    CHECK(shown_tree(*peg::parse_tree::parse<spaced, is_shown>(input_of(text))) == "( (2) (3))");
    peg::coverage_result result;
    CHECK(peg::coverage<peg::star<spaced>>(input_of(text), result));
    CHECK(entries_of(result).at(peg::demangle<item>()).success == 2);
}

template <fixed_string Name>
struct write {
    static void apply(const auto& in, std::string& log) { log += std::string(Name.view()) + "(" + in.string() + ") "; }
};

template <class Rule>
struct by_alternative : peg::nothing<Rule> {};
template <>
struct by_alternative<pegtl::production<"e -> e + e">> : write<"sum"> {};
template <>
struct by_alternative<pegtl::production<"e ::= e '*' e">> : write<"product"> {};
template <>
struct by_alternative<pegtl::production<"call -> name _ args _">> {
    static bool apply0(std::string& log) { return (log += "first ").size() < 10; }
};
template <>
struct by_alternative<symbol<"call">> : write<"call"> {};
template <>
struct by_alternative<pegtl::production<"type -> type *">> : write<"of another grammar"> {};

template <class Rule>
struct on_every_rule {
    static void apply0(std::string& log) {
        if (std::is_same_v<Rule, pegtl::production<"e -> e + e">>) log += '+';
        if (std::is_same_v<Rule, pegtl::production<"e -> e / e">>) log += '/';
    }
};

TEST_CASE("an alternative has its own action, in any spelling, and before its head's") {
    const std::string expected = "first call(f(b)) product(f(b) * 2) sum(a + f(b) * 2) |";
    CHECK(run<formula, by_alternative>("a + f(b) * 2 ") == expected);
    CHECK(run<formula, by_alternative, with_messages>("a + f(b) * 2 ") == expected);
    CHECK(run<formula, by_alternative>("f(g(b))") == "first call(g(b)) first no|f(g(b))");
    CHECK(run<formula, on_every_rule>("a + b * c + d") == "++|");
}

// What the scan leaves out.

struct word : peg::pad<peg::identifier, peg::space> {};
struct less : peg::sor<peg::string<'<', '\n'>, peg::seq<peg::star<peg::blank>, peg::one<'<'>>> {};
struct shifted : peg::seq<peg::two<'<'>, peg::opt<peg::eol>> {};
struct relation
    : rule_for<rules<rule<pair, seq<pair, less, item>, seq<pair, shifted, item>, seq<item>>,
                     rule<item, seq<gap, word>, seq<number>, seq<open, pair, peg::one<']'>>>, rule<gap, seq<>>>> {};

template <class Rule>
struct placed : peg::nothing<Rule> {};
template <class Rule>
    requires std::is_base_of_v<noted, Rule> || std::is_same_v<Rule, peg::identifier> || std::is_same_v<Rule, less>
struct placed<Rule> {
    static void apply(const auto& in, std::string& log) {
        log += place_of(in) + "(" + in.string() + ")" + place_of(in.input()) + " ";
    }
};

TEST_CASE("actions and their positions are the same whether or not a Control watches") {
    CHECK(run<relation, placed>("a\n<\n1<<\n") ==
          "1:1()1:1 1:1(a)1:2 1:1(a\n)2:1 1:1(a\n)2:1 2:1(<\n)3:1 3:1(1)3:2 1:1(a\n<\n1)3:2 |<<\n");
    const char* const parts[] = {"a<", "1<\n", "\nb\n<", "[", "2]<", "c] <", "3<<\n", "4", "d "};
    dice random(1);
    for (int round = 0; round != 500; ++round) {
        std::string text;
        for (int count = random.roll(1, 8); count != 0; --count) text += parts[random.roll(0, 8)];
        INFO(text);
        REQUIRE(run<relation, placed>(text) == run<relation, placed, traced>(text));
    }
}

struct also_x : peg::one<'a'> {
    static bool match(auto& in) { return peg::one<'a', 'x'>::match(in); }
};

struct also_y : peg::plus<peg::one<'b'>> {
    template <peg::apply_mode, peg::rewind_mode, template <class...> class, template <class...> class>
    static bool match(auto& in, auto&&... /*states*/) {
        return peg::one<'b', 'y'>::match(in);
    }
};

TEST_CASE("a leaf is not taken for the rule that it derives from if it has a match of its own") {
    CHECK(run<rule_for<rules<rule<pair, seq<also_x, peg::seq<also_y>>>>>>("xy") == "pair(xy) |");

    using reader = detail::peg_rule_reader<detail::with_actions, note, eager_input, std::string>;
    static_assert(reader::facts<word>.is_plain && reader::facts<shifted>.first[0] != 0);
    static_assert(!reader::facts<close>.is_plain);
}

} // namespace unleft::test::with_pegtl
