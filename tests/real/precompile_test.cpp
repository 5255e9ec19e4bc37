#include <doctest/doctest.h>

#if __has_include(<c11_precompiled.hpp>)
#include <c11.hpp>
#include <c11_precompiled.hpp>

#include <helpers/precompiled.hpp>

namespace unleft::test {

TEST_CASE("the command and the compiler make the same plan for C11") {
    CHECK(tables_of_parser<c11>::text_of_plan() == tables_of_parser<c11_precompiled>::text_of_plan());
}

} // namespace unleft::test
#endif
