#include <workloads.hpp>

#include <unleft/unleft.hpp>

namespace records {

struct statements : unleft::grammar<R"(
    file  -> file 'let' name = value ; | ε
    value -> path | string | number | 'nil' | [ list ]
    path  -> path . name | path ( list ) | name
    list  -> list , value | value
)"> {};

using std::string_view, std::uint64_t, unleft::on, unleft::token;

constexpr auto size_of = [](string_view text) { return text.size(); };
constexpr auto zero = [] { return uint64_t{0}; };
constexpr auto mixed = [](uint64_t left, uint64_t right) { return mix(left, right); };

constexpr auto parser = unleft::parser<statements, uint64_t>(
    token<"name">(unleft::identifier), token<"string">(unleft::quoted<'"', '\\'>),
    token<"number">(unleft::integer<uint64_t>),
    on<"file -> file let name = value ;">(
        [](uint64_t sum, string_view key, uint64_t content) { return mix(sum, mix(key.size(), content)); }),
    on<"file ->">(zero), on<"value -> nil">(zero), on<"value -> string">(size_of), on<"path -> name">(size_of),
    on<"path -> path . name">([](uint64_t sum, string_view name) { return mix(sum, name.size()); }),
    on<"path -> path ( list )">(mixed), on<"list -> list , value">(mixed));

bool by_unleft(std::string_view text, std::uint64_t& value) {
    const auto result = parser.parse(text);
    if (result) value = *result;
    return result.has_value();
}

} // namespace records
