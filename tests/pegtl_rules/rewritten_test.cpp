#include <helpers/pegtl_versions.hpp>
#include <helpers/small_stack.hpp>

#include <unleft/ext/pegtl_rules.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/control/must_if.hpp>
#else
#include <tao/pegtl/internal/cstring_reader.hpp>
#endif

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>

namespace unleft::test::peg_rules {
namespace {

using peg::one, peg::opt, peg::seq, peg::sor, peg::star;
using pegtl::rewritten;

/// The rules that derive from this have an action and a node.
struct shown {};

template <class Rule>
using is_shown = std::is_base_of<shown, Rule>;

template <class Rule>
struct log_spans : peg::nothing<Rule> {};

template <class Rule>
    requires is_shown<Rule>::value
struct log_spans<Rule> {
    static void apply(const auto& in, std::string& log) {
        log += std::string(name_v<Rule>) + "[" + std::string(in.begin(), in.end()) + "] ";
    }
};

template <class Rule>
using whole = seq<rewritten<Rule>, peg::eof>;

template <class Rule, template <class...> class Action = log_spans>
std::string actions_on(const std::string& text) {
    std::string log;
    return peg::parse<whole<Rule>, Action>(input_of(text), log) ? log : "no match";
}

std::string text_of(const auto& node) {
    std::string inside;
    for (const auto& child : node.children) inside += (inside.empty() ? "" : " ") + text_of(*child);
    if (node.is_root()) return inside;
    return node.children.empty() ? "'" + node.string() + "'" : "(" + inside + ")";
}

template <class Rule, template <class...> class Selector = is_shown>
std::string tree_of(const std::string& text) {
    auto in = input_of(text);
#if TAO_PEGTL_VERSION_MAJOR >= 4
    using node = peg::parse_tree::node_t<decltype(in)>;
#else
    using node = peg::parse_tree::node;
#endif
    const auto root = peg::parse_tree::parse<whole<Rule>, node, Selector>(in);
    return root ? text_of(*root) : "no match";
}

template <class Rule, template <class...> class Control = peg::normal>
std::string error_on(const std::string& text) {
    try {
        return peg::parse<whole<Rule>, peg::nothing, Control>(input_of(text)) ? "none" : "no match";
    } catch (const peg_error& error) {
        const std::string message = error.what();
        return message.substr(message.find("1:"));
    }
}

struct id : peg::alpha, shown {};

struct chain;
struct call : seq<chain, one<'('>, chain, peg::must<one<')'>>>, shown {};
struct field : seq<chain, one<'.'>, id>, shown {};
struct chain : sor<call, field, id> {};

TEST_CASE("actions see the rules as written, each once, with its span") {
    CHECK(actions_on<chain>("a.b(c)") == "id[a] id[b] field[a.b] id[c] call[a.b(c)] ");
    CHECK(actions_on<chain>("a.b(c).") == "no match");
}

TEST_CASE("parse_tree gives the tree as written") {
    CHECK(tree_of<chain>("a.b(c.d).e") == "((('a' 'b') ('c' 'd')) 'e')");
}

template <class Rule>
using folded = peg::parse_tree::selector<Rule, peg::parse_tree::store_content::on<id, call, field>,
                                         peg::parse_tree::fold_one::on<chain>>;

struct call_and_field : seq<call, one<'.'>, id> {};

TEST_CASE("any rule of a group can be called, and ends where it last matched") {
    CHECK(tree_of<call>("a.b(c).d(e)") == "(((('a' 'b') 'c') 'd') 'e')");
    CHECK(tree_of<call>("a(b).c") == "no match");
    CHECK(tree_of<call_and_field, folded>("a(b).c") == "('a' 'b') 'c'");
}

struct base_first : sor<id, seq<base_first, one<'!'>>>, shown {};

TEST_CASE("a base case may stand before the recursion") {
    CHECK(actions_on<base_first>("a!!") == "id[a] base_first[a] base_first[a!] base_first[a!!] ");
}

struct in_option : seq<opt<in_option, one<','>>, id>, shown {};
struct in_star : seq<star<in_star, one<'.'>>, id>, shown {};
struct in_if_must : sor<peg::if_must<seq<in_if_must, one<'+'>>, id>, id>, shown {};
struct maybe_empty : sor<seq<maybe_empty, id>, peg::success>, shown {};

TEST_CASE("the recursive call may stand inside opt, star and if_must, and may match nothing") {
    CHECK(tree_of<in_option>("a,b,c") == "((('a') 'b') 'c')");
    CHECK(tree_of<in_star>("a.b") == "(('a') 'b')");
    CHECK(tree_of<in_if_must>("a+b+c") == "((('a') 'b') 'c')");
    CHECK(error_on<in_if_must>("a+b+").starts_with("1:5"));
    CHECK(tree_of<maybe_empty>("ab") == "(('' 'a') 'b')");
}

struct sign : opt<one<'-'>>, shown {};
struct behind_option;
struct postfix : seq<sign, behind_option, one<'!'>>, shown {};
struct behind_option : sor<postfix, seq<id, opt<one<';'>>>> {};
struct padded : sor<seq<peg::pad<padded, peg::space>, one<'+'>, star<peg::space>, id>, id>, shown {};

TEST_CASE("the recursive call may stand behind something that is empty") {
    CHECK(actions_on<behind_option>("a!!") == "id[a] sign[] postfix[a!] sign[] postfix[a!!] ");
    CHECK(tree_of<behind_option>("a!!") == "('' ('' 'a'))");
    CHECK(tree_of<padded>("a + b +c") == "((('a') 'b') 'c')");
}

struct idle;
struct suffixed : seq<idle, opt<one<'!'>>>, shown {};
struct idle : sor<suffixed, id> {};

TEST_CASE("a turn that consumes nothing ends the loop, without an action") {
    CHECK(actions_on<idle>("a!") == "id[a] suffixed[a!] ");
    CHECK(tree_of<idle>("a!") == "('a')");
}

struct operand;
struct minus : seq<operand, one<'-'>, peg::must<operand>>, shown {};
struct member : seq<operand, one<'.'>, id>, shown {};
struct negated : seq<one<'~'>, operand>, shown {};
struct operand : sor<minus, member, negated, seq<one<'('>, operand, one<')'>>, id> {};

struct choice;
struct otherwise : seq<one<':'>, choice, star<peg::space>>, shown {};
struct choice : sor<seq<choice, one<'?'>, choice, otherwise>, id>, shown {};

struct pair : seq<sor<pair, id>, one<','>, sor<pair, id>>, shown {};
struct flat : sor<seq<flat, peg::plus<one<','>, flat>>, id>, shown {};

TEST_CASE("a rule that is recursive on both sides groups to the left") {
    CHECK(actions_on<operand>("a-b-c") == "id[a] id[b] minus[a-b] id[c] minus[a-b-c] ");
    CHECK(tree_of<operand>("a-(b-c)-d") == "(('a' ('b' 'c')) 'd')");
    CHECK(tree_of<minus>("a-b-c") == "(('a' 'b') 'c')");
    CHECK(tree_of<pair>("a,b,c") == "(('a' 'b') 'c')");
    CHECK(tree_of<flat>("a,b,c") == "(('a') ('b') ('c'))");
    CHECK(error_on<operand>("a-b-").starts_with("1:5"));

    SUBCASE("its right operand takes postfix operators, and a prefix operator takes all that it can") {
        CHECK(tree_of<operand>("a-b.c-d") == "(('a' ('b' 'c')) 'd')");
        CHECK(tree_of<operand>("a-~b-c") == "('a' (('b' 'c')))");
    }
    SUBCASE("an operand in the middle is whole, and the last may be inside another rule") {
        CHECK(actions_on<choice>("a?b?c:d:e?f:g")
                  .find("choice[b?c:d] id[e] choice[e] otherwise[:e] choice[a?b?c:d:e] ") != std::string::npos);
    }
}

struct sum;
struct lambda : seq<one<'\\'>, sum>, shown {};
struct product : sor<seq<product, one<'*'>, sor<lambda, id>>, lambda, id> {};
struct plus : seq<sum, one<'+'>, product>, shown {};
struct sum : sor<plus, seq<sum, one<'-'>, product>, product> {};

TEST_CASE("levels of precedence may end in a looser one") {
    CHECK(tree_of<sum>("a+\\b+c") == "('a' (('b' 'c')))");
}

template <class Rule>
struct refuse_field_b : log_spans<Rule> {};
template <>
struct refuse_field_b<field> {
    static bool apply(const auto& in, std::string& /*log*/) { return *(in.end() - 1) != 'b'; }
};

TEST_CASE("an action that returns false ends the loop before its turn") {
    CHECK(actions_on<chain, refuse_field_b>("a.c") == "id[a] id[c] ");
    CHECK(actions_on<seq<chain, peg::string<'.', 'b'>>, refuse_field_b>("a.c.b") == "id[a] id[c] id[b] ");
}

struct scope : std::string {
    void success(const auto& /*in*/, std::string& outer) const { outer += "{" + *this + "} "; }
};

struct scoped : sor<seq<scoped, one<'('>, peg::state<scope, scoped>, one<')'>>, id>, shown {};

TEST_CASE("states and lookahead work inside the recursion and around it") {
    CHECK(actions_on<scoped>("a(b)") == "id[a] scoped[a] {id[b] scoped[b] } scoped[a(b)] ");
    CHECK(actions_on<seq<peg::at<chain, one<'!'>>, peg::disable<chain>, one<'!'>>>("a.b!").empty());
}

template <class Rule>
constexpr const char* message_for = nullptr;
template <>
constexpr const char* message_for<chain> = "expected a chain";
template <>
constexpr const char* message_for<one<')'>> = "expected )";

struct errors {
    template <class Rule>
    static constexpr const char* message = message_for<Rule>;
};

#if TAO_PEGTL_VERSION_MAJOR >= 4
template <class Rule>
using strict = peg::must_if_r<errors, true, peg::normal, Rule>;
#else
template <class Rule>
using strict = peg::must_if<errors>::control<Rule>;
#endif

TEST_CASE("must and must_if raise at the place of the error, and not at the end of a loop") {
    CHECK(error_on<chain>("a.b(c.d").starts_with("1:8"));
    CHECK(error_on<chain, strict>("a.b(c)") == "none");
    CHECK(error_on<chain, strict>("a.b()").ends_with("expected a chain"));
    CHECK(error_on<chain, strict>("a.b(c").ends_with("expected )"));
}

template <class Rule>
struct log_hooks : peg::normal<Rule> {};

template <class Rule>
    requires is_shown<Rule>::value || std::is_same_v<Rule, chain>
struct log_hooks<Rule> : peg::normal<Rule> {
    static void start(const auto& in, std::string& log) { log += "<" + std::to_string(position_of(in).column); }
    static void success(const auto& in, std::string& log) {
        log += std::string(name_v<Rule>) + std::to_string(position_of(in).column) + ">";
    }
    static void failure(const auto& /*in*/, std::string& log) { log += "!>"; }

    template <peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action,
              template <class...> class Control>
    static bool match(auto& in, std::string& log) {
        log += std::is_same_v<Rule, chain> ? "call " : "";
        return peg::normal<Rule>::template match<Apply, Rewind, Action, Control>(in, log);
    }
};

template <class Rule>
struct change_at_field : peg::nothing<Rule> {};
template <>
struct change_at_field<seq<chain>> : peg::change_control<log_hooks> {};

TEST_CASE("a Control hears of each rule that matches, however it is put in place") {
    const std::string expected = "call <1<1id2>chain2><3id4><1field4><1chain4>";
    std::string log;
    CHECK(peg::parse<whole<chain>, peg::nothing, log_hooks>(input_of("a.b"), log));
    CHECK(log == expected);
    CHECK(actions_on<peg::control<log_hooks, chain>, peg::nothing>("a.b") == expected);
    CHECK(actions_on<seq<chain>, change_at_field>("a.b") == expected);
}

TEST_CASE("coverage counts each match, and the turns that were given up") {
    peg::coverage_result result;
    const std::string text = "a-b.c-d";
    CHECK(peg::coverage<whole<operand>>(input_of(text), result));
    const auto& entry = entries_of(result).at(peg::demangle<minus>());
    CHECK(entry.success == 2);
    CHECK(entry.failure == 0);
    CHECK(entry.start == entry.success + entry.unwind);
}

struct nested : sor<seq<nested, one<'('>, rewritten<nested>, one<')'>>, id>, shown {};

TEST_CASE("rewritten may stand inside the rules that it rewrites") {
    CHECK(tree_of<nested>("a(b(c))") == "(('a') (('b') ('c')))");
}

TEST_CASE("a long chain takes no more stack than a short one") {
    std::string text = "a";
    for (int link = 0; link != 50'000; ++link) text += ".b";
    on_small_stack([&] {
        CHECK(peg::parse<whole<call>>(input_of(text + "(c)")));
        std::replace(text.begin(), text.end(), '.', '-');
        CHECK(peg::parse<whole<operand>>(input_of(text)));
    });
}

#if TAO_PEGTL_VERSION_MAJOR >= 4
auto stream_of(const std::string& text, std::size_t room) {
    return peg::alloc_cstring_input<>(room, 8, text.c_str());
}
#else
auto stream_of(const std::string& text, std::size_t room) {
    return peg::buffer_input<peg::internal::cstring_reader>("", room, text.c_str());
}
#endif

struct line : seq<chain, one<'\n'>, peg::discard> {};
struct lines : sor<seq<lines, line>, line> {};

TEST_CASE("a stream is read in a buffer that is far smaller than a left-recursive list") {
    std::string text;
    std::string expected;
    for (int count = 0; count != 300; ++count) {
        text += "a.b(c)\n";
        expected += "id[a] id[b] field[a.b] id[c] call[a.b(c)] ";
    }
    std::string log;
    CHECK(peg::parse<whole<lines>, log_spans>(stream_of(text, 100), log));
    CHECK(log == expected);

    log.clear();
    const std::string hidden = "a!";
    CHECK(peg::parse<whole<behind_option>, log_spans>(stream_of(hidden, 100), log));
    CHECK(log == "id[a] sign[] postfix[a!] ");
#if TAO_PEGTL_VERSION_MAJOR >= 4
    log.clear();
    using list = sor<peg::plus<chain, one<'\n'>>>;
    CHECK(peg::parse<rewritten<list>, log_spans>(peg::alloc_text_cstring_auto_input<>(100, 8, text.c_str()), log));
    CHECK(log == expected);
#endif
}

} // namespace
} // namespace unleft::test::peg_rules
