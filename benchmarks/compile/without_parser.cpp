// The expression grammar with the smaller header.
#include <unleft/rewriting.hpp>

struct expressions : unleft::grammar<"E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"> {};

static_assert(!unleft::is_left_recursive_v<unleft::remove_left_recursion_t<expressions>>);

int main() {}
