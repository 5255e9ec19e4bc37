// The templates on grammars that the compiler makes up: random ones, wide ones and deep ones.

#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>
#include <helpers/results.hpp>
#include <helpers/sentences.hpp>

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace unleft::test::generated_test {

using detail::text_buffer;

/// Three rules over 'a', 'b' and 'c'. Each begins with an alternative of one terminal, so each derives a sentence.
template <std::uint32_t Seed, bool HasOperators>
struct random_text {
    static constexpr text_buffer text() {
        std::uint32_t state = Seed * 2'654'435'761U;
        const auto roll = [&state](unsigned sides) {
            return ((state = (state * 1'664'525U) + 1'013'904'223U) >> 16U) % sides;
        };
        text_buffer out;
        if (HasOperators) out << "%left 'a'\n%right 'b'\n";
        for (const char head : {'A', 'B', 'C'}) {
            out << head << " -> '" << "abc"[roll(3)] << '\'';
            for (unsigned alternatives = 1 + roll(2); alternatives != 0; --alternatives) {
                out << " |";
                for (unsigned length = roll(4); length != 0; --length) {
                    if (roll(2) == 0)
                        out << ' ' << "ABC"[roll(3)];
                    else
                        out << " '" << "abc"[roll(3)] << '\'';
                }
            }
            if (HasOperators && head == 'A') out << " | A 'a' A | A 'b' A";
            out << '\n';
        }
        return out;
    }
};

template <class Text>
struct made_up : grammar<detail::text_constant<Text>> {};

static std::string marked(source_range range) {
    return "@" + std::to_string(range.begin) + "-" + std::to_string(range.end);
}

/// An action that prints its node as `unleft parse` does, and then perhaps the ranges of its symbols.
template <bool WithRanges, class Head, class... Body>
static auto printing_action(rule<Head, seq<Body...>> /*production*/) {
    static constexpr auto print = [](const auto&... children) {
        const std::string values[] = {children..., ""};
        [[maybe_unused]] const std::string* next = values;
        std::string node = "(" + std::string(name_v<Head>);
        ((node += " " + (name_v<Body>[0] <= 'Z' ? *next++ : std::string(name_v<Body>))), ...);
        return node + ")";
    };
    if constexpr (WithRanges) {
        return on<Head, seq<Body...>>(with_context([](auto& c, const auto&... children) {
            std::string node = print(children...);
            for (std::size_t symbol = 0; symbol != sizeof...(Body); ++symbol) node += marked(c.range(symbol));
            return node;
        }));
    } else {
        return on<Head, seq<Body...>>(print);
    }
}

template <class G, bool WithRanges, int... Id>
static auto printing_parser(std::integer_sequence<int, Id...> /*productions*/) {
    return parser<G, std::string>(printing_action<WithRanges>(original_t<G, Id>{})...);
}

// NOLINTNEXTLINE(misc-no-recursion)
static std::string with_ranges(const tree::node& node) {
    if (node.is_terminal()) return std::string(node.text());
    std::string text = "(" + std::string(node.name());
    std::string ranges;
    for (std::size_t child = 0; child != node.size(); ++child) {
        text += " " + with_ranges(node[child]);
        ranges += marked(node[child].range());
    }
    return text + ")" + ranges;
}

/// Returns whether the grammar got direct code.
template <std::uint32_t Seed, bool HasOperators = false>
static bool check_against_command() {
    using g = made_up<random_text<Seed, HasOperators>>;
    INFO(text_v<g>);
    constexpr bool has_ranges = Seed % 3 != 2;
    const auto templates = printing_parser<g, has_ranges>(detail::indices<detail::source_of<g>::value.written>{});
    const detail::sentence_parser command(grammar_of(std::string(text_v<g>)));
    CHECK(templates.is_predictive == command.tables().is_predictive);
    int sentences = 0;
    for (const std::string& letters : all_strings(3, 5)) {
        const result<std::string> found = templates.parse(spaced(letters));
        if (found && has_ranges)
            REQUIRE(*found == with_ranges(command.parse(spaced(letters))->root()));
        else
            REQUIRE((found ? *found : "error: " + found.error().message()) == parsed(command, spaced(letters)));
        sentences += found ? 1 : 0;
    }
    CHECK(sentences > 3);
    return templates.is_predictive && command.tables().fits_direct_code;
}

template <std::uint32_t... Seed>
static int count_direct() {
    return ((check_against_command<Seed>() ? 1 : 0) + ...);
}

TEST_CASE(
    "on random grammars the actions build the trees that the command prints, and ranges and errors are the same") {
    // Few random grammars are predictive, so the last three seeds were picked for that.
    CHECK(count_direct<16, 38, 3591, 3279, 4963>() == 3);
}

struct own_token {
    std::string text;
    std::size_t line;
    std::size_t column;
};

/// With one's own lexer, ranges count tokens, and an error at the end has the last token's place.
template <class Result>
static std::string apart_from_offsets(const Result& found) {
    std::string text = in_short(found);
    for (std::size_t at = 0; (at = text.find('@', at)) != std::string::npos;)
        text.erase(at, text.find_first_not_of("@-0123456789", at) - at);
    if (const std::size_t at = text.find("found end of input"); at != std::string::npos) {
        const std::size_t column = text.rfind(": expected", at);
        const std::size_t line_end = text.rfind(':', column - 1);
        text.erase(line_end, column - line_end);
    }
    return text;
}

template <std::uint32_t Seed, bool HasOperators = false>
static void check_inputs_agree() {
    using g = made_up<random_text<Seed, HasOperators>>;
    INFO(text_v<g>);
    const auto p = printing_parser < g, Seed % 3 != 2 > (detail::indices<detail::source_of<g>::value.written>{});
    for (const std::string& letters : all_strings(4, 5)) { // `d` is no token
        const std::string text = spaced(letters);
        INFO(text);
        const std::vector<text_token> cut = p.tokens(text);
        REQUIRE(in_short(p.parse(text, cut)) == in_short(p.parse(text)));
        REQUIRE(in_full(p.tree(text, cut), text) == in_full(p.tree(text), text));
        REQUIRE(in_short(p.recover(text, cut)) == in_short(p.recover(text)));

        std::vector<own_token> own;
        for (const char letter : letters) own.push_back({{letter}, 1, (2 * own.size()) + 1});
        if (letters.find('d') != std::string::npos) continue; // a message has no text for such a token
        REQUIRE(apart_from_offsets(p.parse_tokens(own, &own_token::text)) == apart_from_offsets(p.parse(text)));
        REQUIRE(apart_from_offsets(p.tree_tokens(own, &own_token::text)) == apart_from_offsets(p.tree(text)));
        REQUIRE(apart_from_offsets(p.recover_tokens(own, &own_token::text)) == apart_from_offsets(p.recover(text)));
    }
}

TEST_CASE("on random grammars, text, its tokens and one's own lexer give the same answers") {
    check_inputs_agree<16>();
    check_inputs_agree<3591>();
}

#ifdef UNLEFT_MANY_RANDOM_GRAMMARS
template <bool HasOperators, std::uint32_t... Seed>
static void check_each() {
    (check_against_command<Seed, HasOperators>(), ...);
}

// The seeds that are left out give an alternative twice, too few sentences, or a grammar that the parser refuses.
TEST_CASE("the same on more random grammars, and on some with precedence") {
    check_each<false, 100, 103, 108, 120, 130, 132, 135, 136>();
    check_each<true, 200, 201, 204, 205, 206, 208, 210>();
    check_inputs_agree<120>();
    check_inputs_agree<201, true>();
}
#endif

struct wide_text {
    static constexpr text_buffer text() {
        text_buffer out;
        out << "s -> s , w | w\nw -> k1";
        for (int index = 2; index <= 600; ++index) out << " | k" << index;
        return out;
    }
};

TEST_CASE("a rule of 600 alternatives") {
    constexpr auto p = parser<made_up<wide_text>>(bare_keywords);
    CHECK(p.parse("k1, k600, k60, k6"));
    CHECK(p.parse("k1, k601").error().expected().size() == 600);
}

struct operators_text {
    static constexpr text_buffer text() {
        text_buffer out;
        for (int index = 1; index <= 40; ++index) out << "%left op" << index << '\n';
        out << "e -> n";
        for (int index = 1; index <= 40; ++index) out << " | e op" << index << " e";
        return out;
    }
};

TEST_CASE("forty levels of precedence") {
    constexpr auto p = parser<made_up<operators_text>>(bare_keywords);
    static_assert(p.is_predictive);
    CHECK(p.parse("n op1 n op40 n op1 n"));
    CHECK(p.tree("n op1 n op40 n op1 n")->to_string() == "(e (e (e n) op1 (e (e n) op40 (e n))) op1 (e n))");
}

} // namespace unleft::test::generated_test
