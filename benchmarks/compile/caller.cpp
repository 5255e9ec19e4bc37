// What the rest of a program pays for a parser that is in a file of its own.
#include <workloads.hpp>

int main(int count, char** words) {
    std::uint64_t value = 0;
    return calculator::by_unleft(words[count - 1], value) ? 0 : 1;
}
