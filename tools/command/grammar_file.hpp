#pragma once

#include "commands.hpp"
#include "source.hpp"

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/rewrite/workbench.hpp>

#include <string>

namespace unleft::command {

/// No kind of report is written more often than this for one file.
inline constexpr int most_reports = 10'000;

/// A grammar that has been read without a problem.
struct grammar_file {
    source text;
    notation written_in;
    detail::flat_grammar grammar;
};

/// Chooses the notation unless one is given, and writes the reader's warnings. Throws `bad_input`.
grammar_file load(const std::string& path, const arguments& args);

/// Without left recursion, as the arguments ask. Throws `bad_input`.
detail::flat_grammar rewritten(const grammar_file& file, const arguments& args,
                               detail::buffer<detail::logged_step>* log = nullptr);

/// `args` as the library takes them. The result points into `order`, which it fills.
detail::rewrite_options options_from(const arguments& args, std::vector<std::string_view>& order);

/// Writes those from `first` on.
void write_warnings(const source& text, const detail::warning_list& warnings, int first = 0);

} // namespace unleft::command
