#include <unleft/checks.hpp>

struct sums : unleft::grammar<"e -> e + n | n"> {};

static_assert(unleft::is_left_recursive_v<sums> && unleft::assert_predictive<sums>());
static_assert(unleft::accepts_v<sums, "n + n"> && unleft::same_sentences_v<sums, sums, 3>);
