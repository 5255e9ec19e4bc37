// extra.cmake makes the headers if the folder of large grammars is there. The linter reads this file either way.
#if __has_include(<java_for_antlr.hpp>)

#include <c_for_yacc.hpp>
#include <java_for_antlr.hpp>
#include <lua_ebnf.hpp>

#include <helpers/grammars.hpp>

#include <unleft/unleft.hpp>

namespace unleft::test {

TEST_CASE_TEMPLATE("a real file is rewritten at compile time as at run time", G, lua_ebnf, c_for_yacc, java_for_antlr) {
    using ready = remove_left_recursion_t<G>;
    static_assert(is_left_recursive_v<G>);
    static_assert(!is_left_recursive_v<ready>);
    CHECK(std::string(text_v<ready>) == text_of(rewrite(grammar_of(std::string(G::unleft_text), G::unleft_notation))));
}

} // namespace unleft::test

#endif
