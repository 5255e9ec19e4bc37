#include <rewritten/parts.hpp>

namespace rewritten {
namespace calculator_by_hand_rules {

struct expr;
struct factor : peg::sor<number, peg::seq<sign<'('>, expr, sign<')'>>> {};
struct product : peg::seq<sign<'*'>, factor> {};
struct term : peg::seq<factor, peg::star<product>> {};
struct sum : peg::seq<sign<'+'>, term> {};
struct difference : peg::seq<sign<'-'>, term> {};
struct expr : peg::seq<term, peg::star<peg::sor<sum, difference>>> {};

} // namespace calculator_by_hand_rules

// clang-format off
template <> struct action<calculator_by_hand_rules::sum> : combine<std::plus<>> {};
template <> struct action<calculator_by_hand_rules::difference> : combine<std::minus<>> {};
template <> struct action<calculator_by_hand_rules::product> : combine<std::multiplies<>> {};
// clang-format on

bool calculator_by_hand(std::string_view text, std::uint64_t& value) {
    return run_list<calculator_by_hand_rules::expr>(text, value);
}

} // namespace rewritten
