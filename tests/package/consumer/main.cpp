#include <awkward.hpp>
#include <importer.hpp>

#include <iostream>

int main() {
    std::cout << unleft::text_v<unleft::remove_left_recursion_t<awkward>> << unleft::text_v<importer>;
}
