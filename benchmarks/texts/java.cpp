// From Java text to a tree, for each file among the arguments: `parser<java>` against ANTLR's C++ parser.
#include <fastest_times.hpp>
#include <java.hpp>

#ifdef WITH_ANTLR
#include <JavaLexer.h>
#include <JavaParser.h>
#endif

#include <cstdio>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

namespace {

constexpr auto java_parser = unleft::parser<java>(unleft::lossy); // its two predicates are Java code

// NOLINTBEGIN(misc-no-recursion): programs that people have written nest little

/// Each of the two gives the number of nodes if it is asked to count, 1 if not, and 0 for a text that it refuses.
std::size_t count_nodes(unleft::tree::node node) {
    std::size_t count = 1;
    for (std::size_t child = 0; child != node.size(); ++child) count += count_nodes(node[child]);
    return count;
}

std::size_t by_unleft(const std::string& text, bool counts) {
    const auto found = java_parser.tree(text);
    if (!found) return 0;
    return counts ? count_nodes(found->root()) : 1;
}

#ifdef WITH_ANTLR
std::size_t count_nodes(const antlr4::tree::ParseTree* node) {
    std::size_t count = 1;
    for (const auto* const child : node->children) count += count_nodes(child);
    return count;
}

std::size_t by_antlr(const std::string& text, bool counts) {
    antlr4::ANTLRInputStream input(text);
    JavaLexer lexer(&input);
    antlr4::CommonTokenStream tokens(&lexer);
    JavaParser parser(&tokens);
    const auto* const root = parser.compilationUnit();
    if (parser.getNumberOfSyntaxErrors() != 0) return 0;
    return counts ? count_nodes(root) : 1;
}
#endif

// NOLINTEND(misc-no-recursion)

/// Checking the results also fills both parsers' tables. Returns false if they differ.
bool enter(const char* name, std::size_t (*parse)(const std::string&, bool), const std::vector<std::string>& texts) {
    for (const std::string& text : texts)
        if (const std::size_t nodes = parse(text, true); nodes == 0 || nodes != by_unleft(text, true)) return false;
    benchmark::RegisterBenchmark(name, [parse, &texts](benchmark::State& state) {
        while (state.KeepRunning())
            for (const std::string& text : texts) benchmark::DoNotOptimize(parse(text, false));
    });
    return true;
}

} // namespace

int main(int count, char** paths) { // NOLINT(bugprone-exception-escape): each result is tested first
    std::vector<std::string> texts;
    double megabytes = 0;
    for (int index = 1; index != count; ++index) {
        std::ifstream file(paths[index], std::ios::binary);
        texts.emplace_back(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
        megabytes += static_cast<double>(texts.back().size()) / 1e6;
    }
    bool agree = enter("unleft", by_unleft, texts);
#ifdef WITH_ANTLR
    agree = agree && enter("ANTLR", by_antlr, texts);
#endif
    if (!agree || texts.empty()) {
        std::puts("Give Java files that both parsers accept, with trees of one size.");
        return 1;
    }
    const fastest_times times(5);
    std::printf("Java from text to a tree: %zu files, %.1f MB\n", texts.size(), megabytes);
    for (const auto& [name, seconds] : times.seconds)
        std::printf("%-8s%8.2f MB/s, which takes %.1f times as long as unleft\n", name.c_str(), megabytes / seconds,
                    seconds / times.seconds.at("unleft"));
}
