// The entry point for libFuzzer. tools/fuzz builds it once for each target.

#include <fuzz/checks.hpp>

#include <cstddef>
#include <cstdint>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    unleft::test::check_input(UNLEFT_FUZZ_TARGET, std::string(data, data + size));
    return 0;
}
