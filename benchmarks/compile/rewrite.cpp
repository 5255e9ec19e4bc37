// Has the compiler rewrite the grammar in measured.hpp.
#ifdef WITHOUT_PARSER
#include <unleft/rewriting.hpp>
#else
#include <unleft/unleft.hpp>
#endif

#include <measured.hpp>

using ready = unleft::remove_left_recursion_t<measured>;

int main() {
#ifdef PRINT
    return unleft::text_v<ready>.back() == '\n' ? 0 : 1;
#else
    static_assert(!unleft::is_left_recursive_v<ready>);
#endif
}
