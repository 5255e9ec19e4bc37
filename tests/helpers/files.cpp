#include <helpers/files.hpp>

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace unleft::test {

std::string read_file(const std::string& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + path);
    std::ostringstream content;
    content << file.rdbuf();
    return content.str();
}

std::string shared_path(std::string_view name) {
    return UNLEFT_SHARED_DIR "/" + std::string(name);
}

bool lacks_shared() noexcept {
    return access(UNLEFT_SHARED_DIR "/grammars", R_OK) != 0;
}

scratch_folder::scratch_folder() : path_(std::filesystem::temp_directory_path() / "unleft-test-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot create " + path_);
}

scratch_folder::~scratch_folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string scratch_folder::write(std::string_view name, std::string_view content) const {
    std::string path = path_ + '/' + std::string(name);
    if (!(std::ofstream(path, std::ios::binary) << content << std::flush))
        throw std::runtime_error("cannot write " + path);
    return path;
}

process_result run_shell(const scratch_folder& folder, const std::string& command, std::string_view input) {
    folder.write(".in", input);
    const std::string line = "cd " + shell_quoted(folder.path()) + " && (" + command + "\n) <.in >.out 2>.err";
    const int status = std::system(line.c_str());
    return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            .out = read_file(folder.path() + "/.out"),
            .err = read_file(folder.path() + "/.err")};
}

std::string shell_quoted(std::string_view word) {
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return quoted + '\'';
}

} // namespace unleft::test
