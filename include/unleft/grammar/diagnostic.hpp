#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/stored_types.hpp>
#include <unleft/support/text.hpp>

#include <initializer_list>
#include <string_view>

namespace unleft::detail {

/// What went wrong. meta/compile_errors.hpp has one template for each.
enum class fault : unsigned char {
    no_fault,
    // Reading
    not_text,
    text_too_long,
    no_rules,
    not_a_rule,
    unexpected_text,
    unclosed,
    bad_declaration,
    undefined_name,
    two_readings,
    looks_like_compact,
    looks_like_ebnf,
    looks_like_yacc,
    looks_like_antlr,
    unsupported,
    nested_too_deep,
    rule_without_alternatives,
    same_type_names,
    // Token rules
    bad_pattern,
    empty_pattern,
    patterns_too_large,
    // Rewriting
    no_base_case,
    empty_language,
    bad_order,
    textbook_leaves_recursion,
    textbook_too_large,
    result_too_large,
    too_much_work,
    failed_evaluation,
    // Checks
    left_recursive,
    ll1_conflict,
    not_predictive,
    too_many_sentences,
};

/// A place in a grammar's text. In a grammar of types, `line` counts rules and there is no offset.
struct place {
    int offset;
    int line;
};

inline constexpr place nowhere{.offset = none, .line = 0};

/// An error as a value: where, what, and what to do.
struct diagnostic {
    fault kind = fault::no_fault;
    place where = nowhere;
    text_buffer message;
    text_buffer fix;
    text_buffer names; // each ends in a line break; they become the template arguments of a compile error

    constexpr explicit operator bool() const { return kind != fault::no_fault; }

    /// Keeps the first error only. `{0}`, `{1}`, … in the two texts stand for the names.
    constexpr void report(fault what, place at, std::string_view problem, std::string_view remedy,
                          std::initializer_list<std::string_view> mentioned = {}) {
        if (*this) return;
        kind = what;
        where = at;
        message = filled_in(problem, mentioned);
        fix = filled_in(remedy, mentioned);
        for (const std::string_view name : mentioned) mention(name);
    }

    constexpr void mention(std::string_view name) {
        for (const char c : name) names << (c == '\n' ? ' ' : c);
        names << '\n';
    }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(message);
        visit(fix);
        visit(names);
    }
};

/// Remarks that do not stop the work.
class warning_list {
    struct warning {
        place where;
        int text_begin;
        int text_end;
    };

public:
    constexpr void add(place where, std::string_view message, std::initializer_list<std::string_view> names = {}) {
        const int begin = text_.size;
        text_ << view(filled_in(message, names));
        warnings_.push({where, begin, text_.size});
    }

    constexpr int size() const { return warnings_.size; }
    constexpr place where(int index) const { return warnings_[index].where; }
    constexpr std::string_view message(int index) const {
        return part(view(text_), warnings_[index].text_begin, warnings_[index].text_end);
    }

    constexpr text_buffer as_lines() const {
        text_buffer out;
        for (int index = 0; index != size(); ++index)
            out << "line " << where(index).line << ": " << message(index) << '\n';
        return out;
    }

    using stored = stores<warning>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(warnings_);
        visit(text_);
    }

private:
    buffer<warning> warnings_;
    text_buffer text_;
};

} // namespace unleft::detail
