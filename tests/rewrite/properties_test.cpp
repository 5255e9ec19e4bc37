#include <helpers/derivations.hpp>
#include <helpers/grammars.hpp>
#include <helpers/ordered_choice.hpp>
#include <helpers/sentences.hpp>

#include <algorithm>
#include <set>

namespace unleft::test {
namespace {

using detail::fault;
using detail::flat_grammar;

const grammar_shape& shape_for(int round) {
    static constexpr grammar_shape shapes[] = {
        {.rules = 3},
        {.rules = 5, .empty_percent = 30, .rule_percent = 75},
        {.rules = 7, .alternatives = 4, .length = 3, .empty_percent = 0},
        {.rules = 4, .alternatives = 3, .length = 7, .empty_percent = 35, .rule_percent = 90},
        {.rules = 9, .alternatives = 3, .length = 2, .empty_percent = 8, .rule_percent = 80},
    };
    return shapes[static_cast<std::size_t>(round) % std::size(shapes)];
}

void require_same_languages(const flat_grammar& before, const flat_grammar& after) {
    const std::vector<short_language> old_languages = short_languages(simplified(before));
    const std::vector<short_language> new_languages = short_languages(simplified(after));
    for (const int rule : before.rules) {
        REQUIRE(before.name(rule).compare(after.name(rule)) == 0);
        REQUIRE(old_languages[static_cast<std::size_t>(rule)] == new_languages[static_cast<std::size_t>(rule)]);
    }
}

bool has_empty_tail(const flat_grammar& g) {
    for (const int rule : g.rules)
        for (const detail::production& p : g.alternatives_of(rule))
            if (g.symbols[rule].kind == detail::role::tail && g.length(p) == 0) return true;
    return false;
}

/// Some of the rules, in a random order.
std::vector<std::string_view> random_order(const simple_grammar& g, dice& random) {
    std::vector<std::string_view> names;
    for (const std::string& name : g.names)
        if (random.chance(70)) names.insert(names.begin() + random.roll(0, static_cast<int>(names.size())), name);
    return names;
}

/// Returns false if the textbook method refuses the grammar.
bool check_rewrite(const flat_grammar& before, const detail::rewrite_options& options, dice& random) {
    const flat_grammar after = rewrite(before, options);
    const std::string text = text_of(after);
    INFO("method ", static_cast<int>(options.how), ", no_empty_tails ", options.no_empty_tails, ":\n", text);
    if (options.how == method::textbook &&
        (after.problem.kind == fault::textbook_leaves_recursion || after.problem.kind == fault::textbook_too_large))
        return false;
    REQUIRE_FALSE(static_cast<bool>(after.problem));
    REQUIRE_FALSE(has_left_recursion(simplified(after)));
    require_same_languages(before, after);
    REQUIRE_NOTHROW(check_markers(before, after, random));
    REQUIRE_FALSE((options.no_empty_tails && has_empty_tail(after)));
    REQUIRE(rules_of(text) == text);
    // The book's algorithm also substitutes where there is no recursion, so only the others leave a result alone.
    const method again = options.how == method::textbook ? method::automatic : options.how;
    REQUIRE(text_of(rewrite(after, {.how = again, .no_empty_tails = options.no_empty_tails})) == text);
    return true;
}

} // namespace

TEST_CASE("the two references agree with each other") {
    dice random(1);
    for (int round = 0; round != 50; ++round) {
        const simple_grammar g = random_grammar(random, shape_for(round));
        const short_language language = short_languages(g)[0];
        for (const std::string& sentence : all_strings(2, 4)) {
            unsigned bit = 0;
            for (const char letter : sentence) bit = (2 * bit) + (letter == 'b' ? 1 : 0);
            REQUIRE(derives(g, 0, sentence) == (((language.of_length[sentence.size()] >> bit) & 1U) != 0));
        }
    }
}

TEST_CASE("the check of markers notices one that is out of place") {
    dice random(1);
    const flat_grammar before = grammar_of("A -> A a | b");
    flat_grammar after = rewrite(before);
    const int end = after.alternatives_of(after.start)[0].end;
    std::swap(after.items[end - 1], after.items[end - 2]);
    CHECK_THROWS(check_markers(before, after, random));
}

TEST_CASE("every method removes the left recursion of random grammars, and keeps their languages and trees") {
    dice random(2);
    int recursive = 0;
    int done_by_the_book = 0;
    for (int round = 0; round != rounds(3000); ++round) {
        const simple_grammar simple = random_grammar(random, shape_for(round));
        const flat_grammar before = grammar_of(simple.text());
        const std::vector<std::string_view> order = random_order(simple, random);
        INFO("round ", round, ":\n", simple.text());

        detail::rewrite_options options{.no_empty_tails = random.chance(30)};
        if (random.chance(40)) options.order = {.data = order.data(), .size = static_cast<int>(order.size())};
        if (has_left_recursion(simple))
            ++recursive;
        else
            REQUIRE(text_of(rewrite(before, options)) == text_of(before));

        check_rewrite(before, options, random);
        options.how = method::left_corner;
        check_rewrite(before, options, random);
        options.how = method::textbook;
        if (simple.names.size() <= 4 && check_rewrite(before, options, random)) ++done_by_the_book;
    }
    CHECK(recursive > rounds(1500));
    CHECK(done_by_the_book > rounds(1000));
}

TEST_CASE("factoring keeps the languages of random grammars, and leaves no two alternatives that begin alike") {
    dice random(3);
    for (int round = 0; round != rounds(1000); ++round) {
        const flat_grammar written = grammar_of(random_grammar(random, {.alternatives = 6, .length = 4}).text());
        const flat_grammar before = round % 4 == 0 ? rewrite(written) : written;
        const flat_grammar after = factor(before);
        INFO(text_of(before), "becomes\n", text_of(after));
        require_same_languages(before, after);
        std::set<std::pair<std::size_t, std::vector<int>>> beginnings;
        for (const auto& [head, body] : simplified(after).productions)
            REQUIRE(beginnings.emplace(head, body.empty() ? body : std::vector{body[0]}).second);
        REQUIRE(text_of(factor(after)) == text_of(after));
        REQUIRE(has_left_recursion(simplified(after)) == has_left_recursion(simplified(before)));
    }
}

TEST_CASE("the top-down rewrite keeps the languages and markers of random grammars") {
    dice random(6);
    int ll1 = 0;
    for (int round = 0; round != rounds(2000); ++round) {
        const simple_grammar simple = random_grammar(random, shape_for(round));
        const flat_grammar before = grammar_of(simple.text());
        const flat_grammar after = made_top_down(before);
        INFO("round ", round, ":\n", simple.text(), "becomes\n", text_of(after));
        REQUIRE_FALSE(static_cast<bool>(after.problem));
        REQUIRE_FALSE(has_left_recursion(simplified(after)));
        require_same_languages(before, with_levels(before));
        require_same_languages(before, after);
        REQUIRE_NOTHROW(check_markers(before, after, random));
        REQUIRE(rules_of(text_of(after)) == text_of(after));
        if (has_ll1_conflict(after)) continue;
        ++ll1;
        for (const std::string& sentence : all_strings(2, 4))
            REQUIRE((by_ordered_choice(after, spaced(sentence)) != "refused") == derives(simple, 0, sentence));
    }
    CHECK(ll1 > rounds(400));
}

} // namespace unleft::test
