// The yardstick for compile time.
#include <tao/pegtl.hpp>

int main() {}
