#include <unleft/ext/boost_parser.hpp>

namespace unleft::test {

struct numbers : grammar<"list -> list number | number"> {};

#ifdef FAIL_TOKEN_WITHOUT_A_PARSER
// expect: needs a parser of Boost.Parser
constexpr auto list = '[' >> boost_parser::parser<numbers>(token<"number">(integer<int>));
#elif !defined(UNLEFT_ONE_CASE)
constexpr auto list = boost_parser::parser<numbers>(token<"number">(boost::parser::int_));
static_assert(list.warnings().empty());
#endif

#ifdef FAIL_OWN_SKIPPER
// expect: pass a skipper to boost::parser::parse
constexpr auto spaced = boost_parser::parser<numbers>(bare_keywords, skip(space));
#elif !defined(UNLEFT_ONE_CASE)
constexpr auto spaced = boost_parser::parser<numbers>(bare_keywords);
static_assert(spaced.warnings().empty());
#endif

} // namespace unleft::test
