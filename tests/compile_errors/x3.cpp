#include <unleft/ext/x3.hpp>

namespace unleft::test {

struct numbers : grammar<"list -> list number | number"> {};

#ifdef FAIL_TOKEN_WITHOUT_AN_X3_PARSER
// expect: needs an X3 parser
constexpr auto list = x3::parser<numbers>(token<"number">(integer<int>));
#elif !defined(UNLEFT_ONE_CASE)
constexpr auto list = x3::parser<numbers>(token<"number">(boost::spirit::x3::int_));
static_assert(!decltype(list)::has_attribute);
#endif

#ifdef FAIL_OWN_SKIPPER
// expect: pass a skipper to phrase_parse
constexpr auto spaced = x3::parser<numbers>(bare_keywords, skip(space));
#elif !defined(UNLEFT_ONE_CASE)
constexpr auto spaced = x3::parser<numbers>(bare_keywords);
static_assert(!decltype(spaced)::has_attribute);
#endif

#ifdef FAIL_WRONG_SIGNATURE
// expect: cannot be called with the types shown
// expect: "list -> list number"
constexpr auto sum = x3::parser<numbers, int>(token<"number">(boost::spirit::x3::int_),
                                              on<"list -> list number">([](auto one) { return one; }));
bool parse(const char* first, const char* last, int& total) {
    return boost::spirit::x3::parse(first, last, '[' >> sum >> ']', total);
}
#endif

struct merging : grammar<"%%\ns : 'a' %merge <m> ;", notation::yacc> {};

#ifdef FAIL_IGNORED_CODE
// expect: a parser would ignore what is shown
// expect: "%merge"
// expect in C++26: `%merge` is dropped
constexpr auto unmerged = x3::parser<merging>();
#elif !defined(UNLEFT_ONE_CASE)
static_assert(x3::parser<merging>(lossy).warnings().starts_with("line 2: `%merge` is dropped"));
#endif

#ifdef FAIL_CHARACTER_CLASS
// expect: describes characters in a way that this parser cannot match
// expect: "[a-z]"
constexpr auto word = x3::parser<grammar<"word ::= [a-z]+", notation::ebnf>>();
#endif

} // namespace unleft::test
