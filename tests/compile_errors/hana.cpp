// A function object gets an argument that it cannot use.
#include <unleft/rewriting.hpp>

namespace {

using list = unleft::grammar<"items -> items , item | item">;

#ifdef FAIL_METHOD_AS_A_VALUE
// expect: write method_c<method::textbook>
constexpr auto how = unleft::method::textbook;
#else
constexpr auto how = unleft::method_c<unleft::method::textbook>;
#endif
using by_method = decltype(unleft::remove_left_recursion(boost::hana::type_c<list>, how));

} // namespace
