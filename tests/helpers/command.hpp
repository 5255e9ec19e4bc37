#pragma once

#include <helpers/files.hpp>

#include <string>
#include <string_view>

namespace unleft::test {

/// Runs the built command. `arguments` is shell text, and `input` its standard input.
inline process_result run_unleft(const scratch_folder& folder, const std::string& arguments,
                                 std::string_view input = {}) {
    return run_shell(folder, shell_quoted(UNLEFT_COMMAND) + ' ' + arguments, input);
}

inline process_result run_unleft(const std::string& arguments, std::string_view input = {}) {
    return run_unleft(scratch_folder(), arguments, input);
}

} // namespace unleft::test
