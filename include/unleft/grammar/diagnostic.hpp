#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/name_table.hpp>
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
    // Losses, which `lossy` turns into warnings
    ignored_code,
    no_precedence,
    lost_precedence,
    lost_sentence,
    wrong_grouping,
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

    constexpr auto stored(auto& keep) { return keep(message, fix, names); }
};

/// Remarks that do not stop the work. A *loss* is one that stands for a wrong result: whoever would deliver that
/// result refuses with `first_loss`, unless the user has asked for `lossy`.
class warning_list {
    struct warning {
        place where;
        int text_begin;
        int text_end;
        bool is_loss;
    };

public:
    diagnostic first_loss;

    constexpr void add(place where, std::string_view message, std::initializer_list<std::string_view> names = {}) {
        const int begin = text_.size;
        text_ << view(filled_in(message, names));
        warnings_.push({where, begin, text_.size, false});
    }

    constexpr void add_loss(fault what, place where, std::string_view problem, std::string_view remedy,
                            std::initializer_list<std::string_view> names = {}) {
        first_loss.report(what, where, problem, remedy, names);
        add(where, "{0}; {1}", {view(filled_in(problem, names)), view(filled_in(remedy, names))});
        warnings_.back().is_loss = true;
    }

    constexpr void append(const warning_list& others) {
        if (!first_loss) first_loss = others.first_loss;
        for (int index = 0; index != others.size(); ++index) copy(others, index);
    }

    constexpr warning_list losses() const {
        warning_list kept;
        kept.first_loss = first_loss;
        for (int index = 0; index != size(); ++index)
            if (warnings_[index].is_loss) kept.copy(*this, index);
        return kept;
    }

    /// Those from `first` on, each once. A rewrite copies alternatives, and their warnings with them.
    constexpr warning_list distinct(int first = 0) const {
        warning_list kept;
        name_table seen;
        for (int index = first; index != size(); ++index) {
            text_buffer key;
            key << where(index).line << ':' << where(index).offset + 1 << ':' << message(index);
            if (seen.intern(view(key)) == kept.size()) kept.copy(*this, index);
        }
        return kept;
    }

    constexpr int size() const { return warnings_.size; }
    constexpr place where(int index) const { return warnings_[index].where; }
    constexpr std::string_view message(int index) const {
        return part(view(text_), warnings_[index].text_begin, warnings_[index].text_end);
    }

    constexpr text_buffer as_lines() const {
        const warning_list all = distinct();
        text_buffer out;
        for (int index = 0; index != all.size(); ++index)
            out << "line " << all.where(index).line << ": " << all.message(index) << '\n';
        return out;
    }

    constexpr auto stored(auto& keep) { return keep(first_loss, warnings_, text_); }

private:
    constexpr void copy(const warning_list& from, int index) {
        const int begin = text_.size;
        text_ << from.message(index);
        warnings_.push({from.where(index), begin, text_.size, from.warnings_[index].is_loss});
    }

    buffer<warning> warnings_;
    text_buffer text_;
};

} // namespace unleft::detail
