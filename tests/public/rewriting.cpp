#include <unleft/rewriting.hpp>

struct sums : unleft::grammar<"e -> e + n | n"> {};

static_assert(unleft::assert_ll1<unleft::remove_left_recursion_t<sums>>());
static_assert(unleft::is_left_recursive(unleft::productions_v<sums>));
static_assert(std::is_same_v<unleft::start_t<unleft::top_down_t<sums>>, unleft::symbol<"e">>);
