#include <x3_parts.hpp>

namespace calculator {
namespace rules {

using namespace x3_parts;

constexpr x3::rule<struct sum_id, std::uint64_t> sum{"sum"};
constexpr x3::rule<struct product_id, std::uint64_t> product{"product"};
constexpr x3::rule<struct factor_id, std::uint64_t> factor{"factor"};

constexpr auto add = [](auto& c) { _val(c) += _attr(c); };
constexpr auto subtract = [](auto& c) { _val(c) -= _attr(c); };
constexpr auto multiply = [](auto& c) { _val(c) *= _attr(c); };

const auto sum_def = product[assign] >> *(('+' >> product[add]) | ('-' >> product[subtract]));
const auto product_def = factor[assign] >> *('*' >> factor[multiply]);
const auto factor_def =
    x3::uint64[assign] | (x3::lit('(')[x3_parts::go_in] >> sum[assign] >> x3::lit(')')[x3_parts::go_out]);

BOOST_SPIRIT_DEFINE(sum, product, factor) // NOLINT

} // namespace rules

bool by_x3(std::string_view text, std::uint64_t& value) {
    return x3_parts::run(rules::sum, text, value);
}

} // namespace calculator
