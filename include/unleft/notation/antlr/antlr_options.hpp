#pragma once

#include <unleft/support/characters.hpp>

#include <string_view>

namespace unleft::detail {

/// The value of the option `name`, given the text after the `{` of ANTLR's `options {…}`. Empty if it is not there.
///
/// `Text` is `std::string_view`. It is a parameter so that only a program that reads ANTLR compiles this.
template <class Text>
constexpr Text antlr_option(Text rest, std::string_view name) {
    const auto skip_past = [&](std::string_view end) {
        while (!rest.empty() && !rest.starts_with(end)) rest.remove_prefix(1);
    };
    Text last_word;
    while (!rest.empty() && rest.front() != '}') {
        if (rest.starts_with("//")) skip_past("\n");
        if (rest.starts_with("/*")) skip_past("*/");
        const Text word = part(rest, 0, word_length(rest));
        if (!word.empty() && last_word == name) return word;
        if (!word.empty()) last_word = word;
        if (!rest.empty()) rest.remove_prefix(word.empty() ? 1 : word.size());
    }
    return {};
}

} // namespace unleft::detail
