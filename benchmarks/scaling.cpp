// How parse time grows with the input, on grammars that one token does not decide.

#include <fastest_times.hpp>
#include <helpers/lua_tokens.hpp>

#include <lua.hpp>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

struct dangling_else : unleft::grammar<"S -> 'if' 'c' 'then' S | 'if' 'c' 'then' S 'else' S | 'a'"> {};

bool is_lua(const std::string& text) {
    return unleft::test::lua_parser<lua>.parse(text).has_value();
}

bool is_not_lua(const std::string& text) {
    return !is_lua(text);
}

bool is_chain(const std::string& text) {
    return unleft::parser<dangling_else>().parse(text).has_value();
}

struct shape {
    std::string name;
    std::string before;
    std::string repeated;
    std::string after;
    bool (*holds)(const std::string&);

    std::string text(int count) const {
        std::string all = before;
        while (count-- != 0) all += repeated;
        return all + after;
    }
};

} // namespace

int main() {
#ifdef __GLIBC__
    // glibc keeps small blocks but hands large ones back, so only the longer input would pay for fresh pages.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
    const std::vector<shape> shapes{{"Lua statements", "", "a.b = f(c) ", "", is_lua},
                                    {"Lua list", "t = {", "a, ", "}", is_lua},
                                    {"Lua elseif chain", "if a then ", "elseif b then f() ", "end", is_lua},
                                    {"Lua a + a + ...", "x = a", " + a", "", is_lua},
                                    {"the same, refused", "x = a", " + a", " +", is_not_lua},
                                    {"Lua calls, refused", "x = a", ".b(c)", " then", is_not_lua},
                                    {"else-if chain", "", "if c then a else ", "a", is_chain}};
    constexpr int counts[] = {20'000, 200'000};
    for (const shape& s : shapes) {
        for (const int count : counts) {
            if (!s.holds(s.text(count))) {
                std::printf("Wrong verdict on: %s\n", s.name.c_str());
                return EXIT_FAILURE;
            }
            benchmark::RegisterBenchmark((s.name + std::to_string(count)).c_str(),
                                         [&s, text = s.text(count)](benchmark::State& state) {
                                             while (state.KeepRunning()) benchmark::DoNotOptimize(s.holds(text));
                                         });
        }
    }

    const fastest_times times(5);
    std::printf("Parse time for %d repetitions, %d = 1\n", counts[1], counts[0]);
    for (const shape& s : shapes) {
        const double longer = times.seconds.at(s.name + std::to_string(counts[1]));
        std::printf("%-20s%6.1f   (%.0f ms)\n", s.name.c_str(),
                    longer / times.seconds.at(s.name + std::to_string(counts[0])), 1000 * longer);
    }
}
