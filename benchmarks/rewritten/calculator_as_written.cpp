#include <rewritten/parts.hpp>

#include <unleft/ext/pegtl_rules.hpp>

namespace rewritten {
namespace calculator_as_written_rules {

struct expr;
struct term;
struct factor : peg::sor<number, peg::seq<sign<'('>, expr, sign<')'>>> {};
struct product : peg::seq<term, sign<'*'>, factor> {};
struct term : peg::sor<product, factor> {};
struct sum : peg::seq<expr, sign<'+'>, term> {};
struct difference : peg::seq<expr, sign<'-'>, term> {};
struct expr : peg::sor<sum, difference, term> {};

} // namespace calculator_as_written_rules

// clang-format off
template <> struct action<calculator_as_written_rules::sum> : combine<std::plus<>> {};
template <> struct action<calculator_as_written_rules::difference> : combine<std::minus<>> {};
template <> struct action<calculator_as_written_rules::product> : combine<std::multiplies<>> {};
// clang-format on

bool calculator_as_written(std::string_view text, std::uint64_t& value) {
    return run_list<unleft::pegtl::rewritten<calculator_as_written_rules::expr>>(text, value);
}

} // namespace rewritten
