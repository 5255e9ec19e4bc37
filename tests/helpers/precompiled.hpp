#pragma once

#include <command/writing/cpp/table_writer.hpp>

#include <unleft/unleft.hpp>

#include <string>

namespace unleft::test {

/// All that the compiler has for a parser of `G`: the grammar, the plan and, if it has any, the token rules.
template <class G, class... Options>
struct tables_of_parser {
    using config = detail::configuration<G, void, Options...>;

    struct grammar {
        static constexpr detail::precompiled_grammar get() { return {{{detail::source_of<G>::value}}}; }
    };
    struct plan {
        static constexpr detail::precompiled_plan get() {
            const auto& job = detail::outcome<detail::plan_task<config, detail::none>>;
            return {{job.result()}, job.problem, job.warnings()};
        }
    };
    struct tokens {
        static constexpr detail::precompiled_tokens get() {
            using task = detail::token_rules_task<config>;
            const auto& job = detail::outcome<task>;
            return {{job.result()}, detail::problem_of<task>(), job.warnings(), job.skips_more_than_space()};
        }
    };

    template <class Part>
    static std::string text() {
        command::table_writer writer;
        writer.add("part", detail::static_tables<Part>::value);
        return writer.text();
    }

    static std::string text_of_grammar() { return text<grammar>(); }
    static std::string text_of_plan() { return text<plan>(); }
    static std::string text_of_tokens() { return text<tokens>(); }
};

} // namespace unleft::test
