#include <awkward.hpp>
#include <importer.hpp>
#include <split.hpp>

#include <iostream>

static_assert(unleft::parser<split>().parse("1 + 2 # three"));

int main() {
    std::cout << unleft::text_v<unleft::remove_left_recursion_t<awkward>> << unleft::text_v<importer>;
}
