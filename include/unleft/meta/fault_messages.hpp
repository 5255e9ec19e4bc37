#pragma once

#include <unleft/grammar/diagnostic.hpp>

// The compile error for each fault of a grammar.
//
// Before C++26 a `static_assert` takes only a literal. So each kind of error is a template whose message says the
// fix, and whose arguments, which the compiler prints, are the line and the names.
namespace unleft::detail {

template <int Number>
struct line;

template <class Line, auto... Names>
inline constexpr bool is_fine = false;

template <fault Kind>
struct error_for;

// Ties a template to the fault of the same name. The templates are written out, or clang would quote each message
// twice. NOLINTBEGIN(*-macro-*)
#define UNLEFT_DETAIL_ERROR_FOR(kind)                                                                                  \
    template <>                                                                                                        \
    struct error_for<fault::kind> {                                                                                    \
        template <class Line, auto... Names>                                                                           \
        using type = kind<Line, Names...>;                                                                             \
    }
// NOLINTEND(*-macro-*)

template <class Line, auto... Names>
struct not_text {
    static_assert(is_fine<Line, Names...>,
                  "unleft: this line holds a control character or is not UTF-8. Give the grammar as UTF-8 text.");
};
UNLEFT_DETAIL_ERROR_FOR(not_text);

template <class Line, auto... Names>
struct text_too_long {
    static_assert(is_fine<Line, Names...>, "unleft: the text is longer than the number of bytes shown. Remove comments "
                                           "and code from it, or split the grammar.");
};
UNLEFT_DETAIL_ERROR_FOR(text_too_long);

template <class Line, auto... Names>
struct no_rules {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the grammar has no rule. Write at least one, such as `list -> list , item | item`.");
};
UNLEFT_DETAIL_ERROR_FOR(no_rules);

template <class Line, auto... Names>
struct not_a_rule {
    static_assert(is_fine<Line, Names...>,
                  "unleft: this line is not a rule. Begin a rule with a name and an arrow, as in `name -> a b | c`; "
                  "begin a further alternative with `|`, and a title with the sign for a comment.");
};
UNLEFT_DETAIL_ERROR_FOR(not_a_rule);

template <class Line, auto... Names>
struct unexpected_text {
    static_assert(is_fine<Line, Names...>, "unleft: syntax error: the text shown cannot stand at this place. Correct "
                                           "or remove it, or quote it if it is a terminal.");
};
UNLEFT_DETAIL_ERROR_FOR(unexpected_text);

template <class Line, auto... Names>
struct unclosed {
    static_assert(is_fine<Line, Names...>,
                  "unleft: a quote, bracket or comment that opens on this line is never closed. Close it.");
};
UNLEFT_DETAIL_ERROR_FOR(unclosed);

template <class Line, auto... Names>
struct bad_declaration {
    static_assert(
        is_fine<Line, Names...>,
        "unleft: this declaration is wrong. Write `%start rule`, `%token a b`, `%left + -` (also %right, %nonassoc) on "
        "lines of their own, naming each terminal once; `%prec t` ends an alternative, and t needs a precedence.");
};
UNLEFT_DETAIL_ERROR_FOR(bad_declaration);

template <class Line, auto... Names>
struct undefined_name {
    static_assert(is_fine<Line, Names...>, "unleft: the first name shown is not defined; a second one is the nearest "
                                           "match. Correct it, give it a rule, or declare it as a token.");
};
UNLEFT_DETAIL_ERROR_FOR(undefined_name);

template <class Line, auto... Names>
struct two_readings {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the text shown can be read in two ways. Quote it if it is a terminal; otherwise give each "
                  "rule and comment a line of its own, and write %empty for empty.");
};
UNLEFT_DETAIL_ERROR_FOR(two_readings);

template <class Line, auto... Names>
struct looks_like_compact {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the word shown heads no rule, and looks like several symbols without spaces. Put spaces "
                  "between them, use notation::compact, or quote it as one terminal.");
};
UNLEFT_DETAIL_ERROR_FOR(looks_like_compact);

template <class Line, auto... Names>
struct looks_like_ebnf {
    static_assert(
        is_fine<Line, Names...>,
        "unleft: this line looks like EBNF. Use notation::ebnf, or quote the punctuation if it is a terminal.");
};
UNLEFT_DETAIL_ERROR_FOR(looks_like_ebnf);

template <class Line, auto... Names>
struct looks_like_yacc {
    static_assert(is_fine<Line, Names...>,
                  "unleft: this line looks like yacc. Use notation::yacc (or notation::antlr), or write rules as `name "
                  "-> a b | c` and comments with `#`.");
};
UNLEFT_DETAIL_ERROR_FOR(looks_like_yacc);

template <class Line, auto... Names>
struct looks_like_antlr {
    static_assert(is_fine<Line, Names...>, "unleft: this text looks like an ANTLR file. Use notation::antlr.");
};
UNLEFT_DETAIL_ERROR_FOR(looks_like_antlr);

template <class Line, auto... Names>
struct unsupported {
    static_assert(is_fine<Line, Names...>, "unleft: the construct shown is not context-free, or belongs to another "
                                           "dialect. Write it out as rules, or let a terminal stand for it.");
};
UNLEFT_DETAIL_ERROR_FOR(unsupported);

template <class Line, auto... Names>
struct nested_too_deep {
    static_assert(is_fine<Line, Names...>,
                  "unleft: brackets are nested too deeply on this line. Give the inner part a rule of its own.");
};
UNLEFT_DETAIL_ERROR_FOR(nested_too_deep);

template <class Line, auto... Names>
struct rule_without_alternatives {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the rule shown has no alternative. Give it one; an empty one is seq<>.");
};
UNLEFT_DETAIL_ERROR_FOR(rule_without_alternatives);

template <class Line, auto... Names>
struct same_type_names {
    static_assert(is_fine<Line, Names...>,
                  "unleft: two different types in the grammar have the same full name. Rename one of them.");
};
UNLEFT_DETAIL_ERROR_FOR(same_type_names);

template <class Line, auto... Names>
struct bad_pattern {
    static_assert(is_fine<Line, Names...>,
                  "unleft: a pattern or a lexer rule is malformed at the first text shown; line 0 is a pattern<...> in "
                  "C++. Patterns have classes, \\d \\w \\s \\p{...}, groups, | * + ? {m,n} and lazy loops; put a "
                  "backslash before a sign that stands for itself. Declare one as `%pattern name /.../`.");
};
UNLEFT_DETAIL_ERROR_FOR(bad_pattern);

template <class Line, auto... Names>
struct empty_pattern {
    static_assert(is_fine<Line, Names...>, "unleft: the pattern shown matches the empty text. Let it take at least one "
                                           "character, as with + in place of *.");
};
UNLEFT_DETAIL_ERROR_FOR(empty_pattern);

template <class Line, auto... Names>
struct patterns_too_large {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the token rules are larger than the limit shown. Use smaller counts "
                  "and fewer classes, and check the rest in an action.");
};
UNLEFT_DETAIL_ERROR_FOR(patterns_too_large);

template <class Line, auto... Names>
struct no_base_case {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the rule shown is left-recursive and derives no sentence. Add a base case: an alternative "
                  "that does not need the rule itself. (trim_t removes such rules.)");
};
UNLEFT_DETAIL_ERROR_FOR(no_base_case);

template <class Line, auto... Names>
struct empty_language {
    static_assert(is_fine<Line, Names...>, "unleft: the start symbol derives no sentence, so trimming would leave "
                                           "nothing. Give it an alternative that ends in terminals.");
};
UNLEFT_DETAIL_ERROR_FOR(empty_language);

template <class Line, auto... Names>
struct bad_order {
    static_assert(is_fine<Line, Names...>,
                  "unleft: order<...> lists the name shown twice, or it heads no rule. List rules only, each once.");
};
UNLEFT_DETAIL_ERROR_FOR(bad_order);

template <class Line, auto... Names>
struct textbook_leaves_recursion {
    static_assert(is_fine<Line, Names...>, "unleft: the textbook method leaves the rules shown left-recursive, because "
                                           "it does not see through empty rules and cycles. Use method::automatic.");
};
UNLEFT_DETAIL_ERROR_FOR(textbook_leaves_recursion);

template <class Line, auto... Names>
struct textbook_too_large {
    static_assert(is_fine<Line, Names...>, "unleft: the textbook method grows past the size limit when it substitutes "
                                           "into the rule shown. Use method::automatic.");
};
UNLEFT_DETAIL_ERROR_FOR(textbook_too_large);

template <class Line, auto... Names>
struct result_too_large {
    static_assert(is_fine<Line, Names...>, "unleft: the result would be past the size limit. Use method::automatic; if "
                                           "that is the one in use, let fewer rules begin with each other.");
};
UNLEFT_DETAIL_ERROR_FOR(result_too_large);

template <class Line, auto... Names>
struct too_much_work {
    static_assert(is_fine<Line, Names...>,
                  "unleft: one step on this grammar is more work than the compiler allows. Use method::automatic, "
                  "split the largest rule or group, or rewrite the grammar beforehand with the `unleft` command.");
};
UNLEFT_DETAIL_ERROR_FOR(too_much_work);

template <class Line, auto... Names>
struct failed_evaluation {
    static_assert(
        is_fine<Line, Names...>,
        "unleft: a step failed that should not be more work than the compiler allows. This is a bug in unleft, not in "
        "your grammar. Please report it, with what the compiler says under -DUNLEFT_SHOW_CAUSE. If the grammar is very "
        "large, rewriting it beforehand with the `unleft` command may help.");
};
UNLEFT_DETAIL_ERROR_FOR(failed_evaluation);

template <class Line, auto... Names>
struct ignored_code {
    static_assert(is_fine<Line, Names...>,
                  "unleft: a parser would ignore what is shown, and so accept other sentences or give other trees. "
                  "Take it out of the grammar, or give the option unleft::lossy to parse as if it were not there.");
};
UNLEFT_DETAIL_ERROR_FOR(ignored_code);

template <class Line, auto... Names>
struct no_precedence {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the operator shown first has no precedence, though others of the rule shown second have "
                  "one. Declare it with %left, %right or %nonassoc, or give its alternative a %prec. With the option "
                  "unleft::lossy it groups to the left.");
};
UNLEFT_DETAIL_ERROR_FOR(no_precedence);

template <class Line, auto... Names>
struct lost_precedence {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the precedence that is declared for what is shown cannot be honoured here. Write its "
                  "levels as rules, or give the option unleft::lossy. The `unleft` command tells more.");
};
UNLEFT_DETAIL_ERROR_FOR(lost_precedence);

template <class Line, auto... Names>
struct lost_sentence {
    static_assert(is_fine<Line, Names...>,
                  "unleft: ordered choice would refuse the sentence shown, by a choice in the rule shown. Let that "
                  "rule's alternatives begin differently, use unleft::parser, or give the option unleft::lossy.");
};
UNLEFT_DETAIL_ERROR_FOR(lost_sentence);

template <class Line, auto... Names>
struct wrong_grouping {
    static_assert(is_fine<Line, Names...>,
                  "unleft: ordered choice would not group the sentence shown as declared, in the rule shown. Write "
                  "its levels as rules, use unleft::parser, or give the option unleft::lossy.");
};
UNLEFT_DETAIL_ERROR_FOR(wrong_grouping);

template <class Line, auto... Names>
struct left_recursive {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the rules shown are left-recursive: each begins with the next, and the last with the first. "
                  "Use remove_left_recursion_t or pegtl::rewritten, or begin one of them with something else.");
};
UNLEFT_DETAIL_ERROR_FOR(left_recursive);

template <class Line, auto... Names>
struct ll1_conflict {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the grammar is not LL(1). Shown are a rule, a token, two alternatives that both apply on "
                  "it, and a shortest input. "
                  "Use remove_left_recursion_t and left_factor_t, or let the alternatives begin differently.");
};
UNLEFT_DETAIL_ERROR_FOR(ll1_conflict);

template <class Line, auto... Names>
struct not_predictive {
    static_assert(is_fine<Line, Names...>,
                  "unleft: the parser is not predictive. Shown are a rule, a token, and two productions between which "
                  "it does not decide. "
                  "Declare a precedence, or let them differ in that token. `unleft check --predictive` tells more.");
};
UNLEFT_DETAIL_ERROR_FOR(not_predictive);

template <class Line, auto... Names>
struct too_many_sentences {
    static_assert(
        is_fine<Line, Names...>,
        "unleft: same_sentences_v has used up its budget, and found no difference up to the length shown. Give it that "
        "length, or run `unleft compare`.");
};
UNLEFT_DETAIL_ERROR_FOR(too_many_sentences);

#undef UNLEFT_DETAIL_ERROR_FOR

} // namespace unleft::detail
