// Combinators with ordered choice, made from `top_down_t` of the grammars of Lua and C, on other people's programs.

#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/lua_tokens.hpp>

#include <c11.hpp>
#include <lua_bnf.hpp>

#include <command/parsing/sentence_parser.hpp>
#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

namespace unleft::test {
namespace {

using words = std::vector<std::string>;

/// A node of a tree. A tree is its nodes, each after its children.
struct node {
    std::string_view name;
    std::size_t children;

    bool operator==(const node&) const = default;
};

struct state {
    const words& tokens;
    std::size_t position;
    std::vector<node> nodes;
};

template <class Head, class... Symbols>
constexpr node node_for(rule<Head, seq<Symbols...>> /*production*/) {
    return {.name = name_v<Head>, .children = sizeof...(Symbols)};
}

// NOLINTBEGIN(misc-no-recursion): recursive descent

template <class G, class Symbol>
struct walker {
    static bool match(state& s) {
        if constexpr (is_terminal_v<G, Symbol>) {
            if (s.position == s.tokens.size() || s.tokens[s.position] != name_v<Symbol>) return false;
            ++s.position;
            s.nodes.push_back({.name = name_v<Symbol>, .children = 0});
            return true;
        } else {
            return walker<G, marked_rule_t<G, Symbol>>::match(s);
        }
    }
};

template <class G, int Production>
struct walker<G, reduce<Production>> {
    static bool match(state& s) {
        s.nodes.push_back(node_for(original_t<G, Production>{}));
        return true;
    }
};

template <class G, class... Symbols>
struct walker<G, seq<Symbols...>> {
    static bool match(state& s) {
        const std::size_t position = s.position;
        const std::size_t nodes = s.nodes.size();
        if ((walker<G, Symbols>::match(s) && ...)) return true;
        s.position = position;
        s.nodes.resize(nodes);
        return false;
    }
};

template <class G, class Head, class... Alternatives>
struct walker<G, rule<Head, Alternatives...>> {
    static bool match(state& s) { return (walker<G, Alternatives>::match(s) || ...); }
};

void add_nodes(tree::node root, std::vector<node>& nodes, words& tokens) {
    for (std::size_t child = 0; child != root.size(); ++child) add_nodes(root[child], nodes, tokens);
    nodes.push_back({.name = root.name(), .children = root.size()});
    if (root.is_terminal()) tokens.emplace_back(root.name());
}

// NOLINTEND(misc-no-recursion)

/// The walker gets the tokens of a tree that `unleft::parser` has built, and must build the same.
template <class G, auto... Lossy>
void check_same_tree(const result<tree>& parsed) {
    REQUIRE(parsed);
    std::vector<node> expected;
    words tokens;
    add_nodes(parsed->root(), expected, tokens);

    using ready = top_down_t<G, Lossy...>;
    state s{.tokens = tokens, .position = 0, .nodes = {}};
    CHECK(walker<ready, start_t<ready>>::match(s));
    CHECK(s.position == tokens.size());
    CHECK((s.nodes == expected));
}

} // namespace

TEST_CASE("ordered choice over Lua's grammar gives the parser's trees of Penlight") {
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator("/usr/share/lua/5.1/pl")) {
        INFO(entry.path().string());
        // Ordered choice loses a statement that begins with `(`, which Lua itself reads as a call.
        check_same_tree<lua_bnf, lossy>(lua_parser<lua_bnf>.tree(read_file(entry.path())));
        ++files;
    }
    CHECK(files > 30);
}

TEST_CASE("ordered choice over C11's grammar gives the parser's trees of Lua's source") {
    const detail::sentence_parser c(grammar_of(std::string(c11::unleft_text)));
    std::istringstream file(read_file(shared_path("programs/c11.tokens")));
    int files = 0;
    for (std::string line; std::getline(file, line); ++files) {
        INFO("line ", files + 1);
        check_same_tree<c11>(c.parse(line));
    }
    CHECK(files > 5);
}

} // namespace unleft::test
