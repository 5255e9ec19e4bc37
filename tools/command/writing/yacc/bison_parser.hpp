#pragma once

#include <command/writing/yacc/bison_settings.hpp>

#include <string_view>

namespace unleft::command {

/// A text for Bison, as far as it bears on the parser.
struct bison_task {
    const detail::flat_grammar& original;
    const detail::flat_grammar& result;
    bool declares_precedence = true;
    bool is_own_file = false; // Bison's parser for the original is then the measure, with its conflicts
    bool is_glr_already = false;
    std::string_view obstacle_to_glr{}; // NOLINT(readability-redundant-member-init): g++ warns without it
};

/// What makes Bison's parser accept the sentences. Where nothing does, that is a loss among the `warnings`.
detail::bison_settings settings_for_bison(const bison_task& task, detail::warning_list& warnings);

} // namespace unleft::command
