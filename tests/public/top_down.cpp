#include <unleft/top_down.hpp>

struct sums : unleft::grammar<"e -> e + n | n"> {};

using ready = unleft::top_down_t<sums>;

static_assert(unleft::is_ll1_v<ready>);
static_assert(std::is_same_v<unleft::marked_rule_t<ready, unleft::start_t<ready>>::head, unleft::symbol<"e">>);
