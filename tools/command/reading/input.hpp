#pragma once

#include <command/output.hpp>

#include <unleft/notation/common/report.hpp>

#include <cstdio>
#include <memory>
#include <string>

namespace unleft::command {

struct unreadable_file : bad_input {
    using bad_input::bad_input;
};

/// `-` is standard input, which may have no end: reading stops soon after `most` bytes. `what` the file should hold is
/// for the message of the `unreadable_file` that it may throw.
inline std::string read_bytes(const std::string& path, const std::string& name, std::size_t most,
                              std::string_view what) {
    const auto refuse = [&] {
        const std::string reason = std::strerror(errno);
        detail::text_buffer out;
        detail::write_heading(out, name, 1, 1, "error", "cannot read this file: " + reason);
        throw unreadable_file(
            std::string(view(out << "\n  give the path of " << what << ", or - for standard input\n")));
    };
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"),
                                                                 std::fclose);
    std::FILE* const in = path == "-" ? stdin : opened.get();
    if (in == nullptr) refuse();
    std::string bytes;
    std::string chunk(std::size_t{64} * 1024, '\0');
    while (bytes.size() <= most && std::feof(in) == 0) {
        bytes.append(chunk, 0, std::fread(chunk.data(), 1, chunk.size(), in));
        if (std::ferror(in) != 0) refuse();
    }
    return bytes;
}

} // namespace unleft::command
