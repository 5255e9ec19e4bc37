// A parser that goes by its grammar's own token rules.
#include <with_lexer.hpp>

#include <string_view>

bool has_tree(std::string_view text) {
    static constexpr auto parser = unleft::parser<with_lexer>(unleft::lossy);
    return parser.tree(text).has_value();
}
