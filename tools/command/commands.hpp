#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/notation/notations.hpp>
#include <unleft/rewrite/rewrite_options.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

// The subcommands. Each returns the exit status, or throws `bad_input`.
namespace unleft::command {

inline constexpr int status_fine = 0;
inline constexpr int status_failed = 1; // a check or a sentence
inline constexpr int status_bad_input = 2;

enum class output_format : unsigned char { tree, json, dot, tokens, none };

struct arguments {
    std::vector<std::string> files; // only `check` and `compare` take more than one
    std::optional<notation> written_in;
    std::optional<std::string> start;
    std::vector<std::string> with;  // files of declarations
    std::string encoding = "UTF-8"; // of a file without a byte-order mark
    bool lossy = false;

    method how = method::automatic;
    std::vector<std::string> order;
    bool no_empty_tails = false;
    bool factor = false;
    bool top_down = false;

    notation to = notation::plain;
    bool loops = false;

    bool ll1 = false;
    bool predictive = false;
    bool allow_direct = false;
    bool werror = false;

    int effort = 1;
    std::optional<std::string> sentence;
    std::vector<std::pair<std::string, std::string>> same_terminals;

    std::string struct_name; // given if C++ is written, which must name the terminals as the compiler does

    std::vector<std::string> inputs;
    output_format format = output_format::tree;
    std::optional<std::string> input_encoding;
    bool recover = false;
    int max_depth = detail::limits::input_nesting;
};

int run_rewrite(const arguments& args);
int run_factor(const arguments& args);
int run_print(const arguments& args);
int run_check(const arguments& args);
int run_ambiguity(const arguments& args);
int run_compare(const arguments& args);
int run_explain(const arguments& args);
int run_graph(const arguments& args);
int run_parse(const arguments& args);
int run_precompile(const arguments& args);
int run_skeleton(const arguments& args);

} // namespace unleft::command
