#pragma once

#include <unleft/grammar/flat_grammar.hpp>

#include <string_view>

namespace unleft::command {

/// `$`, as in the books, unless the grammar has such a symbol.
std::string_view name_for_end(const detail::flat_grammar& g);

/// Writes which tokens predict each alternative, and then whether the grammar is LL(1).
void write_ll1_table(const detail::flat_grammar& g);

} // namespace unleft::command
