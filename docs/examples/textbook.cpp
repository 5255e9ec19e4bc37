// Algorithm 4.19 of the Dragon Book on Hana's own tuples and algorithms, for reading. The checks at the end hold
// `method::textbook` equal to it. The library runs the algorithm on flat arrays, in rewrite/textbook.hpp, because that
// compiles far faster on a large grammar.
#include <unleft/rewriting.hpp>

#include <boost/hana/append.hpp>
#include <boost/hana/chain.hpp>
#include <boost/hana/concat.hpp>
#include <boost/hana/drop_front.hpp>
#include <boost/hana/equal.hpp>
#include <boost/hana/flatten.hpp>
#include <boost/hana/fold_left.hpp>
#include <boost/hana/front.hpp>
#include <boost/hana/is_empty.hpp>
#include <boost/hana/not_equal.hpp>
#include <boost/hana/partition.hpp>
#include <boost/hana/take_front.hpp>
#include <boost/hana/transform.hpp>

namespace {

namespace hana = boost::hana;

// A symbol is a `hana::type`, and a body is a tuple of symbols. A rule is a pair of its head and a tuple of bodies.
// Every result depends on types alone, so a condition is a type too, and `if constexpr` can ask it.

constexpr auto epsilon = hana::make_tuple();

constexpr auto begins_with(auto body, auto symbol) {
    return hana::take_front_c<1>(body) == hana::make_tuple(symbol);
}

/// Replaces each Ai → Aj γ by Ai → δ1 γ | … | δk γ, where Aj → δ1 | … | δk.
constexpr auto substitute(auto bodies, auto rule_j) {
    // `chain` turns each body into a tuple of bodies, and joins those tuples.
    return hana::chain(bodies, [=](auto body) {
        if constexpr (decltype(begins_with(body, hana::first(rule_j)))::value)
            return hana::transform(hana::second(rule_j),
                                   [=](auto delta) { return hana::concat(delta, hana::drop_front(body)); });
        else
            return hana::make_tuple(body);
    });
}

/// A → Aα | β  becomes  A → βA',  A' → αA' | ε. Returns a tuple of the rules: A, and A' if it is needed.
constexpr auto remove_direct_recursion(auto a, auto bodies) {
    const auto parts = hana::partition(bodies, [=](auto body) { return begins_with(body, a); });
    const auto alphas = hana::transform(hana::first(parts), hana::drop_front);
    const auto betas = hana::second(parts);
    if constexpr (decltype(hana::is_empty(alphas))::value) {
        return hana::make_tuple(hana::make_pair(a, betas));
    } else {
        const auto tail = hana::type_c<unleft::prime<typename decltype(a)::type>>;
        const auto then_tail = [=](auto body) { return hana::append(body, tail); };
        return hana::make_tuple(hana::make_pair(a, hana::transform(betas, then_tail)),
                                hana::make_pair(tail, hana::append(hana::transform(alphas, then_tail), epsilon)));
    }
}

/// The book's two loops are two folds. For each i, `done` holds the new rules of A1, …, Ai−1, a tuple for each.
constexpr auto remove_left_recursion(auto rules) {
    return hana::flatten(hana::fold_left(rules, hana::make_tuple(), [](auto done, auto rule_i) {
        const auto earlier = hana::transform(done, hana::front); // the book does not substitute a tail
        const auto bodies = hana::fold_left(earlier, hana::second(rule_i),
                                            [](auto so_far, auto rule_j) { return substitute(so_far, rule_j); });
        return hana::append(done, remove_direct_recursion(hana::first(rule_i), bodies));
    }));
}

// The checks

/// The library takes one pair of a head and a body for each alternative.
constexpr auto productions_of(auto rules) {
    return hana::chain(rules, [](auto rule) {
        return hana::transform(hana::second(rule), [=](auto body) { return hana::make_pair(hana::first(rule), body); });
    });
}

constexpr bool library_agrees(auto rules) {
    const auto written = productions_of(rules);
    const auto by_library = unleft::remove_left_recursion(written, unleft::method_c<unleft::method::textbook>);
    return by_library == productions_of(remove_left_recursion(rules)) && by_library != written;
}

template <class Head>
constexpr auto rule(auto... bodies) {
    return hana::make_pair(hana::type_c<Head>, hana::make_tuple(bodies...));
}

using hana::tuple_t;

// A type that heads no rule is a terminal.
struct S;
struct A;
struct B;
struct a;
struct b;
struct c;
struct d;

// Direct recursion: S → S a | S b | c | d.
static_assert(library_agrees(hana::make_tuple(rule<S>(tuple_t<S, a>, tuple_t<S, b>, tuple_t<c>, tuple_t<d>))));

// Indirect recursion, as in the book: S → A a | b,  A → A c | S d | ε.
static_assert(library_agrees(hana::make_tuple(rule<S>(tuple_t<A, a>, tuple_t<b>), //
                                              rule<A>(tuple_t<A, c>, tuple_t<S, d>, epsilon))));

// Substituting S in B brings A to the left edge, and A has a tail by then.
static_assert(library_agrees(hana::make_tuple(rule<S>(tuple_t<A, a>, tuple_t<b>),    //
                                              rule<A>(tuple_t<A, c>, tuple_t<B, b>), //
                                              rule<B>(tuple_t<S, d>, tuple_t<c>, tuple_t<A, d>))));

} // namespace

int main() {}
