#include <unleft/support/digraph.hpp>
#include <unleft/support/name_table.hpp>
#include <unleft/support/nearest_name.hpp>
#include <unleft/support/set_table.hpp>

#include <doctest/doctest.h>

#include <climits>
#include <string>
#include <utility>

namespace unleft::detail {

TEST_CASE("a copy of a buffer is independent of it") {
    buffer<int> original(3, 7);
    buffer<int> copy = original;
    copy[0] = 1;
    copy.push(2);
    CHECK(original[0] == 7);
    CHECK(original.size == 3);
    CHECK(copy.back() == 2);
}

TEST_CASE("a buffer copies borrowed elements before it changes them") {
    static constexpr int storage[] = {1, 2, 3};
    buffer<int> borrower(2, 0);
    borrower.become_offset(1);
    borrower.resolve_offset(storage);
    CHECK(borrower[0] == 2);
    borrower.own();
    borrower[0] = 9;
    CHECK(borrower.is_owner());
    CHECK(borrower[1] == 3);
}

TEST_CASE("buffers do the same at compile time, where g++ keeps them in blocks") {
    const auto digits = [] {
        buffer<int> original(2, 0);
        original.push(3);
        original.push(4);
        --original.size;
        buffer<int> copy = original;
        copy[0] = 1;
        copy.resize(4, 0);
        buffer<int> moved = std::move(copy);
        moved.append(original.all());
        int number = 0;
        for (const int digit : moved) number = (10 * number) + digit;
        return number;
    };
    constexpr int at_compile_time = digits();
    CHECK(at_compile_time == 1030003);
    CHECK(digits() == 1030003);
}

TEST_CASE("a new row of sets is empty, also where another was dropped") {
    const auto is_empty = [] {
        set_table sets(2, 100);
        sets.insert(1, 70);
        sets.drop_rows_from(1);
        const int row = sets.add_row();
        return row == 1 && sets.elements(sets[row]).empty();
    };
    constexpr bool at_compile_time = is_empty();
    CHECK(at_compile_time);
    CHECK(is_empty());
}

TEST_CASE("a name keeps its number while the table grows") {
    name_table names;
    for (int round = 0; round != 2; ++round)
        for (int number = 0; number != 1000; ++number) REQUIRE(names.intern("k" + std::to_string(number)) == number);
    CHECK(std::string(names[417]) == "k417");
    CHECK(names.find("k1000") == none);
}

TEST_CASE("components come in an order that no edge goes against") {
    edge_list edges;
    for (const auto& [from, to] : {std::pair{0, 1}, {1, 2}, {2, 1}, {2, 3}, {4, 4}}) edges.add(from, to, 0);
    const components parts = strongly_connected(edges.to_graph(5));
    CHECK(parts.size() == 4);
    CHECK(parts.of[1] == parts.of[2]);
    CHECK(parts.of[3] < parts.of[1]);
    CHECK(parts.of[1] < parts.of[0]);
    REQUIRE(parts.cyclic.size == 2);
    CHECK(parts.cyclic[0] == parts.of[1]);
    CHECK(parts.cyclic[1] == parts.of[4]);
}

TEST_CASE("a ring of 300,000 nodes does not overflow the stack") {
    constexpr int nodes = 300'000;
    edge_list edges;
    for (int node = 0; node != nodes; ++node) edges.add(node, (node + 1) % nodes, 0);
    CHECK(strongly_connected(edges.to_graph(nodes)).size() == 1);
}

TEST_CASE("sets reach across words") {
    set_table sets(2, 130);
    sets.insert(0, 3);
    sets.insert(0, 129);
    sets.insert(1, 64);
    CHECK(sets.first_common(sets[0], sets[1]) == none);
    sets.insert(1, 129);
    CHECK(sets.first_common(sets[0], sets[1]) == 129);
    sets.unite(0, sets[1]);
    CHECK(sets.elements(sets[0]).size == 3);
}

TEST_CASE("the nearest name is found within the edits allowed") {
    nearest_name nearest("exrp", 1);
    nearest.consider("term");
    CHECK(nearest.best().empty());
    nearest.consider("expr");
    nearest.consider("expression");
    CHECK(std::string(nearest.best()) == "expr");
}

TEST_CASE("numbers and names are filled into messages") {
    text_buffer text = filled_in("{1} {0} {2} {", {"a", "{0}"});
    CHECK(std::string(view(text << INT_MIN << ' ' << 0)) == "{0} a {2} {-2147483648 0");
}

} // namespace unleft::detail
