// The library's textbook method against the book's own words, and the manual's claims on size.
#include <helpers/grammars.hpp>

#include <algorithm>
#include <map>

namespace unleft::test {
namespace {

using detail::fault;
using detail::flat_grammar;

using body = std::vector<int>;
using rule_map = std::map<int, std::vector<body>>;

/// The number of A' for the rule A.
constexpr int primed(int a) {
    return 1000 + a;
}

body operator+(body front, const body& back) {
    front.insert(front.end(), back.begin(), back.end());
    return front;
}

bool begins_with(const body& b, int a) {
    return !b.empty() && b[0] == a;
}

body rest(const body& b) {
    return {b.begin() + 1, b.end()};
}

/// Algorithm 4.19 of Aho, Lam, Sethi and Ullman, "Compilers: Principles, Techniques, and Tools", second edition.
rule_map dragon_book(rule_map g, const std::vector<int>& a) {
    for (std::size_t i = 0; i != a.size(); ++i) {
        for (std::size_t j = 0; j != i; ++j) { // replace each Ai → Aj γ by Ai → δ1 γ | … | δk γ
            std::vector<body> replaced;
            for (const body& b : g[a[i]]) {
                if (!begins_with(b, a[j]))
                    replaced.push_back(b);
                else
                    for (const body& delta : g[a[j]]) replaced.push_back(delta + rest(b));
            }
            g[a[i]] = replaced;
        }
        std::vector<body> alphas; // eliminate the immediate left recursion among the Ai-productions
        std::vector<body> betas;
        for (const body& b : g[a[i]]) {
            if (!begins_with(b, a[i]))
                betas.push_back(b);
            else if (b.size() > 1)
                alphas.push_back(rest(b) + body{primed(a[i])}); // Ai → Ai is dropped
        }
        g[a[i]] = betas;
        if (alphas.empty()) continue;
        for (body& beta : g[a[i]]) beta.push_back(primed(a[i]));
        alphas.emplace_back();
        g[primed(a[i])] = alphas;
    }
    return g;
}

rule_map rules_in(const simple_grammar& g) {
    rule_map rules;
    for (const auto& [head, symbols] : g.productions) rules[static_cast<int>(head)].push_back(symbols);
    return rules;
}

/// Each A' comes after its A.
simple_grammar named_as(const simple_grammar& written, rule_map rules) {
    const int count = static_cast<int>(written.names.size());
    simple_grammar g{.names = written.names, .productions = {}};
    for (const std::string& name : written.names) g.names.push_back(name + '\'');
    const auto number = [&](int symbol) { return symbol < primed(0) ? symbol : symbol - primed(0) + count; };
    for (int rule = 0; rule != count; ++rule) {
        for (const int head : {rule, primed(rule)}) {
            for (body symbols : rules[head]) {
                std::ranges::transform(symbols, symbols.begin(), number);
                g.productions.push_back({.head = static_cast<std::size_t>(number(head)), .body = symbols});
            }
        }
    }
    return g;
}

struct sizes {
    int written;
    int textbook; // 0 past the limit
    int left_corner;
    int automatic;
};

sizes sizes_of(const std::string& text) {
    const flat_grammar g = grammar_of(text);
    const flat_grammar by_the_book = rewrite(g, {.how = method::textbook});
    return {.written = size_of(g),
            .textbook = by_the_book.problem.kind == fault::textbook_too_large ? 0 : size_of(by_the_book),
            .left_corner = size_of(rewrite(g, {.how = method::left_corner})),
            .automatic = size_of(rewrite(g))};
}

} // namespace

TEST_CASE("the textbook method gives what the Dragon Book's algorithm gives") {
    dice random(5);
    int equal = 0;
    int with_empty = 0;
    int still_recursive = 0;
    for (int round = 0; round != 3000; ++round) {
        const simple_grammar written = random_grammar(random, {.rules = 4, .empty_percent = 15 * (round % 3)});
        std::vector<int> order;
        for (int rule = 0; rule != static_cast<int>(written.names.size()); ++rule)
            order.insert(order.begin() + (round % 2 == 0 ? rule : random.roll(0, rule)), rule);
        std::vector<std::string_view> names;
        names.reserve(order.size());
        for (const int rule : order) names.emplace_back(written.names[static_cast<std::size_t>(rule)]);
        const int listed = round % 2 == 0 ? 0 : static_cast<int>(names.size());
        INFO("round ", round, ":\n", written.text());

        const simple_grammar expected = named_as(written, dragon_book(rules_in(written), order));
        const flat_grammar result =
            rewrite(grammar_of(written.text()), {.how = method::textbook, .order = {names.data(), listed}});
        if (has_left_recursion(expected)) {
            REQUIRE(result.problem.kind == fault::textbook_leaves_recursion);
            ++still_recursive;
        } else {
            REQUIRE(text_of(result) == rules_of(expected.text()));
            ++equal;
            with_empty += written.text().find("ε") != std::string::npos && has_left_recursion(written) ? 1 : 0;
        }
    }
    CHECK(equal > 2000);
    CHECK(with_empty > 200);
    CHECK(still_recursive > 100);
}

TEST_CASE("a deep ladder of precedence, declared from the tightest level as in C, hardly grows") {
    const sizes size = sizes_of("%start e30\ne0 -> [ e30 ]" + repeated(" | k$", 1, 20) + '\n' +
                                repeated("e$ -> e$- | e$ a$ e$- | e$ b$ e$-\n", 1, 30));
    CHECK(size.automatic < size.written * 3 / 2);
    CHECK(size.left_corner == size.automatic);
    CHECK(size.textbook > 20 * size.written);
}

TEST_CASE("a large group of rules that begin with each other, as in Java, stays small") {
    const sizes size = sizes_of("e0 -> e24 . id | e24 [ e0 ] | id | literal\n" +
                                repeated("e$ -> e$- | e$- a$ e0 | e$ b$ e$-\n", 1, 24));
    CHECK(size.automatic < size.written * 9 / 4);
    CHECK(size.left_corner > 5 * size.automatic);
    CHECK(size.textbook == 0);
}

TEST_CASE("a wide grammar of lists and keywords, as in SQL, hardly grows") {
    const sizes size = sizes_of("%start s1\nname -> id" + repeated(" | k$", 1, 400) + '\n' +
                                repeated("item$ -> name | name as$ name\nlist$ -> item$ | list$ , item$\n"
                                         "s$ -> do$ list$ | do$ list$ with$ s$+ | undo$ name\n",
                                         1, 100));
    CHECK(size.automatic < size.written * 5 / 4);
    CHECK(size.left_corner == size.automatic);
    CHECK(size.textbook > 20 * size.written);
}

} // namespace unleft::test
