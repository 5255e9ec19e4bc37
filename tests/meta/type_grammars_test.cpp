#include <unleft/meta/hana.hpp>

#include <boost/hana/append.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/ext/std/pair.hpp>
#include <boost/hana/ext/std/tuple.hpp>
#include <boost/hana/front.hpp>
#include <doctest/doctest.h>

#include <string>
#include <tuple>
#include <utility>

namespace unleft::test::types {
namespace {

namespace hana = boost::hana;
using std::is_same_v;

struct E;
struct T;
struct plus;
struct id;
using sums = rules<rule<E, seq<E, plus, T>, seq<T>>, rule<T, seq<id>>>;
using ready_sums = remove_left_recursion_t<sums>;

static_assert(is_same_v<rules_t<ready_sums>, rules<rule<E, seq<T, prime<E>>>, //
                                                   rule<prime<E>, seq<plus, T, prime<E>>, seq<>>, rule<T, seq<id>>>>);
static_assert(is_same_v<rules_t<sums>, sums>);
static_assert(is_same_v<marked_rule_t<ready_sums, prime<E>>, rule<prime<E>, seq<plus, T, reduce<0>, prime<E>>, seq<>>>);
static_assert(is_same_v<original_t<ready_sums, 0>, rule<E, seq<E, plus, T>>>);
static_assert(is_same_v<follow_t<ready_sums, T>, seq<end_of_input, plus>>);
static_assert(name_v<E> == "E" && name_v<prime<E, 3>> == "E'''" && name_v<prime<E, 4>> == "E_4");
static_assert(same_rules_v<sums, grammar<"E -> E plus T | T \n T -> id">>);

// `order` takes printed names.
using mutual = rules<rule<E, seq<T, plus>>, rule<T, seq<E, plus>, seq<id>>>;
static_assert(is_same_v<rule_t<remove_left_recursion_t<mutual, order<"T", "E">>, E>, rule<E, seq<id, plus, prime<E>>>>);

// A primed type that is in use is passed over.
using taken = remove_left_recursion_t<rules<rule<E, seq<E, plus>, seq<prime<E>>>, rule<prime<E>, seq<id>>>>;
static_assert(is_same_v<rule_t<taken, E>, rule<E, seq<prime<E>, prime<E, 2>>>>);
using fourth = remove_left_recursion_t<rules<rule<prime<E, 4>, seq<prime<E, 4>, plus>, seq<id>>>>;
static_assert(is_same_v<rule_t<fourth, prime<E, 4>>, rule<prime<E, 4>, seq<id, prime<E, 5>>>>);

// Types that share a short name stay apart, and so do templates and types that are not classes.
namespace other {
struct E;
} // namespace other
template <char Sign>
struct one;
using namesakes = remove_left_recursion_t<rules<rule<E, seq<E, one<'>'>, other::E>, seq<one<':'>, int>>>>;
static_assert(
    is_same_v<rules_t<namesakes>,
              rules<rule<E, seq<one<':'>, int, prime<E>>>, rule<prime<E>, seq<one<'>'>, other::E, prime<E>>, seq<>>>>);
static_assert(is_terminal_v<namesakes, other::E> && !is_terminal_v<namesakes, E>);
static_assert(is_same_v<rule_t<namesakes, prime<E>>, rule<prime<E>, seq<one<'>'>, other::E, prime<E>>, seq<>>>);
static_assert(is_terminal_v<sums, other::E>);

// A second rewrite of a result names its rules after the written type.
using twice = remove_left_recursion_t<left_factor_t<rules<rule<E, seq<E, plus, id>, seq<E, plus, T>, seq<id>>>>>;
static_assert(is_same_v<rule_t<twice, E>, rule<E, seq<id, prime<E, 2>>>>);

// Hana
template <class Head, class... Body>
constexpr auto production = hana::make_pair(hana::type_c<Head>, hana::make_tuple(hana::type_c<Body>...));

constexpr auto productions = hana::make_tuple(production<E, E, plus, T>, production<E, T>, production<T, id>);
constexpr auto rewritten = remove_left_recursion(productions);
static_assert(productions == productions_v<sums>);
static_assert(rewritten == productions_v<ready_sums>);
static_assert(hana::length(rewritten) == hana::size_c<4>);
static_assert(hana::front(rewritten) == production<E, T, prime<E>>);
static_assert(is_same_v<decltype(is_left_recursive(productions)), hana::true_>);
static_assert(is_same_v<decltype(is_ll1(rewritten)), hana::true_>);
static_assert(!is_left_recursive(rewritten) && !is_ll1(hana::type_c<sums>));
static_assert(remove_left_recursion(hana::type_c<sums>) == hana::type_c<ready_sums>);
static_assert(trim(hana::append(productions, production<other::E, id>)) == productions);
static_assert(hana::length(left_factor(hana::append(productions, production<T, id, id>))) == hana::size_c<5>);
static_assert(first(productions, hana::type_c<E>) == hana::tuple_t<id>);
static_assert(follow(hana::type_c<sums>, hana::type_c<T>) == hana::tuple_t<end_of_input, plus>);

static_assert(is_same_v<decltype(is_nullable(rewritten, hana::type_c<prime<E>>)), hana::true_>);
static_assert(!is_nullable(hana::type_c<sums>, hana::type_c<E>) && !is_nullable(productions, hana::type_c<id>));
static_assert(hana::front(marked_productions_v<ready_sums>) == production<E, T, reduce<1>, prime<E>>);

// The function object takes the metafunction's options.
static_assert(remove_left_recursion(productions, no_empty_tails) ==
              productions_v<remove_left_recursion_t<sums, no_empty_tails>>);
static_assert(remove_left_recursion(hana::type_c<mutual>, order<"T", "E">, method_c<method::textbook>) ==
              hana::type_c<remove_left_recursion_t<mutual, order<"T", "E">, method::textbook>>);

// Any Sequence of any Products will do.
constexpr auto in_other_sequences = std::make_tuple(
    std::make_pair(hana::type_c<E>, hana::make_basic_tuple(hana::type_c<E>, hana::type_c<plus>, hana::type_c<T>)),
    std::make_pair(hana::type_c<E>, std::make_tuple(hana::type_c<T>)), hana::make_pair(hana::type_c<T>, seq<id>{}));
static_assert(remove_left_recursion(in_other_sequences) == rewritten && is_left_recursive(in_other_sequences));
static_assert(first(hana::make_basic_tuple(production<T, id>), hana::type_c<T>) == hana::tuple_t<id>);
static_assert(!std::is_invocable_v<decltype(trim), hana::tuple<int>> && !std::is_invocable_v<decltype(is_ll1), int>);
static_assert(!std::is_invocable_v<decltype(remove_left_recursion), decltype(productions), int>);

// `rules`, `rule` and `seq` are Foldable.
static_assert(hana::length(sums{}) == hana::size_c<2> && hana::length(rule_t<sums, E>{}) == hana::size_c<2>);
static_assert(hana::unpack(seq<E, plus, T>{}, hana::make_tuple) == hana::tuple_t<E, plus, T>);

// For ordered choice, from types and from Hana's values.
using flat = rules<rule<E, seq<E, plus, E>, seq<id>>>;
static_assert(is_same_v<marked_rule_t<top_down_t<flat>, prime<E, 2>>,
                        rule<prime<E, 2>, seq<plus, prime<E>, reduce<0>, prime<E, 2>>, seq<>>>);
static_assert(is_same_v<original_t<top_down_t<flat>, 0>, rule<E, seq<E, plus, E>>>);
static_assert(is_ll1(top_down(productions_v<flat>)) && top_down(hana::type_c<flat>) == hana::type_c<top_down_t<flat>>);
static_assert(same_rules_v<top_down_t<left_factor_t<flat>>, top_down_t<top_down_t<left_factor_t<flat>>>>);
static_assert(is_ll1_v<top_down_t<grammar<"cmd -> key | pair \n pair -> key = val">>>);
static_assert(warnings_v<top_down_t<grammar<"s -> o x \n o -> x | ε">, lossy>>.empty());

// A wide rule. clang-tidy would spend half a minute on the types in its tuple.
#ifndef __clang_analyzer__
struct wide_text {
    static constexpr detail::text_buffer text() {
        detail::text_buffer out;
        out << "s -> s , w | w \n w -> k1";
        for (int number = 2; number <= 600; ++number) out << " | k" << number;
        return out;
    }
};
struct wide : grammar<detail::text_constant<wide_text>> {};
using ready_wide = remove_left_recursion_t<wide>;
static_assert(same_rules_v<rules_t<ready_wide>, ready_wide>);
static_assert(decltype(hana::length(productions_v<ready_wide>))::value == 603);
#endif

} // namespace

TEST_CASE("for_each goes through the rules, their alternatives and their symbols") {
    std::string text;
    hana::for_each(sums{}, [&]<class Rule>(Rule alternatives) {
        hana::for_each(alternatives, [&](auto body) {
            (text += name_v<typename Rule::head>) += ':';
            hana::for_each(body, [&](auto type) { (text += name_v<typename decltype(type)::type>) += ' '; });
        });
    });
    CHECK(text == "E:E plus T E:T T:id ");
}

TEST_CASE("a grammar of types prints with the types' names") {
    CHECK(std::string(text_v<ready_sums>) == "E -> T E'\nE' -> plus T E' | ε\nT -> id\n");
}

} // namespace unleft::test::types
