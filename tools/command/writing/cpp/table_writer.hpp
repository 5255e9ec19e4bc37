#pragma once

#include <command/writing/cpp/cpp_literal.hpp>

#include <unleft/meta/symbols.hpp>
#include <unleft/parse/precompiled.hpp>

#include <cstddef>
#include <map>
#include <string>
#include <type_traits>
#include <utility>

// Writes the result of a job as C++ arrays, which parse/precompiled.hpp turns back into it.
namespace unleft::command {

// Boost.PFR does what follows, but came only with Boost 1.75.

struct any_field {
    template <class T>
    operator T() const; // NOLINT(*-explicit-*)
};

/// A base class counts as one.
template <class Aggregate, class... Fields>
constexpr int count_fields() {
    if constexpr (requires { Aggregate{Fields{}..., any_field{}}; })
        return count_fields<Aggregate, Fields..., any_field>();
    else
        return sizeof...(Fields);
}

template <class Aggregate>
void visit_fields(const Aggregate& whole, const auto& visit) {
    constexpr int count = count_fields<Aggregate>();
    // clang-format off
    if constexpr (count == 2) { const auto& [a, b] = whole; visit(a, b); }
    else if constexpr (count == 3) { const auto& [a, b, c] = whole; visit(a, b, c); }
    else if constexpr (count == 4) { const auto& [a, b, c, d] = whole; visit(a, b, c, d); }
    else if constexpr (count == 5) { const auto& [a, b, c, d, e] = whole; visit(a, b, c, d, e); }
    else if constexpr (count == 6) { const auto& [a, b, c, d, e, f] = whole; visit(a, b, c, d, e, f); }
    else if constexpr (count == 7) { const auto& [a, b, c, d, e, f, g] = whole; visit(a, b, c, d, e, f, g); }
    else { const auto& [a, b, c, d, e, f, g, h, i, j, k] = whole; visit(a, b, c, d, e, f, g, h, i, j, k); }
    // clang-format on
}

static_assert(count_fields<detail::flat_grammar>() == 26 && count_fields<detail::diagnostic>() == 5 &&
                  count_fields<detail::program>() == 18 && count_fields<detail::rule_table>() == 9 &&
                  count_fields<detail::token_program>() == 12,
              "Add the new field to `stored`, or to `each_number` in parse/precompiled.hpp, and count it here.");

/// The members of a struct: for each result, its arrays and a function that gives it.
class table_writer {
public:
    template <class Result>
    void add(const std::string& function, Result result) {
        std::string numbers;
        elements_by_type elements;
        const auto collect = [&](const auto& all) {
            numbers += std::to_string(all.size) + ',';
            append(all, elements);
        };
        detail::each_buffer<decltype(collect)>{collect}(result);
        result.each_number(
            [&](const auto&... fields) { ((numbers += std::to_string(static_cast<int>(fields)) + ','), ...); });
        const std::string type = full_name<Result>();
        std::string arrays;
        [&]<class... Element>(detail::element_types<Element...> /*types*/) {
            int index = 0;
            ((arrays += ", " + add_array<Element>(function, type, index++, elements)), ...);
        }(detail::elements_in<Result>{});
        members_ += "static constexpr auto " + function + "() {\nreturn ::unleft::detail::restored_from<" + type +
                    ">({" + numbers + '}' + arrays + ");\n}\n";
    }

    std::string text() const { return aliases_ + members_; }

private:
    /// g++ leaves this namespace out of a name, and clang does not.
    template <class T>
    static std::string full_name() {
        return "::unleft::detail::" + std::string(detail::unqualified(detail::name_by_compiler<T>()));
    }

    using elements_by_type = std::map<std::string_view, std::string>;

    template <class Element>
    void append(const detail::buffer<Element>& all, elements_by_type& elements) {
        constexpr int per_line = 16;
        std::string& out = elements[detail::name_by_compiler<Element>()];
        for (int index = 0; index != all.size; ++index) {
            if constexpr (std::is_same_v<Element, char>)
                out += all[index];
            else
                out += literal(all[index]) + (index % per_line == 0 ? ",\n" : ",");
        }
    }

    /// An array cannot be empty, so each has one element more.
    template <class Element>
    std::string add_array(const std::string& function, const std::string& type, int index, elements_by_type& all) {
        const std::string name = function + std::to_string(index);
        const std::string& elements = all[detail::name_by_compiler<Element>()];
        members_ += "static constexpr ::unleft::detail::element_in<" + type + ", " + std::to_string(index) + "> " +
                    name + "[] =\n" + (std::is_same_v<Element, char> ? cpp_literal(elements) : '{' + elements + "{}}") +
                    ";\n";
        return name;
    }

    template <class T>
    std::string literal(const T& value) {
        if constexpr (std::is_enum_v<T>) {
            return alias_for(full_name<T>()) + '{' + std::to_string(static_cast<int>(value)) + '}';
        } else if constexpr (std::is_same_v<T, detail::set_word>) {
            return std::to_string(value) + (value == 0 ? "" : "U");
        } else if constexpr (std::is_integral_v<T>) {
            return std::to_string(value);
        } else {
            std::string fields;
            visit_fields(value, [&](const auto&... field) { ((fields += ',' + literal(field)), ...); });
            return '{' + fields.substr(1) + '}';
        }
    }

    const std::string& alias_for(const std::string& type) {
        const auto [entry, is_new] = alias_of_.try_emplace(type, 'e' + std::to_string(alias_of_.size()));
        if (is_new) aliases_ += "using " + entry->second + " = " + type + ";\n";
        return entry->second;
    }

    std::map<std::string, std::string> alias_of_;
    std::string aliases_;
    std::string members_;
};

} // namespace unleft::command
