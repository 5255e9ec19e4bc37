#pragma once

#include <command/reading/grammar_file.hpp>

#include <unleft/rewrite/working_grammar.hpp>

// What the metafunctions do, for a file.
namespace unleft::command {

/// Without left recursion, as the arguments ask. Throws `bad_input`.
detail::flat_grammar rewritten(const grammar_file& file, const arguments& args,
                               detail::buffer<detail::logged_step>* log = nullptr);

/// `args` as the library takes them. The result points into `order`, which it fills.
detail::rewrite_options options_from(const arguments& args, std::vector<std::string_view>& order);

/// The grammar for a parser with ordered choice. Writes its warnings. Throws `bad_input`.
detail::flat_grammar rewritten_top_down(const grammar_file& file, const arguments& args,
                                        detail::buffer<detail::logged_step>* log = nullptr);

} // namespace unleft::command
