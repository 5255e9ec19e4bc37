#include <adapters/races.hpp>
#include <pegtl_parts.hpp>

#include <unleft/ext/pegtl.hpp>

#include <functional>

namespace adapters {
namespace {

using namespace pegtl_parts;

struct number : peg::seq<digits, spaces> {};
struct semicolon : sign<';'> {};

template <class Rule>
struct action : peg::nothing<Rule> {};
template <>
struct action<digits> : push_number {};

template <>
struct action<semicolon> {
    static void apply0(state& s) {
        const std::uint64_t value = s.pop();
        s.values.back() = mix(s.values.back(), value);
    }
};

template <class Operation>
struct combine {
    static void apply0(state& s) {
        const std::uint64_t right = s.pop();
        s.values.back() = Operation{}(s.values.back(), right);
    }
};

namespace rewritten {

struct expr;
struct factor : peg::sor<number, peg::seq<sign<'('>, expr, sign<')'>>> {};
struct product : peg::seq<sign<'*'>, factor> {};
struct term : peg::seq<factor, peg::star<product>> {};
struct sum : peg::seq<sign<'+'>, term> {};
struct difference : peg::seq<sign<'-'>, term> {};
struct expr : peg::seq<term, peg::star<peg::sor<sum, difference>>> {};

} // namespace rewritten

namespace written {

using unleft::rule, unleft::rules, unleft::seq;

struct expr {};
struct term {};
struct factor {};
struct sum {};
struct difference {};
struct product {};

using grammar = rules<rule<expr, seq<sum>, seq<difference>, seq<term>>, //
                      rule<sum, seq<expr, sign<'+'>, term>>,            //
                      rule<difference, seq<expr, sign<'-'>, term>>,     //
                      rule<term, seq<product>, seq<factor>>,            //
                      rule<product, seq<term, sign<'*'>, factor>>,      //
                      rule<factor, seq<number>, seq<sign<'('>, expr, sign<')'>>>>;

} // namespace written

// clang-format off
template <> struct action<rewritten::sum> : combine<std::plus<>> {};
template <> struct action<rewritten::difference> : combine<std::minus<>> {};
template <> struct action<rewritten::product> : combine<std::multiplies<>> {};
template <> struct action<written::sum> : combine<std::plus<>> {};
template <> struct action<written::difference> : combine<std::minus<>> {};
template <> struct action<written::product> : combine<std::multiplies<>> {};
// clang-format on

/// With PEGTL's default input, which counts lines.
template <class Expression>
bool run_list(std::string_view text, std::uint64_t& value) {
    peg::memory_input<> in(text.data(), text.size(), "");
    state s{.values = {0}};
    if (!peg::parse<peg::seq<peg::star<Expression, semicolon>, peg::eof>, action>(in, s)) return false;
    value = s.pop();
    return true;
}

} // namespace

bool pegtl_by_hand(std::string_view text, std::uint64_t& value) {
    return run_list<rewritten::expr>(text, value);
}

bool pegtl_by_unleft(std::string_view text, std::uint64_t& value) {
    return run_list<unleft::pegtl::rule_for<written::grammar>>(text, value);
}

} // namespace adapters
