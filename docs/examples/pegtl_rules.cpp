// A calculator in plain PEGTL, left-recursive as a specification would have it.

#include <unleft/ext/pegtl_rules.hpp>

#include <functional>
#include <string>
#include <vector>

namespace {

namespace peg = tao::pegtl;

struct expr;
struct term;
struct number : peg::plus<peg::digit> {};
struct factor : peg::sor<number, peg::seq<peg::one<'('>, expr, peg::one<')'>>> {};
struct product : peg::seq<term, peg::one<'*'>, factor> {};
struct term : peg::sor<product, factor> {};
struct difference : peg::seq<expr, peg::one<'-'>, term> {};
struct expr : peg::sor<difference, term> {};

struct line : peg::seq<unleft::pegtl::rewritten<expr>, peg::eof> {};

static_assert(unleft::assert_no_left_recursion<unleft::pegtl::grammar_of<line>>());

template <class Rule>
struct action : peg::nothing<Rule> {};

template <>
struct action<number> {
    static void apply(const auto& in, std::vector<int>& values) { values.push_back(std::stoi(in.string())); }
};

template <class Operation>
struct combine {
    static void apply0(std::vector<int>& values) {
        const int right = values.back();
        values.pop_back();
        values.back() = Operation{}(values.back(), right);
    }
};

template <>
struct action<product> : combine<std::multiplies<>> {};
template <>
struct action<difference> : combine<std::minus<>> {};

} // namespace

int main() {
    std::vector<int> values;
    const bool has_matched = peg::parse<line, action>(peg::memory_input("20-2*(4-1)-5", "text"), values);
    return has_matched && values == std::vector{9} ? 0 : 1;
}
