// Past a limit the error is ours, never the compiler's. The cases are costly, so each leaves out the others' twins.
#include <unleft/meta/hana.hpp>

namespace unleft::test {

// 8,192 lines of 64 bytes are as long as a text may be. Only the first is a rule.
#define TWICE(text) text text
#define TIMES_8(text) TWICE(TWICE(TWICE(text)))
#define TIMES_7(text) TWICE(TWICE(text)) TWICE(text) text
#define COMMENT TIMES_7("#########") "\n"
#define LONGEST_TEXT                                                                                                   \
    "A -> a" TIMES_7("        ") " \n" TIMES_7(COMMENT TIMES_8(COMMENT) TIMES_8(TIMES_8(COMMENT)) TIMES_8(             \
        TIMES_8(TIMES_8(COMMENT)))) TIMES_8(TIMES_8(TIMES_8(TIMES_8(COMMENT))))
#pragma GCC diagnostic ignored "-Woverlength-strings"

/// A1 -> An x | a, and Ai -> A(i-1) 0 | A(i-1) 1. The textbook method makes 2^n productions of it.
template <int Rules>
struct doubling_text {
    static constexpr detail::text_buffer text() {
        detail::text_buffer out;
        out << "A1 -> A" << Rules << " x | a\n";
        for (int rule = 2; rule <= Rules; ++rule)
            out << 'A' << rule << " -> A" << rule - 1 << " 0 | A" << rule - 1 << " 1\n";
        return out;
    }
};

template <class Text>
struct generated : grammar<detail::text_constant<Text>> {};

#ifdef FAIL_TEXT_TOO_LONG
// expect: "524288"
// expect: the text is longer than the number of bytes shown
// expect in C++26: the text is longer than 524288 bytes
struct long_text : grammar<LONGEST_TEXT "\n"> {};
static_assert(!is_left_recursive_v<long_text>);
#elif !defined(UNLEFT_ONE_CASE) && !defined(__clang_analyzer__) // clang-tidy would take a minute
struct long_text : grammar<LONGEST_TEXT> {};
static_assert(long_text::unleft_text.size() == detail::limits::compile_time_text_size);
static_assert(!is_left_recursive_v<long_text>);
#endif

#ifdef FAIL_TEXTBOOK_TOO_LARGE
// expect: the textbook method grows past the size limit
// expect in C++26: the textbook method grows past
using doubled = remove_left_recursion_t<generated<doubling_text<30>>, method::textbook>;
#elif !defined(UNLEFT_ONE_CASE)
static_assert(!is_left_recursive_v<remove_left_recursion_t<generated<doubling_text<30>>>>);
#endif

#ifdef FAIL_RESULT_TOO_LARGE
// expect: the result would be past the size limit
// expect in C++26: would take the grammar past
using cornered = remove_left_recursion_t<generated<doubling_text<200>>, method::left_corner>;
#elif !defined(UNLEFT_ONE_CASE)
using cornered = remove_left_recursion_t<generated<doubling_text<20>>, method::left_corner>;
#endif

// A result at the limit takes the compiler too long for a test. tests/rewrite has one at run time.
static constexpr bool has_room_for(int size) {
    const detail::working_grammar w(detail::source_of<grammar<"A -> a b">>::value);
    return w.has_room(size - w.size);
}
static_assert(has_room_for(50'000 + (4 * 3)) && !has_room_for(50'000 + (4 * 3) + 1));

/// A job whose one step takes `Turns` turns of a loop, as it says, and then reads the element `Index` of an array.
template <int Turns, int Index = 0>
struct busy_task {
    using input = detail::source_of<grammar<"A -> a">>;

    struct job : detail::ready<detail::flat_grammar> {
        bool is_done = false;

        constexpr bool done() const { return is_done; }
        constexpr long long next_cost() const { return Turns; }
        constexpr void advance() {
            for (int turn = 0; turn != Turns;) ++turn;
            is_done = value.rules[Index] == value.start;
        }
        constexpr const detail::flat_grammar& grammar() const { return value; }
    };

    static constexpr job start() { return {{input::value}}; }
};

#ifdef FAIL_TOO_MUCH_WORK
// expect: one step on this grammar is more work than the compiler allows
// absent: -fconstexpr
using busy = detail::result_of<busy_task<2'000'000>>::type;
#else
using busy = detail::result_of<busy_task<1'000>>::type;
#endif

#ifdef FAIL_BUG_OF_OURS
// expect: This is a bug in unleft, not in your grammar
// absent: too_much_work
using buggy = detail::result_of<busy_task<1'000, -1'000>>::type;
#endif

} // namespace unleft::test
