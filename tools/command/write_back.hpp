#pragma once

#include "grammar_file.hpp"

#include <unleft/notation/writing/rule_text.hpp>

namespace unleft::command {

/// `result`, which was made from the file's grammar, in the notation `to`. If that is the file's own, the text is the
/// file with the changed rules replaced, in the file's encoding.
detail::written_text written_as(notation to, const grammar_file& file, const detail::flat_grammar& result,
                                const detail::writing_options& options);

} // namespace unleft::command
