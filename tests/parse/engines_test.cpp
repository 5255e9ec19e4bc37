// Backtracking against the search, and both on long inputs.

#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>
#include <helpers/results.hpp>
#include <helpers/sentences.hpp>

#include <doctest/doctest.h>

#include <sstream>
#include <string>
#include <thread>
#include <vector>

namespace unleft::test {
namespace {

using detail::extent;
using detail::sentence_parser;
using engine = sentence_parser::engine;

/// Declarations, or ANTLR's order and `EOF`, for some of the grammars.
detail::flat_grammar some_grammar(dice& random, std::uint32_t seed) {
    const simple_grammar g = random_grammar(
        random, {.rules = seed % 2 == 0 ? 2 : 5, .terminals = 3, .empty_percent = seed % 3 == 0 ? 0 : 20});
    constexpr const char* declarations[] = {"", "", "%left a\n%right b\n", "%nonassoc a b\n%left c\n"};
    detail::flat_grammar read = grammar_of(declarations[random.roll(0, 3)] + g.text());
    if (read.levels.empty() && random.chance(40)) read.is_ordered = true;
    if (read.is_ordered && random.chance(50)) read.end = find_symbol(read, "c", true);
    return read;
}

/// What backtracking alone says: `accepted`, `undecided`, or the error.
std::string verdict_of(const sentence_parser& parser, const std::string& sentence) {
    const result<tree> found = parser.parse(sentence, extent::whole_input, engine::backtracking);
    return found ? "accepted" : found.error().message();
}

std::string verdict_of(const std::string& grammar, const std::string& sentence) {
    return verdict_of(sentence_parser(grammar_of(grammar)), sentence);
}

sentence_parser shared_parser(const std::string& name, notation written_in = notation::plain) {
    return sentence_parser(grammar_of(read_file(shared_path("grammars/" + name)), written_in));
}

std::string column_of_last_word(const std::string& sentence) {
    return "1:" + std::to_string(sentence.rfind(' ') + 2) + ": expected";
}

} // namespace

TEST_CASE("on random grammars backtracking gives the search's verdict, tree, position and expected set") {
    const std::vector<std::string> strings = all_strings(3, 3);
    int decided = 0;
    int undecided = 0;
    for (std::uint32_t seed = 0; seed != static_cast<std::uint32_t>(rounds(250)); ++seed) {
        dice random(seed);
        const detail::flat_grammar g = some_grammar(random, seed);
        const std::string text = text_of(g);
        INFO("seed ", seed, ":\n", text);
        const sentence_parser parser(g);
        const int max_depth = random.chance(25) ? random.roll(0, 3) : detail::limits::input_nesting;
        for (std::string letters : strings) {
            if (letters.size() == 3)
                for (int more = random.roll(0, 5); more != 0; --more) letters += "aabbc"[random.roll(0, 4)];
            for (const extent how_far : {extent::whole_input, extent::longest_prefix}) {
                const std::string ours =
                    in_full(parser.parse(spaced(letters), how_far, engine::backtracking, max_depth));
                ++(ours.ends_with("undecided") ? undecided : decided);
                if (ours.ends_with("undecided")) continue;
                INFO("on `", letters, "`, as a prefix: ", how_far == extent::longest_prefix);
                const std::string searched = in_full(parser.parse(spaced(letters), how_far, engine::gll, max_depth));
                // An input that is too deep and no sentence either may get either error.
                if (ours != searched && searched == holds("too deeply") && ours == holds("expected"))
                    REQUIRE(ours == in_full(parser.parse(spaced(letters), how_far, engine::gll)));
                else
                    REQUIRE(ours == searched);
            }
        }
    }
    CHECK(decided > 5 * undecided);
    CHECK(undecided > 0);
}

TEST_CASE("input that makes backtracking exponential goes to the search") {
    const sentence_parser parser(grammar_of("e -> a x | b y | n\na -> ( e )\nb -> ( e )"));
    const std::string nested = repeated("( ", 1, 200) + "n" + repeated(" ) y", 1, 200);
    CHECK(verdict_of(parser, nested) == holds("undecided"));
    CHECK(parser.parse(nested));
}

TEST_CASE("an error behind exponentially many ways needs no search") {
    const std::string brackets = repeated("( ", 1, 200) + "n" + repeated(" ) y", 1, 200) + " y";
    CHECK(verdict_of("e -> a x | b y | n\na -> ( e )\nb -> ( e )", brackets) == holds(column_of_last_word(brackets)));

    const sentence_parser parser(grammar_of("s -> if s | if s else s | { list } | a\nlist -> list s | ε"));
    const std::string nested = repeated("if if a else { ", 1, 40) + repeated("} ", 1, 40);
    const std::string program = "{ " + repeated(nested, 1, 20) + "} else";
    CHECK(verdict_of(parser, program) == holds(column_of_last_word(program)));
    for (const extent how_far : {extent::whole_input, extent::longest_prefix})
        CHECK(in_full(parser.parse(program, how_far, engine::backtracking)) ==
              in_full(parser.parse(program, how_far, engine::gll)));
}

TEST_CASE("a choice that has been forgotten is made again") {
    const std::string g =
        "s -> list x | other y\nlist -> list i | ε\nother -> other i | ε\ni -> p | q\np -> a b c\nq -> a b d";
    CHECK(verdict_of(g, repeated("a b c ", 1, 5000) + "y") == "accepted");
    CHECK(tree_of(g, repeated("a b c ", 1, 5000) + "a b d x").ends_with("(i (p a b c))) (i (q a b d))) x)"));
}

TEST_CASE("a long list does not count as nesting, whatever other readings there are") {
    CHECK(verdict_of("s -> s s | ( s ) | ε", repeated("( ) ", 1, 10'000)) == "accepted");
    const std::string g = "top -> defs | q\nq -> def q | q + q | x\ndefs -> def defs | ε\ndef -> d q end";
    CHECK(verdict_of(g, repeated("d x end ", 1, 10'000)) == "accepted");
    CHECK(sentence_parser(grammar_of(g)).parse(repeated("d x end ", 1, 2000), extent::whole_input, engine::gll));
}

TEST_CASE("a bracket counts once, however many operators are open around it") {
    const auto nested = [](int depth) { return repeated("n + n * ( ", 1, depth) + "n" + repeated(" )", 1, depth); };
    for (const sentence_parser& parser :
         {sentence_parser(grammar_of("%left +\n%left *\ne -> e + e | e * e | ( e ) | n")),
          sentence_parser(grammar_of("e -> e + e | e * e | ( e ) | n")),
          sentence_parser(grammar_of("e : e '*' e | e '+' e | '(' e ')' | 'n' ;", notation::antlr))}) {
        for (const engine by : {engine::fastest, engine::gll}) {
            CHECK(parser.parse(nested(512), extent::whole_input, by));
            CHECK(parser.parse(nested(513), extent::whole_input, by).error().message() == holds("nested too deeply"));
        }
    }
    CHECK(tree_of("%right ^\ne -> e ^ e | ^ e | n", repeated("^ ", 1, 513) + "n") == holds("nested too deeply"));
}

// Backtracking decides only within a budget that is linear in the input.

TEST_CASE("an error after a long chain of calls, each of which could begin a statement, takes linear time") {
    const std::string g =
        "block -> stat block | ε\nstat -> Name = pre | call\npre -> Name | pre . Name | call | ( pre )\n"
        "call -> pre ( pre )\n%token Name";
    const std::string sentence = "Name = Name" + repeated(" . Name ( Name )", 1, 10'000) + " =";
    CHECK(verdict_of(g, sentence) == holds(column_of_last_word(sentence)));
}

TEST_CASE("errors at the end of long Lua and SQL expressions take linear time" * doctest::skip(lacks_shared())) {
    const std::string lua = "Name = Name" + repeated(" . Name ( Name )", 1, 10'000) + " then";
    CHECK(verdict_of(shared_parser("lua54.bnf"), lua) == holds(column_of_last_word(lua)));
    CHECK(verdict_of(shared_parser("lua54.ebnf", notation::ebnf), lua) == holds(column_of_last_word(lua)));
    const std::string sql = "SELECT IDENT" + repeated(" OR IDENT LIKE SCONST", 1, 10'000) + " )";
    CHECK(verdict_of(shared_parser("postgres_precedence.bnf"), sql) == holds(column_of_last_word(sql)));
}

TEST_CASE("real programs hardly need the search, and get its trees" * doctest::skip(lacks_shared())) {
    const std::string java =
        read_file(shared_path("grammars/JavaParser.g4")) + read_file(shared_path("grammars/JavaLexer.g4"));
    const auto check = [](const sentence_parser& parser, const std::string& name) {
        std::istringstream lines(read_file(shared_path("programs/" + name)));
        std::size_t compared = 0;
        std::size_t searched = 0;
        for (std::string line; std::getline(lines, line);) {
            INFO(name, ": ", line.substr(0, 200));
            const result<tree> found = parser.parse(line, extent::whole_input, engine::backtracking);
            searched += found ? 0 : line.size();
            REQUIRE((found || parser.parse(line)));
            if (found && (compared += line.size()) < 40'000)
                REQUIRE(in_full(found) == in_full(parser.parse(line, extent::whole_input, engine::gll)));
        }
        CHECK(searched < 1000);
    };
    check(shared_parser("c11.y", notation::yacc), "c11.tokens");
    check(shared_parser("postgres_precedence.bnf"), "postgres.tokens");
    check(sentence_parser(grammar_of(java, notation::antlr)), "java.tokens");
}

TEST_CASE("a mistake in a real program needs no search, and gets its error" * doctest::skip(lacks_shared())) {
    const auto check = [](const sentence_parser& parser, const std::string& name) {
        std::istringstream lines(read_file(shared_path("programs/" + name)));
        dice random(1);
        std::size_t compared = 0;
        for (std::string line; std::getline(lines, line);) {
            INFO(name, ": ", line.substr(0, 200));
            // Only a few errors are put into words, which takes longer than finding them.
            const result<tree> refused = parser.parse(line + " )", extent::whole_input, engine::backtracking);
            REQUIRE(refused.error().offset() == line.size() + 1);
            REQUIRE(!refused.error().expected().empty());
            line.resize(line.rfind(' ', static_cast<std::size_t>(random.roll(0, 4000))) + 1);
            if ((compared += 200 + line.size()) < 30'000)
                REQUIRE(in_full(parser.parse(line, extent::whole_input, engine::backtracking)) ==
                        in_full(parser.parse(line, extent::whole_input, engine::gll)));
        }
    };
    check(shared_parser("c11.y", notation::yacc), "c11.tokens");
    check(shared_parser("postgres_precedence.bnf"), "postgres.tokens");
}

TEST_CASE("threads can share a parser that backtracks") {
    const sentence_parser parser(grammar_of("s -> s a | s b | ε\na -> x y\nb -> x z"));
    const std::string sentence = repeated("x y x z ", 1, 20);
    const std::string expected = parsed(parser, sentence);
    std::vector<int> agreed(4);
    {
        std::vector<std::jthread> threads;
        threads.reserve(agreed.size());
        for (int& count : agreed)
            threads.emplace_back([&] {
                for (int turn = 0; turn != 200; ++turn) count += parsed(parser, sentence) == expected ? 1 : 0;
            });
    }
    CHECK(agreed == std::vector<int>(4, 200));
}

} // namespace unleft::test
