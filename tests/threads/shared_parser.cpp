#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <unleft/parser.hpp>

#include <doctest/doctest.h>

#include <string>
#include <thread>
#include <vector>

namespace unleft::test {

// It needs every table that a parser fills as it goes: of its token rules, of backtracking and of the LR check.
struct settings : grammar<R"(
    %pattern name /[a-z]+/
    %left +
    %left *
    list -> list , item | item
    item -> path = value | value
    value -> path | sum
    sum -> path + path | path + sum | sum + path | path * path | sum * path
    path -> path . name | name
)"> {};

constexpr auto shared = parser<settings>();

/// A tree, and the errors of the same text with a slip.
static std::string answer_to(int number) {
    std::string text = "a";
    for (int bit = 0; bit != 6; ++bit) text += (number >> bit) % 2 == 0 ? " , b . c = d" : " , e + f * g";
    std::string answer = shared.tree(text)->to_string();
    for (const parse_error& error : shared.recover(text + " = , h").errors()) answer += error.message();
    return answer;
}

TEST_CASE("threads that share a parser from its first use on get the answers of one thread") {
    constexpr int texts = 64;
    std::vector<std::vector<std::string>> answers(4);
    {
        std::vector<std::jthread> threads;
        threads.reserve(answers.size());
        for (std::vector<std::string>& own : answers)
            threads.emplace_back([&own] {
                for (int number = 0; number != texts; ++number) own.push_back(answer_to(number));
            });
    }
    for (const std::vector<std::string>& own : answers)
        for (int number = 0; const std::string& answer : own) REQUIRE(answer == answer_to(number++));
    CHECK(answers[0].back().find("(sum (path e) + (sum (path f) * (path g)))") != std::string::npos);
}

} // namespace unleft::test
