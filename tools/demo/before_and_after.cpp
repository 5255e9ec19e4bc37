// The program that tools/run compiles. At run time it only prints constants.
#include <your_grammar.hpp>

#include <cstdio>
#include <string_view>

namespace {

using rewritten = unleft::remove_left_recursion_t<your_grammar>;

void print_lines(std::FILE* out, const char* prefix, std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n') + 1);
        static_cast<void>(std::fprintf(out, "%s%.*s", prefix, static_cast<int>(line.size()), line.data()));
        text.remove_prefix(line.size());
    }
}

/// A template, so that a grammar that is refused gives one error and not one for each constant.
template <class Before, class After>
void print_both() {
    if constexpr (!unleft::detail::has_failed<unleft::detail::source_of<After>>) {
        print_lines(stderr, "warning: ", unleft::warnings_v<Before>);
        std::puts(unleft::is_left_recursive_v<Before> ? "# Before:" : "# Before, which is not left-recursive:");
        print_lines(stdout, "#   ", unleft::text_v<Before>);
        std::puts("\n# After:");
        print_lines(stdout, "", unleft::text_v<After>);
    }
}

} // namespace

int main() {
    print_both<your_grammar, rewritten>();
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return 0;
    std::perror("error: cannot write the result");
    return 2;
}
