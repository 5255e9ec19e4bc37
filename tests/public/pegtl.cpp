#include <unleft/ext/pegtl.hpp>

struct sums : unleft::grammar<"e -> e + n | n"> {};

static_assert(unleft::any_grammar<sums>);
