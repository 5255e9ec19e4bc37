#include <unleft/parser.hpp>

struct sums : unleft::grammar<"e -> e + n | n"> {};

static_assert(unleft::parser<sums>(unleft::token<"n">(unleft::integer<int>)).parse("1 + 2"));
