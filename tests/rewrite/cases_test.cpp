#include <helpers/derivations.hpp>
#include <helpers/files.hpp>
#include <helpers/grammars.hpp>

#include <unleft/grammar/limits.hpp>
#include <unleft/rewrite/trim.hpp>

namespace unleft::test {
namespace {

using detail::fault;
using detail::flat_grammar;
using strings = std::set<std::string>;

constexpr detail::rewrite_options by_the_book{.how = method::textbook};

/// The trees that the rewritten grammar gives. Both general methods must accept the same sentences.
strings trees(const std::string& text, const std::string& sentence) {
    const flat_grammar g = grammar_of(text);
    strings found = trees_of(g, rewrite(g), sentence);
    CHECK(trees_of(g, rewrite(g, {.how = method::left_corner}), sentence).empty() == found.empty());
    return found;
}

bool accepts(const std::string& text, const std::string& sentence) {
    return !trees(text, sentence).empty();
}

std::string factored(const std::string& text) {
    return text_of(factor(grammar_of(text)));
}

std::string trimmed(const std::string& text) {
    return text_of(detail::trimmed(grammar_of(text)));
}

} // namespace

TEST_CASE("an earlier rule is substituted before the direct rewrite") {
    CHECK(rewritten("S -> A a\n A -> S b | c") == "S -> A a\nA -> c A'\nA' -> a b A' | ε\n");
}

TEST_CASE("only the textbook method substitutes outside a group") {
    const std::string text = "A -> a | b\nB -> A c\n";
    CHECK(rewritten(text) == text);
    CHECK(rewritten(text, by_the_book) == "A -> a | b\nB -> a c | b c\n");
}

TEST_CASE("recursion behind an empty prefix") {
    const std::string text = "item -> pad item z | k\n pad -> p | ε";
    for (const char* sentence : {"k z z", "p k z", "p p k z z"}) CHECK(accepts(text, sentence));
    for (const char* sentence : {"p k", "p p k z"}) CHECK_FALSE(accepts(text, sentence));
    CHECK(trees(text, "k z") == strings{"(item (pad) (item k) z)"});
    CHECK(rewritten(text, by_the_book) == holds("1: the textbook method leaves `item` left-recursive"));
    CHECK(rewritten(text, by_the_book) == holds("use the method `automatic`"));
}

TEST_CASE("an empty tail") {
    const std::string text = "doc -> doc part | h\n part -> w | ε";
    CHECK(accepts(text, "h"));
    CHECK(accepts(text, "h w w"));
    CHECK_FALSE(accepts(text, "w"));
    CHECK(rewritten(text, by_the_book) == holds("leaves `doc'` left-recursive"));
}

TEST_CASE("no rule on every cycle") {
    const std::string text = "a -> b ba | c ca | p\n b -> a ab | c cb | q\n c -> a ac | b bc | r";
    CHECK(trees(text, "r cb ba ac ca") == strings{"(a (c (a (b (c r) cb) ba) ac) ca)"});
    CHECK_FALSE(accepts(text, "p ab ca"));
}

TEST_CASE("a cycle") {
    for (const std::string start : {"%start ring\n", "%start link\n"}) {
        const std::string text = start + "ring -> link | r\n link -> ring | l";
        CHECK(accepts(text, "r"));
        CHECK(accepts(text, "l"));
        CHECK_FALSE(accepts(text, ""));
        CHECK_FALSE(accepts(text, "r l"));
    }
}

TEST_CASE("a long cycle of unit productions keeps its trees") {
    const flat_grammar ring = grammar_of(repeated("R$ -> R$+ | a R$\n", 1, 40) + "R41 -> R1 | b");
    dice random(1);
    CHECK_NOTHROW(check_markers(ring, rewrite(ring), random));
    const flat_grammar bare = grammar_of("R0 -> R1 | a\n" + repeated("R$ -> R$+\n", 1, 40) + "R41 -> R0");
    CHECK_NOTHROW(check_markers(bare, rewrite(bare), random));
}

TEST_CASE("trees lean to the left") {
    CHECK(trees("quot -> quot / n | n", "n / n / n") == strings{"(quot (quot (quot n) / n) / n)"});
    CHECK(trees("diff -> diff - diff | n", "n - n - n") ==
          strings{"(diff (diff (diff n) - (diff n)) - (diff n))", "(diff (diff n) - (diff (diff n) - (diff n)))"});
}

TEST_CASE("chains of suffixes") {
    CHECK(
        trees("value -> call | index | name\n call -> value ( )\n index -> value [ value ]", "name ( ) [ name ] ( )") ==
        strings{"(value (call (value (index (value (call (value name) ( ))) [ (value name) ])) ( )))"});
}

TEST_CASE("a greedy loop does not eat what follows") {
    const std::string text = "pair -> any & t\n any -> pair | t";
    CHECK(accepts(text, "t & t"));
    CHECK(accepts(text, "t & t & t"));
    CHECK_FALSE(accepts(text, "t"));
}

TEST_CASE("a rule without a base case is an error that names it") {
    CHECK(rewritten("items -> items , item") ==
          "error: 1: `items` derives no sentence: every alternative begins with `items`; "
          "add a base case: an alternative that does not, such as `items -> item`");
    CHECK(rewritten("A3 -> A2 A1\n A2 -> ε\n A1 -> A2 A1") == holds("3: `A1` derives no sentence"));
    CHECK(rewritten("A -> B a\n B -> A b") == holds("needs a rule that derives none, such as `B`"));
    CHECK(rewritten("A -> A") == holds("`A` derives no sentence"));
}

TEST_CASE("new names avoid those in use") {
    CHECK(rewritten("A -> A x | A'\n A' -> y") == "A -> A' A''\nA'' -> x A'' | ε\nA' -> y\n");
    CHECK(rewritten("A -> A x | A' A'' A''' A_4\n A' -> y\n A'' -> y\n A''' -> y\n A_4 -> y") ==
          holds("\nA_5 -> x A_5 | ε\n"));
    CHECK(rewritten("list -> list x | list'") == "list -> list' list''\nlist'' -> x list'' | ε\n");
    CHECK(rewritten("<a list> -> <a list> x | y") == "<a list> -> y <a list>'\n<a list>' -> x <a list>' | ε\n");
}

TEST_CASE("an order that names no rule, or one twice, is an error") {
    constexpr std::string_view names[] = {"exrp", "expr", "expr"};
    const std::string text = "start -> expr\n expr -> expr a | b";
    CHECK(rewritten(text, {.order = {names, 1}}) ==
          holds("`exrp`, which heads no rule; list rules only, such as `expr`"));
    CHECK(rewritten(text, {.order = {names + 1, 2}}) == holds("names `expr` twice"));
}

TEST_CASE("blow-up by ordering") {
    std::vector<std::string> lines{"A1 -> A30 x | a\n"};
    for (int number = 2; number <= 30; ++number) lines.push_back(repeated("A$ -> A$- 0 | A$- 1\n", number, number));
    dice random(1);
    for (int round = 0; round != 50; ++round) {
        std::string text;
        for (const std::string& line : lines) text += line;
        const flat_grammar g = grammar_of(text);
        if (round == 0) CHECK(rewrite(g, by_the_book).problem.kind == fault::textbook_too_large);
        CHECK(size_of(rewrite(g)) < 3 * size_of(g));
        for (std::string& line : lines) std::swap(line, lines[static_cast<std::size_t>(random.roll(0, 29))]);
    }
}

TEST_CASE("a grammar with 2^60 paths and no recursion is returned unchanged") {
    const std::string text = repeated("L$ -> L$+ a | L$+ b\n", 1, 60) + "L61 -> z\n";
    CHECK(rewritten(text) == text);
}

TEST_CASE("many optional parts") {
    const flat_grammar g =
        grammar_of("row -> row" + repeated(" o$", 1, 30) + " end | h\n" + repeated("o$ -> t$ | ε\n", 1, 30));
    CHECK(size_of(g) == 94);
    CHECK(size_of(rewrite(g)) == 96);
}

TEST_CASE("splitting off empty parts grows with the length of a body, not with its square") {
    const std::string parts = repeated(" o$", 1, 300);
    for (const std::string& rule : {"row ->" + parts + " row x | h\n", "row -> row" + parts + " | h\n"}) {
        const flat_grammar g = grammar_of(rule + repeated("o$ -> t$ | ε\n", 1, 300));
        CHECK(size_of(rewrite(g)) < 6 * size_of(g));
    }
}

TEST_CASE("a result may grow up to the limit and no further") {
    // Substituting A gives B `count` alternatives of `count + 1` symbols.
    const auto grammar = [](int count) {
        return grammar_of("A -> k0" + repeated(" | k$", 2, count) + "\nB -> A" + repeated(" x", 1, count));
    };
    const auto limit = [](int count) {
        return detail::limits::growth + (detail::limits::growth_factor * ((2 * count) + 3));
    };
    int count = 1;
    while (((count + 2) * (count + 2)) + 1 <= limit(count + 1)) ++count;
    CHECK(size_of(rewrite(grammar(count), by_the_book)) == ((count + 1) * (count + 1)) + 1);
    CHECK(text_of(rewrite(grammar(count + 1), by_the_book)) ==
          holds("grows past " + std::to_string(limit(count + 1)) + " symbols when it substitutes into `B`"));

    const flat_grammar ring = grammar_of(repeated("R$ -> R$+ a\n", 1, 1500) + "R1501 -> R1 a | b");
    CHECK(rewrite(ring, {.how = method::left_corner}).problem.kind == fault::result_too_large);
    CHECK(size_of(rewrite(ring)) < 3 * size_of(ring));
}

TEST_CASE("real grammars hardly grow" * doctest::skip(lacks_shared())) {
    for (const std::string name : {"lua54", "c11", "java", "postgres", "atis"}) {
        INFO(name);
        const flat_grammar g = grammar_of(read_file(shared_path("grammars/" + name + ".bnf")));
        const flat_grammar result = rewrite(g);
        dice random(1);
        CHECK(size_of(result) <= size_of(g) * 135 / 100);
        CHECK_FALSE(has_left_recursion(simplified(result)));
        CHECK_NOTHROW(check_markers(g, result, random));
    }
}

TEST_CASE("left factoring") {
    CHECK(factored("S -> i E t S | i E t S e S | a\n E -> b") == "S -> i E t S S' | a\nS' -> ε | e S\nE -> b\n");
    CHECK(factored("A -> a A B | a A\n B -> b B | b") == "A -> a A A'\nA' -> B | ε\nB -> b B'\nB' -> B | ε\n");
    CHECK(factored("E -> T + E | T") == "E -> T E'\nE' -> + E | ε\n");
    CHECK(factored("S -> b S S a a S | b S S a S b | b S b | a") ==
          "S -> b S S' | a\nS' -> S a S'' | b\nS'' -> a S | S b\n");
    CHECK(factored("cmd -> key | pair\n pair -> key = val") == "cmd -> key | pair\npair -> key = val\n");
    CHECK(factored("A -> a b | a b | ε | ε") == "A -> a b | ε\n");
}

TEST_CASE("trimming removes what derives nothing, then what is not reached") {
    CHECK(trimmed("S -> a | dead used\n dead -> dead x\n used -> u\n lost -> l") == "S -> a\n");
    CHECK(trimmed("S -> S a") == holds("the start symbol `S` derives no sentence"));
    CHECK(text_of(rewrite(detail::trimmed(grammar_of("S -> D | S a | b\n D -> D d")))) ==
          "S -> b S'\nS' -> a S' | ε\n");
}

} // namespace unleft::test
