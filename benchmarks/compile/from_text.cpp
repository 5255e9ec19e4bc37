// A parser that goes by its grammar's own token rules.
#include <with_lexer.hpp>

int main(int count, char** words) {
    static constexpr auto parser = unleft::parser<with_lexer>(unleft::lossy);
    return parser.tree(words[count - 1]) ? 0 : 1;
}
