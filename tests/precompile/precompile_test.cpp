#include <acme/precompiled/branches.hpp>
#include <acme/read/branches.hpp>
#include <notes.hpp>
#include <notes_precompiled.hpp>

#include <helpers/command.hpp>
#include <helpers/precompiled.hpp>

#include <doctest/doctest.h>

#include <string>

namespace unleft::test {
namespace {

using branches = acme::read::branches;
using branches_precompiled = acme::precompiled::branches;

template <class G, class Precompiled>
void compare_tables() {
    using ours = tables_of_parser<G>;
    using ready = tables_of_parser<Precompiled>;
    static_assert(detail::plan_task<typename ready::config, detail::none>::is_precompiled);
    static_assert(detail::token_rules_task<typename ready::config>::is_precompiled);
    CHECK(ours::text_of_plan() == ready::text_of_plan());
    CHECK(ours::text_of_tokens() == ready::text_of_tokens());
    CHECK(text_v<G> == text_v<Precompiled>);
    CHECK(warnings_v<G> == warnings_v<Precompiled>);
}

TEST_CASE("a precompiled grammar has the tables that the compiler makes") {
    compare_tables<notes, notes_precompiled>();
    compare_tables<branches, branches_precompiled>();
    CHECK(tables_of_parser<notes>::text_of_grammar() == tables_of_parser<notes_precompiled>::text_of_grammar());
    CHECK(notes::unleft_text == notes_precompiled::unleft_text);
}

std::string shown(const result<tree>& parsed) {
    return parsed ? parsed->to_string() : parsed.error().message();
}

TEST_CASE("its parser gives the same trees, errors and warnings") {
    constexpr auto ours = parser<notes>(lossy);
    constexpr auto ready = parser<notes_precompiled>(lossy);
    for (const char* text : {"1 + 2 ^ é ^ 4 + 5; # x; <a b>", "", "1 + ;", "# ;", "<a", "1 $"})
        CHECK(shown(ours.tree(text)) == shown(ready.tree(text)));
    CHECK(ready.tree("1 + 2; <a>"));
    CHECK(ready.warnings() == ours.warnings());
}

TEST_CASE("the compiler does what other options need") {
    constexpr auto sums = parser<notes_precompiled>(lossy, token<"NUMBER">(pattern<"0x[0-9]+">));
    static_assert(sums.parse<"sum">("0x1 + a") && !sums.parse<"sum">("1 + a"));
    CHECK_FALSE(is_left_recursive_v<remove_left_recursion_t<branches_precompiled>>);
}

TEST_CASE("the version of precompiled headers follows what they hold") {
    using samples = tables_of_parser<notes_precompiled>;
    const std::string all = UNLEFT_VERSION + samples::text_of_grammar() + samples::text_of_plan() +
                            samples::text_of_tokens() + tables_of_parser<branches_precompiled>::text_of_plan();
    INFO("Put the left value into parse/precompiled.hpp, so that older headers are refused.");
    CHECK(detail::name_table::hash(all.data(), detail::length(all)) == UNLEFT_PRECOMPILED_VERSION);
}

TEST_CASE("the command takes a name in a namespace, and refuses one that is none") {
    CHECK(run_unleft("precompile --name acme::lists::items -", "s -> s x | x")
              .out.find("namespace acme::lists {\nstruct items {") != std::string::npos);
    for (const char* name : {"2x", "'a b'", "a:b", "a::", "::a", "a:::b", "''", "class", "new::a", "acme::std"})
        CHECK(run_unleft(std::string("precompile - --name ") + name, "s -> x").status == 2);
    const process_result unread = run_unleft("precompile --name x -", "s -> 'x");
    CHECK(unread.status == 2);
    CHECK(unread.out.empty());
}

} // namespace
} // namespace unleft::test
