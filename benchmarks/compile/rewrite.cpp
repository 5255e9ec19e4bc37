// Has the compiler rewrite the grammar in measured.hpp, which includes unleft.hpp.
#include <measured.hpp>

using ready = unleft::remove_left_recursion_t<measured>;

int main() {
#ifdef PRINT
    return unleft::text_v<ready>.back() == '\n' ? 0 : 1;
#else
    static_assert(!unleft::is_left_recursive_v<ready>);
#endif
}
