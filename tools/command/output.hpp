#pragma once

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>

namespace unleft::command {

/// Ends the work with status 2. `what()` is the whole report.
struct bad_input : std::runtime_error {
    using std::runtime_error::runtime_error;
};

[[noreturn]] inline void refuse_write() {
    throw bad_input("unleft: error: cannot write the result: " + std::string(std::strerror(errno)) + '\n');
}

/// To standard output.
inline void write_result(std::string_view text) {
    if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) refuse_write();
}

inline void finish_results() {
    if (std::fflush(stdout) != 0) refuse_write();
}

/// To standard error, where a failure cannot be reported.
inline void write_remark(std::string_view text) noexcept {
    if (!text.empty()) static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

} // namespace unleft::command
