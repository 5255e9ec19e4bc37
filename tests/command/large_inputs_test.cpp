// Each input is large enough that a quadratic pass would not end, and recursion on its size would crash.
#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

#include <unleft/grammar/limits.hpp>

namespace unleft::test {
namespace {

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define UNLEFT_SANITIZED
#endif
#endif

/// AddressSanitizer reserves far more address space than the cap allows.
#if defined(UNLEFT_SANITIZED) || defined(__SANITIZE_ADDRESS__)
constexpr bool is_sanitized = true;
#else
constexpr bool is_sanitized = false;
#endif

/// With 2 GB of memory and a small stack. Only the status and the report are kept.
process_result run_capped(const std::string& arguments, const std::string& input) {
    return run_shell(
        scratch_folder(),
        "ulimit -v 2000000; ulimit -s 512; " + shell_quoted(UNLEFT_COMMAND) + ' ' + arguments + " >/dev/null", input);
}

void check_every_call(const std::string& text, int status_of_check) {
    for (const std::string call : {"rewrite --factor", "factor", "explain", "graph", "check"}) {
        const process_result result = run_capped(call + " -", text);
        CHECK_MESSAGE(result.status == (call == "check" ? status_of_check : 0), call, ": ", result.err.substr(0, 300));
    }
}

} // namespace

TEST_SUITE("under a cap on memory" * doctest::skip(is_sanitized)) {

    TEST_CASE("rings, chains and many groups") {
        check_every_call(repeated("r$ -> r$+ x\n", 1, 100'000) + "r100001 -> r1 x | y", 1);
        check_every_call(repeated("r$ -> r$+ | x\n", 1, 100'000) + "r100001 -> r1 | ε", 1);
        check_every_call(repeated("rule$ -> rule$+ word$\n", 1, 100'000), 0);
        check_every_call(repeated("r$ -> r$ x | r$+\n", 1, 100'000), 1);
    }

    TEST_CASE("wide rules and long alternatives") {
        check_every_call("s -> y" + repeated(" | s k$", 1, 200'000), 1);
        check_every_call("s ->" + repeated(" o", 1, 100'000) + " s x | y\no -> z | ε", 1);
        check_every_call("s -> a" + repeated(" #", 1, 500'000), 0);
        CHECK(run_capped("check --ll1 -", "s -> y" + repeated(" | x k$", 1, 200'000)).status == 1);
    }

    TEST_CASE("a tree is written as JSON in no more memory than the tree takes") {
        const scratch_folder folder;
        folder.write("sums.bnf", "e -> e + n | n");
        folder.write("in.txt", "n" + repeated("+n", 1, 100'000)); // the tree takes 15 MB, and so does its JSON
        const std::string call = shell_quoted(UNLEFT_COMMAND) + " parse sums.bnf in.txt --format json";
        CHECK(run_shell(folder, "ulimit -d 35000; ulimit -s 512; " + call + " | tail -c 60").out ==
              holds(R"({"token":"n","text":"n","begin":200000,"end":200001}]})"));
    }

    TEST_CASE("what cannot be done is refused") {
        const std::string nested = "a ::= " + std::string(200'000, '(') + "b" + std::string(200'000, ')');
        CHECK(run_capped("rewrite --notation ebnf -", nested).err == holds("<stdin>:1:107: error:"));
        const std::string doubling = "A1 -> A30 x | a\n" + repeated("A$ -> A$- 0 | A$- 1\n", 2, 30);
        CHECK(run_capped("rewrite --method textbook -", doubling).err == holds("the textbook method grows past"));
        CHECK(run_capped("print /dev/zero", "").err == holds("longer than 16777216 bytes"));

        dice random(7);
        std::string noise(4'000'000, ' ');
        for (char& byte : noise) byte = static_cast<char>(random.roll(0, 255));
        for (const std::string name : {"plain", "compact", "ebnf", "yacc", "antlr"})
            CHECK(run_capped("check - --notation " + name, noise).err == holds(": error: "));
    }

    TEST_CASE("a file may be as long as the limit and no longer") {
        std::string text = repeated("rule$ -> rule$ , item | rule$+\n", 1, 350'000);
        text.resize(detail::limits::text_size, '\n');
        CHECK(run_capped("rewrite -", text).status == 0);
        CHECK(run_capped("rewrite -", text + '\n').err == holds("<stdin>:1:1: error: the text is longer than"));
    }

    TEST_CASE("a grammar may have as many alternatives as the limit and no more") {
        const std::string text = "s -> s x" + repeated("|a", 2, detail::limits::alternatives);
        CHECK(run_capped("rewrite --factor -", text).status == 0);
        CHECK(run_capped("rewrite --factor -", text + "|a").err == holds("more than 2000000 alternatives"));
    }

    TEST_CASE("FIRST and FOLLOW may be as large as the limit and no larger") {
        // The end of the input is one more terminal.
        constexpr int side = 1 << 15;
        static_assert(1LL * side * side == detail::limits::set_table_bits);
        const std::string text = repeated("r$ -> t$ r$+\n", 1, side - 1) + repeated("r$ -> t1", side, side);
        CHECK(run_capped("check --ll1 -", text).status == 0);
        CHECK(run_capped("check --ll1 -", text + " one_more").err == holds("FIRST and FOLLOW are too large"));
    }
}

TEST_CASE("brackets may nest as deep as the limit and no deeper") {
    const auto nested = [](std::size_t depth) {
        return "a ::= " + std::string(depth, '{') + "b" + std::string(depth, '}');
    };
    CHECK(run_unleft("rewrite --notation ebnf -", nested(detail::limits::group_nesting)).status == 0);
    CHECK(run_unleft("rewrite --notation ebnf -", nested(detail::limits::group_nesting + 1)).status == 2);
}

} // namespace unleft::test
