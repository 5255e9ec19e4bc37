#include <unleft/ext/pegtl_rules.hpp>

struct xs : tao::pegtl::seq<tao::pegtl::opt<xs>, tao::pegtl::one<'x'>> {};

static_assert(unleft::is_left_recursive_v<unleft::pegtl::grammar_of<xs>>);
static_assert(unleft::assert_no_left_recursion<unleft::pegtl::grammar_of<unleft::pegtl::rewritten<xs>>>());
