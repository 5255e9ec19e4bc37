#include "top_down.hpp"

#include <unleft/rewrite/top_down.hpp>

namespace unleft::command {

detail::flat_grammar rewritten_top_down(const grammar_file& file, detail::buffer<detail::logged_step>* log) {
    detail::flat_grammar result = detail::for_top_down(file.grammar, log);
    file.text.refuse_if(result.problem);
    write_warnings(file.text, result.warnings, file.grammar.warnings.size()); // the reader's have been written
    return result;
}

} // namespace unleft::command
