// A calculator in PEGTL whose two left-recursive rules are handed to unleft.
#include <unleft/ext/pegtl.hpp>

#include <functional>
#include <iostream>
#include <string>
#include <vector>

namespace peg = tao::pegtl;
using unleft::rule, unleft::rules, unleft::seq;

// The leaves are ordinary PEGTL rules.
struct number : peg::rep_min_max<1, 4, peg::digit> {};
template <char Sign>
struct sign : peg::pad<peg::one<Sign>, peg::blank> {};

// The heads only name rules.
struct expr {};
struct term {};
struct factor {};
struct difference {};
struct product {};

using arithmetic = rules<rule<expr, seq<difference>, seq<term>>,       //
                         rule<difference, seq<expr, sign<'-'>, term>>, //
                         rule<term, seq<product>, seq<factor>>,        //
                         rule<product, seq<term, sign<'*'>, factor>>,  //
                         rule<factor, seq<number>, seq<sign<'('>, expr, sign<')'>>>>;

struct line : peg::must<unleft::pegtl::rule_for<arithmetic>, peg::eof> {};

template <class Rule>
struct action : peg::nothing<Rule> {};

template <>
struct action<number> {
    static void apply(const auto& in, std::vector<long>& stack) { stack.push_back(std::stol(in.string())); }
};

template <class Operation>
struct combine {
    static void apply(const auto& in, std::vector<long>& stack) {
        const long right = stack.back();
        stack.pop_back();
        stack.back() = Operation{}(stack.back(), right);
        std::cout << in.string_view() << " = " << stack.back() << '\n';
    }
};

template <>
struct action<difference> : combine<std::minus<>> {};
template <>
struct action<product> : combine<std::multiplies<>> {};

int main() try {
    std::vector<long> stack;
#if TAO_PEGTL_VERSION_MAJOR >= 4
    peg::text_view_input in("10 - 3 - 2 * (4 - 3)");
#else
    peg::memory_input in("10 - 3 - 2 * (4 - 3)", "example");
#endif
    peg::parse<line, action>(in, stack);
    return stack == std::vector<long>{5} ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
