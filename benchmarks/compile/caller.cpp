// What the rest of a program pays for a parser that is in a file of its own.
#include <workloads.hpp>

bool is_sum(std::string_view text) {
    std::uint64_t value = 0;
    return calculator::by_unleft(text, value);
}
