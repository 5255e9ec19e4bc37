#include "top_down.hpp"

#include "output.hpp"

#include <unleft/rewrite/top_down.hpp>

#include <algorithm>

namespace unleft::command {

detail::flat_grammar rewritten_top_down(const grammar_file& file, detail::buffer<detail::logged_step>* log) {
    detail::flat_grammar result = detail::for_top_down(file.grammar, log);
    file.text.refuse_if(result.problem);
    const int first = file.grammar.warnings.size(); // the reader's have been written
    for (int index = first; index != std::min(result.warnings.size(), first + most_reports); ++index)
        write_remark(file.text.heading(result.warnings.where(index), "warning", result.warnings.message(index)));
    if (result.warnings.size() > first + most_reports)
        write_remark(file.text.heading(top_of_file, "note", "further warnings are not shown"));
    return result;
}

} // namespace unleft::command
