// Text in which a long token fails at its very end, from each place: the time for ten megabytes, where one is 1.
#include <fastest_times.hpp>

#include <command/parsing/text_parser.hpp>
#include <unleft/unleft.hpp>

#include <cstdio>
#include <cstdlib>
#include <string>

namespace {

struct shape {
    const char* name;
    const char* rules;
    const char* piece;
};

constexpr shape shapes[] = {
    {"(ab)+c on abab...", "s : (L | A | B)* ; L : 'ab'+ 'c' ; A : 'a' ; B : 'b' ;", "ab"},
    {"an unclosed comment at each /*", "s : (C | X)* ; C : '/*' .*? '*/' ; X : . ;", "/* "},
    {"a string that fails on each line", "s : (S | X)* ; S : '<' ~'\\n'* '>' ; X : . ;", nullptr}};

std::string text_of(const shape& s, std::size_t size) {
    const std::string piece = s.piece != nullptr ? s.piece : std::string(9999, '<') + '\n';
    std::string text;
    while (text.size() < size) text += piece;
    return text;
}

} // namespace

int main() {
    for (const shape& s : shapes)
        for (const std::size_t megabytes : {1U, 10U})
            benchmark::RegisterBenchmark((s.name + std::to_string(megabytes)).c_str(), [=](benchmark::State& state) {
                const unleft::detail::text_parser parser(unleft::detail::read<unleft::notation::antlr>(s.rules),
                                                         s.rules);
                const std::string text = text_of(s, megabytes * 1'000'000);
                while (state.KeepRunning())
                    if (!parser.recognise(text)) std::abort();
            });
    const fastest_times times(3);
    std::puts("A long token that fails at its end, over and over: 10 MB against 1 MB");
    for (const shape& s : shapes) {
        const double small = times.seconds.at(s.name + std::string("1"));
        std::printf("%-36s%5.1f   (%.0f ms for 1 MB)\n", s.name, times.seconds.at(s.name + std::string("10")) / small,
                    small * 1e3);
    }
}
