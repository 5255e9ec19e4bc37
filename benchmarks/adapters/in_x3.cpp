#include <adapters/races.hpp>
#include <x3_parts.hpp>

#include <unleft/ext/x3.hpp>

#include <functional>

namespace adapters {
namespace rules {

using namespace x3_parts;

constexpr x3::rule<struct expr_id, std::uint64_t> expr{"expr"};
constexpr x3::rule<struct term_id, std::uint64_t> term{"term"};
constexpr x3::rule<struct factor_id, std::uint64_t> factor{"factor"};

constexpr auto add = [](auto& c) { _val(c) += _attr(c); };
constexpr auto subtract = [](auto& c) { _val(c) -= _attr(c); };
constexpr auto multiply = [](auto& c) { _val(c) *= _attr(c); };

const auto expr_def = term[assign] >> *(('+' >> term[add]) | ('-' >> term[subtract]));
const auto term_def = factor[assign] >> *('*' >> factor[multiply]);
const auto factor_def = x3::uint64 | ('(' >> expr >> ')');

BOOST_SPIRIT_DEFINE(expr, term, factor) // NOLINT

} // namespace rules

namespace {

using namespace x3_parts;
using unleft::on, unleft::token;

struct arithmetic : unleft::grammar<R"(
    E -> E + T | E - T | T
    T -> T * F | F
    F -> number | ( E )
)"> {};

const auto as_written =
    unleft::x3::parser<arithmetic, std::uint64_t>(token<"number">(x3::uint64), on<"E -> E + T">(std::plus{}),
                                                  on<"E -> E - T">(std::minus{}), on<"T -> T * F">(std::multiplies{}));

bool run_list(const auto& expression, std::string_view text, std::uint64_t& value) {
    value = 0;
    const auto note = [&](auto& c) { value = mix(value, _attr(c)); };
    const char* first = text.data();
    return x3::phrase_parse(first, text.data() + text.size(), *(expression[note] >> ';') >> x3::eoi, space);
}

} // namespace

bool x3_by_hand(std::string_view text, std::uint64_t& value) {
    return run_list(rules::expr, text, value);
}

bool x3_by_unleft(std::string_view text, std::uint64_t& value) {
    return run_list(as_written, text, value);
}

} // namespace adapters
