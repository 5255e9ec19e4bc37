#pragma once

#include <helpers/grammars.hpp>

#include <command/parsing/sentence_parser.hpp>

#include <string>

namespace unleft::test {

/// What `unleft parse` prints for a sentence.
inline std::string parsed(const detail::sentence_parser& parser, const std::string& sentence) {
    const result<tree> found = parser.parse(sentence);
    return found ? found->to_string() : "error: " + found.error().message();
}

inline std::string tree_of(const std::string& grammar, const std::string& sentence,
                           notation written_in = notation::plain) {
    return parsed(detail::sentence_parser(grammar_of(grammar, written_in)), sentence);
}

/// `a b c` for `abc`.
inline std::string spaced(const std::string& letters) {
    std::string words;
    for (const char letter : letters) (words += words.empty() ? "" : " ") += letter;
    return words;
}

} // namespace unleft::test
