#pragma once

#include <unleft/grammar/diagnostic.hpp>
#include <unleft/meta/constant.hpp>
#include <unleft/notation/common/report.hpp>
#include <unleft/support/fixed_string.hpp>

#include <cstddef>
#include <string_view>
#include <utility>

// Turns a diagnostic into one compile error.
//
// Before C++26 a `static_assert` takes only a literal. So each kind of error is a template whose message says the
// fix, and whose arguments, which the compiler prints, are the line and the names.
namespace unleft::detail {

template <int Number>
struct line;

template <class Line, fixed_string... Names>
inline constexpr bool is_fine = false;

template <fault Kind>
struct error_for;

// NOLINTBEGIN(*-macro-*): the message must be a literal, and the template must have the error's name
#define UNLEFT_DETAIL_ERROR(kind, message)                                                                             \
    template <class Line, fixed_string... Names>                                                                       \
    struct kind {                                                                                                      \
        static_assert(is_fine<Line, Names...>, "unleft: " message);                                                    \
    };                                                                                                                 \
    template <>                                                                                                        \
    struct error_for<fault::kind> {                                                                                    \
        template <class Line, fixed_string... Names>                                                                   \
        using type = kind<Line, Names...>;                                                                             \
    }
// NOLINTEND(*-macro-*)

UNLEFT_DETAIL_ERROR(not_text, "this line holds a control character or is not UTF-8. Give the grammar as UTF-8 text.");
UNLEFT_DETAIL_ERROR(
    text_too_long,
    "the text is longer than the number of bytes shown. Remove comments and code from it, or split the grammar.");
UNLEFT_DETAIL_ERROR(no_rules, "the grammar has no rule. Write at least one, such as `list -> list , item | item`.");
UNLEFT_DETAIL_ERROR(not_a_rule, "this line is not a rule. Begin a rule with a name and an arrow, as in `name -> a b | "
                                "c`; begin a further alternative with `|`, and a title with the sign for a comment.");
UNLEFT_DETAIL_ERROR(
    unexpected_text,
    "syntax error: the text shown cannot stand at this place. Correct or remove it, or quote it if it is a terminal.");
UNLEFT_DETAIL_ERROR(unclosed, "a quote, bracket or comment that opens on this line is never closed. Close it.");
UNLEFT_DETAIL_ERROR(
    bad_declaration,
    "this declaration is wrong. Write `%start rule`, `%token a b`, `%left + -` (also %right, %nonassoc) on lines of "
    "their own, naming each terminal once; `%prec t` ends an alternative, and t needs a precedence.");
UNLEFT_DETAIL_ERROR(undefined_name, "the first name shown is not defined; a second one is the nearest match. Correct "
                                    "it, give it a rule, or declare it as a token.");
UNLEFT_DETAIL_ERROR(two_readings, "the text shown can be read in two ways. Quote it if it is a terminal; otherwise "
                                  "give each rule and comment a line of its own, and write %empty for empty.");
UNLEFT_DETAIL_ERROR(looks_like_compact, "the word shown heads no rule, and looks like several symbols without spaces. "
                                        "Put spaces between them, use notation::compact, or quote it as one terminal.");
UNLEFT_DETAIL_ERROR(looks_like_ebnf,
                    "this line looks like EBNF. Use notation::ebnf, or quote the punctuation if it is a terminal.");
UNLEFT_DETAIL_ERROR(looks_like_yacc, "this line looks like yacc. Use notation::yacc (or notation::antlr), or write "
                                     "rules as `name -> a b | c` and comments with `#`.");
UNLEFT_DETAIL_ERROR(looks_like_antlr, "this text looks like an ANTLR file. Use notation::antlr.");
UNLEFT_DETAIL_ERROR(unsupported, "the construct shown is not context-free, or belongs to another dialect. Write it out "
                                 "as rules, or let a terminal stand for it.");
UNLEFT_DETAIL_ERROR(nested_too_deep,
                    "brackets are nested too deeply on this line. Give the inner part a rule of its own.");
UNLEFT_DETAIL_ERROR(rule_without_alternatives,
                    "the rule shown has no alternative. Give it one; an empty one is seq<>.");
UNLEFT_DETAIL_ERROR(same_type_names, "two different types in the grammar have the same full name. Rename one of them.");
UNLEFT_DETAIL_ERROR(no_base_case, "the rule shown is left-recursive and derives no sentence. Add a base case: an "
                                  "alternative that does not need the rule itself. (trim_t removes such rules.)");
UNLEFT_DETAIL_ERROR(empty_language, "the start symbol derives no sentence, so trimming would leave nothing. Give it an "
                                    "alternative that ends in terminals.");
UNLEFT_DETAIL_ERROR(bad_order,
                    "order<...> lists the name shown twice, or it heads no rule. List rules only, each once.");
UNLEFT_DETAIL_ERROR(textbook_leaves_recursion, "the textbook method leaves the rules shown left-recursive, because it "
                                               "does not see through empty rules and cycles. Use method::automatic.");
UNLEFT_DETAIL_ERROR(
    textbook_too_large,
    "the textbook method grows past the size limit when it substitutes into the rule shown. Use method::automatic.");
UNLEFT_DETAIL_ERROR(result_too_large, "the result would be past the size limit. Use method::automatic; if that is the "
                                      "one in use, let fewer rules begin with each other.");
UNLEFT_DETAIL_ERROR(too_much_work,
                    "one step on this grammar is more work than the compiler allows. Use method::automatic, split the "
                    "largest rule or group, or rewrite the grammar beforehand with the `unleft` command.");
UNLEFT_DETAIL_ERROR(left_recursive,
                    "the rules shown are left-recursive: each begins with the next, and the last with the first. Use "
                    "remove_left_recursion_t, or begin one of them with something else.");
UNLEFT_DETAIL_ERROR(ll1_conflict,
                    "the grammar is not LL(1). Shown are a rule, a token, and two alternatives that both apply on it. "
                    "Use remove_left_recursion_t and left_factor_t, or let the alternatives begin differently.");

#undef UNLEFT_DETAIL_ERROR

constexpr int count_names(const diagnostic& problem) {
    int count = 0;
    for (const char c : problem.names) count += c == '\n' ? 1 : 0;
    return count;
}

/// `Report::problem` is the diagnostic, and `Report::text` the text that it is about.
template <class Report, std::size_t Index>
struct name_in_error {
    static constexpr text_buffer text() {
        text_buffer name;
        std::size_t index = 0;
        for (const char c : Report::problem.names) {
            if (c != '\n' && index == Index) name << c;
            index += c == '\n' ? 1 : 0;
        }
        if (view(name) == "ε") name = filled_in("%empty", {}); // compilers garble all but ASCII
        return name;
    }
};

template <class Report, std::size_t... Index>
auto error_with_names(std::index_sequence<Index...>) ->
    typename error_for<Report::problem.kind>::template type<line<Report::problem.where.line>,
                                                            text_constant<name_in_error<Report, Index>>...>*;

template <class Report>
struct message_in_error {
    static constexpr text_buffer text() { return rendered(Report::problem, "grammar", Report::text); }
};

struct no_error {};

/// `type` is a class that cannot be instantiated if there is a problem.
template <class Report, fault Kind = Report::problem.kind>
struct error_of {
    using type = std::remove_pointer_t<decltype(error_with_names<Report>(
        std::make_index_sequence<static_cast<std::size_t>(count_names(Report::problem))>{}))>;
};

template <class Report>
struct error_of<Report, fault::no_fault> {
    using type = no_error;
};

#if __cplusplus > 202302L && __cpp_static_assert >= 202306L
template <fixed_string Message>
struct computed_error {
    static_assert(is_fine<void, Message>, Message.view());
};

template <class Report, fault Kind>
    requires(Kind != fault::no_fault && Kind != fault::too_much_work)
struct error_of<Report, Kind> {
    using type = computed_error<text_constant<message_in_error<Report>>>;
};
#endif

template <class Error>
no_error instantiate(typename Error::absent_member*);
template <class Error>
no_error instantiate(...);

/// An empty class, and the `static_assert` of `Error` if that fails. The failure stays inside an overload that is
/// dropped. Otherwise clang would hold the result invalid, and report every later use of the user's name for it.
template <class Error>
using checked = decltype(detail::instantiate<Error>(nullptr));

/// A metafunction fails by deriving from this.
template <class Report>
using fail_on = checked<typename error_of<Report>::type>;

/// A trait's value after an error. Both it and its negation are true, so the user's `static_assert` adds no error.
struct after_error {
    constexpr operator bool() const { return true; } // NOLINT(*-explicit-*)
    constexpr after_error operator!() const { return {}; }
};

} // namespace unleft::detail
