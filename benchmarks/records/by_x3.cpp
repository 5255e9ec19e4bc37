#include <x3_parts.hpp>

namespace records {
namespace rules {

using namespace x3_parts;

constexpr x3::rule<struct file_id, std::uint64_t> file{"file"};
constexpr x3::rule<struct statement_id, std::uint64_t> statement{"statement"};
constexpr x3::rule<struct value_id, std::uint64_t> value{"value"};
constexpr x3::rule<struct list_id, std::uint64_t> list{"list"};
constexpr x3::rule<struct name_id, std::uint64_t> name{"name"};

constexpr auto zero = [](auto& c) { _val(c) = 0; };
constexpr auto size_of = [](auto& c) { _val(c) = _attr(c).size(); };
constexpr auto mixed = [](auto& c) { _val(c) = mix(_val(c), _attr(c)); };

const auto letter = x3::char_('a', 'z') | x3::char_('A', 'Z') | x3::char_('_');
const auto word_character = letter | x3::char_('0', '9');
const auto let = x3::lexeme["let" >> !word_character];
const auto nil = x3::lexeme["nil" >> !word_character];
const auto string = x3::lexeme['"' >> x3::raw[*(~x3::char_("\"\\") | ('\\' >> x3::char_))][size_of] >> '"'];

static auto bracketed(char open, char close, const auto& inside) {
    return x3::lit(open)[x3_parts::go_in] >> inside >> x3::lit(close)[x3_parts::go_out];
}

const auto file_def = x3::eps[zero] >> *statement[mixed];
const auto statement_def = let >> name[assign] >> '=' >> value[mixed] >> ';';
const auto value_def = string | x3::uint64[assign] | bracketed('[', ']', list[assign]) | nil[zero] |
                       (name[assign] >> *(('.' >> name[mixed]) | bracketed('(', ')', list[mixed])));
const auto list_def = value[assign] >> *(',' >> value[mixed]);
const auto name_def = !(let | nil) >> x3::raw[x3::lexeme[letter >> *word_character]][size_of];

BOOST_SPIRIT_DEFINE(file, statement, value, list, name) // NOLINT

} // namespace rules

bool by_x3(std::string_view text, std::uint64_t& value) {
    return x3_parts::run(rules::file, text, value);
}

} // namespace records
