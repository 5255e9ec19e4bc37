#pragma once

#include <string>
#include <string_view>

namespace unleft::test {

/// Throws if the file cannot be read.
std::string read_file(const std::string& path);

/// A path under the folder of large grammars, such as `shared_path("grammars/c11.bnf")`.
std::string shared_path(std::string_view name);

/// For `TEST_CASE("…" * doctest::skip(lacks_shared()))`.
bool lacks_shared() noexcept;

/// A new folder that is removed with all that it holds.
class scratch_folder {
public:
    scratch_folder();
    ~scratch_folder();
    scratch_folder(const scratch_folder&) = delete;
    scratch_folder(scratch_folder&&) = delete;
    scratch_folder& operator=(const scratch_folder&) = delete;
    scratch_folder& operator=(scratch_folder&&) = delete;

    const std::string& path() const { return path_; }

    /// Returns the file's path.
    std::string write(std::string_view name, std::string_view content) const;

private:
    std::string path_;
};

struct process_result {
    int status; // 128 + the signal, if one ended it
    std::string out;
    std::string err;
};

/// Runs a shell command in `folder`, with `input` as its standard input.
process_result run_shell(const scratch_folder& folder, const std::string& command, std::string_view input = {});

/// One word for the shell.
std::string shell_quoted(std::string_view word);

} // namespace unleft::test
