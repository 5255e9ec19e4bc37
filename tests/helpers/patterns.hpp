#pragma once

#include <unleft/lex/rules/longest_match.hpp>
#include <unleft/lex/rules/token_compiler.hpp>

#include <bitset>
#include <cstddef>
#include <map>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace unleft::test {

/// Only its result and its problem may be used.
detail::token_compiler<> compiled_pattern(std::string_view pattern);

/// Throws if the pattern is refused. `text` is not empty.
std::size_t longest_match_of(std::string_view pattern, std::string_view text);

/// Up to 80 of the characters that a `random_pattern` knows.
std::string random_letters(std::mt19937& random);

/// A pattern as a tree, and a matcher for it that knows nothing of automata.
class random_pattern {
public:
    /// One that `is_lazy` has the form x.*?y, where x and y are words.
    random_pattern(std::mt19937& random, bool is_lazy);

    const std::string& text() const { return text_; }
    bool matches_empty() const;

    /// `from` if there is no match.
    std::size_t end_of_match(const std::string& text, std::size_t from) const;

private:
    using places = std::bitset<192>; // by offset in a text
    using letter_places = std::map<std::string, places>;

    static letter_places places_in(const std::string& text);

    struct node {
        char kind; // `c` for a class, `,` for a sequence, `|`, or `{` for a repetition
        std::vector<std::string> members;
        int left = 0;
        int right = 0;
        int least = 0;
        int most = 0;
    };

    int add_node(std::mt19937& random, int depth);
    places after(int index, const letter_places& occurrences, const places& starts) const;

    std::vector<node> nodes_;
    std::string text_;
    std::string opener_; // of a lazy one
    std::string closer_;
};

} // namespace unleft::test
