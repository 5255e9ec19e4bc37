#include <unleft/unleft.hpp>

#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

namespace value_errors {

using unleft::on, unleft::token, unleft::with_context;

struct one_word : unleft::grammar<"s -> word"> {};

constexpr auto word = token<"word">(unleft::identifier);
constexpr auto copy = on<"s -> word">([](std::string_view text) { return std::string(text); });

#ifdef FAIL_VIEW_OF_A_RESULT
// expect: would keep only a view of it
// expect: s -> word
constexpr auto copier = unleft::parser<one_word, std::string_view>(word, copy);
#elif !defined(UNLEFT_ONE_CASE)
constexpr auto copies = [] { return unleft::parser<one_word, std::string>(word, copy).parse(std::string("a")); };
static_assert(std::is_same_v<decltype(copies())::value_type, std::string>);
#endif

struct node {
    int line;
    std::string_view name;
};

constexpr auto make = on<"s -> word">([](std::string_view name) { return std::make_unique<node>(node{1, name}); });

#ifdef FAIL_VIEW_OF_A_TEMPORARY_TEXT
// expect: Keep the text in a variable
const auto made = unleft::parser<one_word, std::unique_ptr<node>>(word, make).parse(std::string("a"));
#elif !defined(UNLEFT_ONE_CASE)
constexpr auto makes = [] { return unleft::parser<one_word, std::unique_ptr<node>>(word, make).parse("a"); };
static_assert(std::is_same_v<decltype(makes())::value_type, std::unique_ptr<node>>);
#endif

#ifdef FAIL_OPERATOR_WITHOUT_AN_ACTION
// expect: its operator would do nothing
// expect: e -> e is null
struct tests : unleft::grammar<"e -> e 'is' 'null' | - e | word"> {};
const auto tested = unleft::parser<tests, std::string_view>(word).parse("a");
#endif

#ifdef FAIL_OPERATOR_OF_A_LEVEL_WITHOUT_AN_ACTION
// expect: its operator would do nothing
// expect: negated -> - atom
struct levels : unleft::grammar<"e -> negated | atom\nnegated -> - atom\natom -> ( e ) | word"> {};
const auto negated = unleft::parser<levels, std::string_view>(word).parse("a");
#endif

#ifdef FAIL_STATE_IN_PLACE_OF_THE_CONTEXT
// expect: Let its first parameter be auto& or unleft::context<State>&
// absent: Pass a state
const auto counted =
    unleft::parser<one_word>(word, on<"s -> word">(with_context([](int& /*state*/, std::string_view /*name*/) {})))
        .parse("a");
#endif

constexpr auto count = on<"s -> word">(with_context([](unleft::context<int>& c, auto /*name*/) { ++c.state(); }));

#ifdef FAIL_CONTEXT_FOR_ANOTHER_STATE
// expect: a context for another state
// expect: long
const auto counted = unleft::parser<one_word>(word, count).parse("a", 0L);
#elif !defined(UNLEFT_ONE_CASE)
static_assert(unleft::parser<one_word>(word, count).parse("a", 0));
#endif

} // namespace value_errors
