#pragma once

#include <helpers/patterns.hpp>

#include <command/parsing/text_parser.hpp>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

// What the fuzz targets ask of token rules. Only checks.cpp includes this.
namespace unleft::test::fuzz {

inline void require(bool promise, std::string_view what, std::string_view evidence = {}) {
    if (!promise) throw std::logic_error(std::string(what) + "\n" + std::string(evidence));
}

/// A pattern on the first line, and then a text. Neither is followed by a null character.
inline bool check_pattern(const std::string& input) {
    const auto gap = std::ranges::find(input, '\n');
    const std::vector<char> pattern(input.begin(), gap);
    const std::vector<char> bytes(gap == input.end() ? gap : gap + 1, input.end());
    const auto compiled = compiled_pattern({pattern.data(), pattern.size()});
    if (compiled.problem()) {
        require(!compiled.problem().message.empty() && !compiled.problem().fix.empty(),
                "an error lacks its message or its fix");
        return false;
    }
    // What a run remembers of earlier matches must not change a later one.
    constexpr std::size_t longest_text = 150;
    const std::string_view text(bytes.data(), std::min(bytes.size(), longest_text));
    detail::longest_match<> remembering(compiled.result());
    detail::longest_match<> forgetting(compiled.result());
    remembering.begin(text);
    for (std::size_t at = 0; at != text.size() && compiled.result().code.size < 2000; ++at) {
        forgetting.begin(text.substr(at));
        const detail::rule_match first = remembering.at(at, detail::default_mode);
        const detail::rule_match second = forgetting.at(0, detail::default_mode);
        if (remembering.has_given_up() || forgetting.has_given_up()) break;
        require(first.end == at + second.end && first.viable == at + second.viable, "a match depends on earlier ones");
        require((first.action == detail::none) == (first.end == at), "a pattern has matched the empty text");
        forgetting.tidy();
    }
    return true;
}

/// Parses the beginning of the grammar's own text.
inline void check_token_rules(const detail::flat_grammar& g, const std::string& source) {
    if (g.items.size > 300) return;
    const detail::text_parser parser(g, source);
    if (parser.problem()) return require(!parser.problem().fix.empty(), "an error lacks its fix");
    const std::vector<char> bytes(source.begin(), source.begin() + std::min<long>(std::ssize(source), 60));
    const std::string_view text(bytes.data(), bytes.size());
    std::size_t end = 0;
    parser.for_each_token(text, [&](std::string_view /*name*/, source_range range) {
        require(end <= range.begin && range.begin < range.end && range.end <= text.size(), "a token is out of place");
        end = range.end;
    });
    const result<void> verdict = parser.recognise(text);
    if (!verdict)
        require(verdict.error().offset() <= text.size() && !verdict.error().report(text).empty(),
                "an error has no place");
    require(parser.recover(text).errors().empty() == parser.parse(text).has_value(), "recovery and parsing disagree");
}

} // namespace unleft::test::fuzz
