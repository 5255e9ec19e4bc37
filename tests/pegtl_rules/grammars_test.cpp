#include "lua.hpp"

#include <helpers/pegtl_versions.hpp>

#include <unleft/ext/pegtl_rules.hpp>
#include <unleft/rewriting.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/example/abnf_abnf.hpp>
#include <tao/pegtl/example/http.hpp>
#include <tao/pegtl/example/json.hpp>
#include <tao/pegtl/example/uri.hpp>
#else
#include <tao/pegtl/contrib/abnf.hpp>
#include <tao/pegtl/contrib/http.hpp>
#include <tao/pegtl/contrib/json.hpp>
#include <tao/pegtl/contrib/uri.hpp>
#endif

#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <type_traits>

namespace unleft::test::peg_grammars {
namespace {

using pegtl::grammar_of;

static_assert(assert_no_left_recursion<grammar_of<peg::json::text>>());
static_assert(assert_no_left_recursion<grammar_of<peg::uri::URI_reference>>());
static_assert(assert_no_left_recursion<grammar_of<peg::sor<peg::http::HTTP_message, peg::http::chunked_body>>>());
#if TAO_PEGTL_VERSION_MAJOR >= 4
static_assert(assert_no_left_recursion<grammar_of<peg::abnf::rulelist>>());
#else
static_assert(assert_no_left_recursion<grammar_of<peg::abnf::LWSP>>()); // version 3 has only ABNF's core rules
#endif
static_assert(assert_no_left_recursion<grammar_of<peg::one<'x'>>>());

struct x : peg::one<'x'> {};
struct comma : peg::one<','> {};
struct items;
struct more : peg::opt<comma, x> {};
struct many : peg::star<x> {};
struct items : peg::sor<peg::seq<items, comma, x>, peg::seq<x, more, many>> {};

TEST_CASE("grammar_of is a grammar like any other") {
    CHECK(text_v<grammar_of<items>> == "items -> items comma x | x more many\n"
                                       "more -> comma x | ε\n"
                                       "many -> x many | ε\n");
    CHECK(std::is_same_v<rule_t<grammar_of<items>, more>, rule<more, seq<comma, x>, seq<>>>);
    CHECK(std::is_same_v<rule_t<remove_left_recursion_t<grammar_of<items>>, items>,
                         rule<items, seq<x, more, many, prime<items>>>>);
}

struct behind_lookahead : peg::sor<peg::seq<peg::not_at<x>, peg::eof, behind_lookahead>, x> {};
struct in_lookahead : peg::seq<peg::at<in_lookahead>, x> {};
struct in_until : peg::until<x, in_until> {};
struct behind_token : peg::seq<peg::until<x>, peg::opt<behind_token>> {};
struct empty_loop : peg::star<peg::opt<x>> {};

/// It has neither `rule_t` nor traits.
struct own_token {
    static bool match(auto& in) { return x::match(in); }
};
struct behind_own_token : peg::seq<own_token, peg::opt<behind_own_token>> {};

TEST_CASE("analyze_traits tell what any other rule can begin with") {
    CHECK(is_left_recursive_v<grammar_of<behind_lookahead>>);
    CHECK(is_left_recursive_v<grammar_of<in_lookahead>>);
    CHECK(is_left_recursive_v<grammar_of<in_until>>);
    CHECK(is_left_recursive_v<grammar_of<empty_loop>>);
    CHECK_FALSE(is_left_recursive_v<grammar_of<behind_token>>);
    CHECK_FALSE(is_left_recursive_v<grammar_of<behind_own_token>>);
}

struct list : peg::sor<peg::seq<list, x>, peg::success> {};

TEST_CASE("the checks pass what is rewritten, and know whether it can be empty") {
    using safe = peg::star<pegtl::rewritten<items>>;
    CHECK(assert_no_left_recursion<grammar_of<safe>>());
    CHECK(peg::analyze<safe>(-1) == 0);
    CHECK(peg::analyze<peg::star<pegtl::rewritten<list>>>(-1) != 0);
}

bool is_lua(const std::string& text) {
    return peg::parse<pegtl::rewritten<lua::chunk>>(input_of(text));
}

TEST_CASE("Lua's calls and variables run as its manual has them") {
    CHECK(is_lua("a.b(c).d[e], (f).g = h:i'j'{k}.l .. -m"));
    CHECK(is_lua("a.b:c(d)(e) f()"));
    CHECK_FALSE(is_lua("a.b(c).d"));
    CHECK_FALSE(is_lua("a.b(c) = d"));
    CHECK_FALSE(is_lua("(a) = b"));
}

constexpr const char* penlight = "/usr/share/lua/5.1/pl";

TEST_CASE("Lua in PEGTL parses Penlight") {
    if (!std::filesystem::exists(penlight)) {
        MESSAGE("skipped: there is no ", penlight);
        return;
    }
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(penlight)) {
        CAPTURE(entry.path());
        std::ifstream file(entry.path());
        const std::string text(std::istreambuf_iterator<char>(file), {});
        CHECK(is_lua(text));
        CHECK_FALSE(is_lua(text + "\nend"));
        ++files;
    }
    CHECK(files >= 30);
}

} // namespace
} // namespace unleft::test::peg_grammars
