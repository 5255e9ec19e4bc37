#include <rewritten/parts.hpp>

namespace rewritten {
namespace chains_by_hand_rules {

struct expr;
struct further : peg::seq<sign<','>, expr> {};
struct call : peg::seq<sign<'('>, expr, peg::star<further>, sign<')'>> {};
struct field : peg::seq<sign<'.'>, name> {};
struct subscript : peg::seq<sign<'['>, expr, sign<']'>> {};
struct expr : peg::seq<name, peg::star<peg::sor<call, field, subscript>>> {};

} // namespace chains_by_hand_rules

// clang-format off
template <> struct action<chains_by_hand_rules::call> : combine<mix<3>> {};
template <> struct action<chains_by_hand_rules::field> : combine<mix<5>> {};
template <> struct action<chains_by_hand_rules::subscript> : combine<mix<7>> {};
template <> struct action<chains_by_hand_rules::further> : combine<mix<11>> {};
// clang-format on

bool chains_by_hand(std::string_view text, std::uint64_t& value) {
    return run_list<chains_by_hand_rules::expr>(text, value);
}

} // namespace rewritten
