// Each parse would be compiled a second time for tracing.
#define BOOST_PARSER_DISABLE_TRACE

#include <adapters/races.hpp>

#include <unleft/ext/boost_parser.hpp>

#include <functional>

namespace adapters {
namespace boost_rules {

namespace bp = boost::parser;

constexpr bp::rule<struct expr_id, std::uint64_t> expr = "expr";
constexpr bp::rule<struct term_id, std::uint64_t> term = "term";
constexpr bp::rule<struct factor_id, std::uint64_t> factor = "factor";

constexpr auto assign = [](auto& c) { _val(c) = _attr(c); };
constexpr auto add = [](auto& c) { _val(c) += _attr(c); };
constexpr auto subtract = [](auto& c) { _val(c) -= _attr(c); };
constexpr auto multiply = [](auto& c) { _val(c) *= _attr(c); };

constexpr auto expr_def = term[assign] >> *(('+' >> term[add]) | ('-' >> term[subtract]));
constexpr auto term_def = factor[assign] >> *('*' >> factor[multiply]);
constexpr auto factor_def = bp::ulong_ | ('(' >> expr >> ')');

BOOST_PARSER_DEFINE_RULES(expr, term, factor) // NOLINT

} // namespace boost_rules

namespace {

namespace bp = boost::parser;

struct calculator : unleft::grammar<R"(
    E -> E + T | E - T | T
    T -> T * F | F
    F -> number | ( E )
)"> {};

constexpr auto as_written = unleft::boost_parser::parser<calculator, std::uint64_t>(
    unleft::token<"number">(bp::ulong_), unleft::on<"E -> E + T">(std::plus{}), unleft::on<"E -> E - T">(std::minus{}),
    unleft::on<"T -> T * F">(std::multiplies{}));

bool run_list(const auto& expression, std::string_view text, std::uint64_t& value) {
    value = 0;
    const auto note = [&](auto& c) { value = mix(value, _attr(c)); };
    const char* first = text.data();
    return bp::prefix_parse(first, text.data() + text.size(), *(expression[note] >> ';') >> bp::eoi, bp::ws);
}

} // namespace

bool boost_parser_by_hand(std::string_view text, std::uint64_t& value) {
    return run_list(boost_rules::expr, text, value);
}

bool boost_parser_by_unleft(std::string_view text, std::uint64_t& value) {
    return run_list(as_written, text, value);
}

} // namespace adapters
