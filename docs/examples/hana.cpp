// Builds a grammar with Hana's algorithms, rewrites it with an option, and folds the result into a parser.
#include <unleft/rewriting.hpp>

#include <boost/hana/append.hpp>
#include <boost/hana/at.hpp>
#include <boost/hana/filter.hpp>
#include <boost/hana/flatten.hpp>
#include <boost/hana/fold_left.hpp>
#include <boost/hana/range.hpp>
#include <boost/hana/reverse_fold.hpp>
#include <boost/hana/transform.hpp>

#include <cstdio>
#include <optional>
#include <string_view>

namespace {

namespace hana = boost::hana;

template <std::size_t Number>
struct level;
template <char Sign>
struct sign;
struct letter;

// 1. Build: for each sign, from the loosest, `level<n> -> level<n> sign level<n + 1> | level<n + 1>`.

constexpr auto signs = hana::tuple_t<sign<'|'>, sign<'&'>, sign<'='>>;
constexpr auto count = hana::length(signs);

constexpr auto productions_of_level = [](auto number) {
    constexpr auto self = hana::type_c<level<decltype(number)::value>>;
    constexpr auto next = hana::type_c<level<decltype(number)::value + 1>>;
    return hana::make_tuple(hana::make_pair(self, hana::make_tuple(self, signs[number], next)),
                            hana::make_pair(self, hana::make_tuple(next)));
};

constexpr auto numbers = hana::to_tuple(hana::make_range(hana::size_c<0>, count));
constexpr auto written = hana::append(hana::flatten(hana::transform(numbers, productions_of_level)),
                                      hana::make_pair(hana::type_c<level<count>>, hana::tuple_t<letter>));

// 2. Rewrite, into a grammar with no empty alternative.

constexpr auto ready = unleft::remove_left_recursion(written, unleft::no_empty_tails);

static_assert(unleft::is_left_recursive(written) && !unleft::is_left_recursive(ready));
static_assert(!unleft::is_nullable(ready, hana::type_c<unleft::prime<level<0>>>));

// 3. Fold: a parser takes a text, and gives what is left of it after a match.

using rest = std::optional<std::string_view>;

template <class Rule>
rest parse(hana::basic_type<Rule> rule, std::string_view text);

template <char Sign>
rest parse(hana::basic_type<sign<Sign>> /*terminal*/, std::string_view text) {
    return text.starts_with(Sign) ? rest(text.substr(1)) : std::nullopt;
}

rest parse(hana::basic_type<letter> /*terminal*/, std::string_view text) {
    return !text.empty() && text[0] >= 'a' && text[0] <= 'z' ? rest(text.substr(1)) : std::nullopt;
}

// NOLINTBEGIN(misc-no-recursion): recursive descent

/// `no_empty_tails` gives `A -> β | β A'`, so the alternatives are tried from the last, which is the longer.
template <class Rule>
rest parse(hana::basic_type<Rule> /*rule*/, std::string_view text) {
    const auto alternatives = hana::filter(ready, [](auto p) { return hana::first(p) == hana::type_c<Rule>; });
    const auto then = [](rest left, auto symbol) -> rest { return left ? parse(symbol, *left) : left; };
    return hana::reverse_fold(alternatives, rest(), [&](rest found, auto production) -> rest {
        return found ? found : hana::fold_left(hana::second(production), rest(text), then);
    });
}

// NOLINTEND(misc-no-recursion)

bool accepts(std::string_view text) {
    return parse(hana::type_c<level<0>>, text) == rest("");
}

} // namespace

int main() {
    for (const char* const text : {"a=b&c|d|e", "a&|b"})
        std::printf("%s: %s\n", text, accepts(text) ? "accepted" : "refused");
    return accepts("a=b&c|d|e") && !accepts("a&|b") ? 0 : 1;
}
