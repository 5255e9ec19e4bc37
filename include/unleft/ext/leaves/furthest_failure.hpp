#pragma once

#include <unleft/parse/errors/message.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/set_table.hpp>

#include <string>

namespace unleft::detail {

/// The furthest place at which a match has tried a leaf in vain, and the leaves that would have done there.
struct furthest_failure {
    position at = 0;
    buffer<set_word> expected;

    explicit furthest_failure(const program& p) : expected(p.first.width, 0) {}

    void note(token_kind kind, position where) {
        if (where < at) return;
        if (where > at)
            for (set_word& word : expected) word = 0;
        at = where;
        expected[kind / bits_per_word] |= bit_for(kind);
    }
};

/// `( or number`, as a parser's message lists them.
template <class OnUse = void>
std::string expected_in_words(const program& p, const wording& words, slice<set_word> expected) {
    error_facts facts;
    facts.p = &p;
    facts.words = &words;
    facts.lists_expected = true;
    facts.expected.assign(expected);
    const message_writer<OnUse> writer(facts);
    if (writer.expected.end == 0) return std::string(p.name(p.rules[0].symbol));
    return {writer.out.data + writer.expected.begin, writer.out.data + writer.expected.end};
}

} // namespace unleft::detail
