// Direct code, built with optimisation, against the tables: on random grammars that one token decides.

#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>
#include <helpers/sentences.hpp>

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <cstdint>
#include <string>
#include <utility>

namespace unleft::test::optimised_descent {

/// The rules A, B and C. Most alternatives have a letter of their own, which keeps the grammar predictive; the
/// operators of A have a precedence instead.
class grammar_maker {
public:
    constexpr explicit grammar_maker(std::uint32_t seed) : state_(seed * 2'654'435'761U) {}

    constexpr detail::text_buffer text() {
        constexpr std::string_view directives[] = {"%left", "%right", "%nonassoc"};
        out_ << directives[roll(3)] << " 'x'\n" << directives[roll(3)] << " 'y' 'z'\n";
        for (const char head : {'A', 'B', 'C'}) {
            out_ << head << " ->";
            letter();
            for (unsigned count = 1 + roll(2); count != 0; --count) add_alternative(head);
            if (head == 'A') add_operators();
            out_ << '\n';
        }
        return out_;
    }

private:
    constexpr unsigned roll(unsigned sides) {
        return ((state_ = (state_ * 1'664'525U) + 1'013'904'223U) >> 16U) % sides;
    }

    constexpr void letter() { out_ << " '" << next_letter_++ << '\''; }

    constexpr void add_alternative(char head) {
        const unsigned form = roll(4);
        out_ << " |";
        if (form == 0 && head != 'A') out_ << ' ' << head;
        letter();
        out_ << ' ' << (head == 'A' ? "BC"[roll(2)] : "ABC"[roll(3)]);
        if (form == 1) out_ << ' ' << "BC"[roll(2)];
        out_ << " '" << "vw"[roll(2)] << '\'';
    }

    constexpr void add_operators() {
        constexpr std::string_view choices[] = {" | A 'x' A | A 'y' A",
                                                " | A 'x' A | 'x' A | A 'z'",
                                                " | 'y' A | 'y' A 'z' A",
                                                " | A 'x' A | A 'x' A 'y' A",
                                                " | A 'x' A | 'x' A | 'z' | 'z' A",
                                                " | A 'x' O A\nO -> 'z' | ε",
                                                " | A O A\nO -> 'x' | 'y'",
                                                " | P\nP -> A 'y' A"};
        out_ << choices[roll(8)];
    }

    detail::text_buffer out_;
    std::uint32_t state_;
    char next_letter_ = 'a';
};

template <std::uint32_t Seed>
struct random_text {
    static constexpr detail::text_buffer text() { return grammar_maker(Seed).text(); }
};

template <std::uint32_t Seed>
struct made_up : grammar<detail::text_constant<random_text<Seed>>> {};

static std::uint64_t mix(std::uint64_t hash, std::uint64_t part) {
    return (hash * 1'000'003U) + part;
}

static std::uint64_t hash_of(tree::node node) { // NOLINT(misc-no-recursion)
    std::uint64_t hash = mix(static_cast<unsigned char>(node.name()[0]), node.size());
    for (std::size_t child = 0; child != node.size(); ++child)
        if (!node[child].is_terminal()) hash = mix(hash, hash_of(node[child]));
    return hash;
}

template <char Head, std::size_t Size>
struct hashing {
    std::uint64_t operator()(auto... children) const {
        std::uint64_t hash = mix(Head, Size);
        ((hash = mix(hash, children)), ...);
        return hash;
    }
};

template <class Head, class... Body>
static auto hashing_action(rule<Head, seq<Body...>> /*production*/) {
    return on<Head, seq<Body...>>(hashing<name_v<Head>[0], sizeof...(Body)>{});
}

template <class G, int... Id>
static auto hashing_parser(std::integer_sequence<int, Id...> /*productions*/) {
    return parser<G, std::uint64_t>(hashing_action(original_t<G, Id>{})...);
}

// NOLINTNEXTLINE(misc-no-recursion)
static void derive(const detail::flat_grammar& g, detail::symbol_id symbol, int depth, dice& random, std::string& out) {
    if (g.is_terminal(symbol)) return static_cast<void>(out += g.name(symbol));
    const detail::symbol_entry& rule = g.symbols[symbol];
    const int choice = depth > 0 || rule.count == 1 ? random.roll(0, rule.count - 1) : 0;
    for (const detail::symbol_id child : g.written_body(rule.first + choice)) derive(g, child, depth - 1, random, out);
}

using typed_parse = result<std::uint64_t> (*)(const std::string&);

static void compare(const std::string& text, typed_parse parse) {
    INFO(text);
    const detail::flat_grammar g = grammar_of(text);
    const detail::sentence_parser tables(g);
    REQUIRE(detail::is_worth_direct_code(tables.tables()));
    dice random(1);
    int accepted = 0;
    for (int turn = 0; turn != 300; ++turn) {
        std::string letters;
        derive(g, g.start, random.roll(1, 4), random, letters);
        if (random.chance(30)) letters.erase(static_cast<std::size_t>(random.roll(0, detail::length(letters) - 1)), 1);
        INFO(letters);
        const result<tree> expected = tables.parse(spaced(letters));
        const result<std::uint64_t> found = parse(spaced(letters));
        REQUIRE(found.has_value() == expected.has_value());
        if (found) REQUIRE(*found == hash_of(expected->root()));
        if (!found) REQUIRE(found.error().message() == expected.error().message());
        accepted += found ? 1 : 0;
    }
    CHECK(accepted > 60);
}

template <std::uint32_t Seed>
static result<std::uint64_t> parse_with(const std::string& sentence) {
    using g = made_up<Seed>;
    return hashing_parser<g>(detail::indices<detail::source_of<g>::value.written>{}).parse(sentence);
}

TEST_CASE("direct code gives the values and the errors that the tables give") {
    []<std::uint32_t... Seed>(std::integer_sequence<std::uint32_t, Seed...>) {
        (compare(std::string(made_up<Seed>::unleft_text), parse_with<Seed>), ...);
    }(std::make_integer_sequence<std::uint32_t, 16>{});
}

} // namespace unleft::test::optimised_descent
