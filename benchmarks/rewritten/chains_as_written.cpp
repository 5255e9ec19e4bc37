#include <rewritten/parts.hpp>

#include <unleft/ext/pegtl_rules.hpp>

namespace rewritten {
namespace chains_as_written_rules {

struct expr;
struct further : peg::seq<sign<','>, expr> {};
struct call : peg::seq<expr, sign<'('>, expr, peg::star<further>, sign<')'>> {};
struct field : peg::seq<expr, sign<'.'>, name> {};
struct subscript : peg::seq<expr, sign<'['>, expr, sign<']'>> {};
struct expr : peg::sor<call, field, subscript, name> {};

} // namespace chains_as_written_rules

// clang-format off
template <> struct action<chains_as_written_rules::call> : combine<mix<3>> {};
template <> struct action<chains_as_written_rules::field> : combine<mix<5>> {};
template <> struct action<chains_as_written_rules::subscript> : combine<mix<7>> {};
template <> struct action<chains_as_written_rules::further> : combine<mix<11>> {};
// clang-format on

bool chains_as_written(std::string_view text, std::uint64_t& value) {
    return run_list<unleft::pegtl::rewritten<chains_as_written_rules::expr>>(text, value);
}

} // namespace rewritten
