#include <command/rewriting/rewrites.hpp>

#include <unleft/rewrite/levels/levels_first.hpp>
#include <unleft/top_down/steps.hpp>

namespace unleft::command {
namespace {

bool is_loss(detail::fault kind) {
    return kind >= detail::fault::ignored_code && kind <= detail::fault::wrong_grouping;
}

} // namespace

detail::rewrite_options options_from(const arguments& args, std::vector<std::string_view>& order) {
    order.assign(args.order.begin(), args.order.end());
    return {.how = args.how,
            .order = {.data = order.data(), .size = static_cast<int>(order.size())},
            .no_empty_tails = args.no_empty_tails};
}

detail::flat_grammar rewritten(const grammar_file& file, const arguments& args,
                               detail::buffer<detail::logged_step>* log) {
    std::vector<std::string_view> order;
    detail::rewrite_options options = options_from(args, order);
    options.log = log;
    detail::flat_grammar result = detail::without_left_recursion(file.grammar, options);
    file.text.refuse_if(result.problem);
    return result;
}

detail::flat_grammar rewritten_top_down(const grammar_file& file, const arguments& args,
                                        detail::buffer<detail::logged_step>* log) {
    detail::flat_grammar result = detail::for_top_down(file.grammar, args.lossy, log);
    if (is_loss(result.problem.kind)) {
        result.warnings.first_loss = result.problem;
        refuse_losses(file.text, result.warnings, args);
    }
    file.text.refuse_if(result.problem);
    write_warnings(file.text, result.warnings, file.grammar.warnings.size()); // the reader's have been written
    return result;
}

} // namespace unleft::command
