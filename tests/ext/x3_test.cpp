// What only X3 has. attributed_test.cpp has the rest.
#include <ext/attributed_host.hpp>

#include <doctest/doctest.h>

#include <string>

namespace unleft::test::with_attributes {

struct differences : grammar<"e -> e - n | n"> {};

TEST_CASE("where() is in the host's input, and range() counts from where the call began") {
    std::string seen;
    const auto note = [&]<class State>(context<State>& c, int left, int right) {
        seen += std::string(c.where().begin(), c.where().end()) + "@" + std::to_string(c.range().begin) + " ";
        return left - right;
    };
    const auto difference = x3::parser<differences, int>(token<"n">(host::int_), on<"e -> e - n">(with_context(note)));
    const auto rule = host::rule<struct difference_id, int>{} = difference;

    CHECK(numbers_from(rule >> -(';' >> rule), "3-1;  9 - 2-1 ") == "2 6| ");
    CHECK(seen == "3-1@0 9 - 2@2 9 - 2-1@2 ");
}

} // namespace unleft::test::with_attributes
