// The fuzz targets on their seeds, and on every input that has ever made one fail.

#include <fuzz/checks.hpp>
#include <helpers/files.hpp>

#include <doctest/doctest.h>

#include <filesystem>
#include <string>

namespace unleft::test {

TEST_CASE("the library keeps its promises on each seed and each finding") {
    for (const std::string kind : {"seeds", "findings"}) {
        int count = 0;
        for (const auto& entry :
             std::filesystem::recursive_directory_iterator(UNLEFT_SOURCE_DIR "/tests/fuzz/" + kind)) {
            if (!entry.is_regular_file()) continue;
            INFO(entry.path().string());
            const bool is_valid =
                check_input(entry.path().parent_path().filename().string(), read_file(entry.path().string()));
            CHECK((is_valid || kind == "findings"));
            ++count;
        }
        CHECK(count > 0);
    }
}

} // namespace unleft::test
