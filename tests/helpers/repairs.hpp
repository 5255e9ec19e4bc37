#pragma once

#include <helpers/results.hpp>

#include <command/parsing/sentence_parser.hpp>

#include <sstream>
#include <string>
#include <vector>

namespace unleft::test {

/// The leaves of a recovered tree, each with a space after it.
struct leaves {
    std::string of_input;    // all but those that were put in
    std::string of_sentence; // all but those that were skipped
    int marked = 0;

    explicit leaves(const tree& mended) {
        for (std::vector<tree::node> pending{mended.root()}; !pending.empty();) {
            const tree::node node = pending.back();
            pending.pop_back();
            for (std::size_t child = node.size(); child-- != 0;) pending.push_back(node[child]);
            if (!node.is_terminal()) continue;
            if (!node.is_inserted()) (of_input += node.text()) += ' ';
            if (!node.is_skipped()) (of_sentence += node.name()) += ' ';
            marked += node.is_inserted() || node.is_skipped() ? 1 : 0;
        }
    }
};

/// What recovery does wrong on a sentence, or nothing. The leaves are checked if all terminals are plain words.
inline std::string broken_promise(const detail::sentence_parser& parser, const std::string& sentence,
                                  bool has_plain_words = true) {
    const result<tree> plain = parser.parse(sentence);
    const recovered<tree> found = parser.recover(sentence);
    if (plain) {
        if (!found.errors().empty() || !found.has_value()) return "a sentence has errors";
        const result<tree> same(detail::sentence_length{plain.consumed()}, tree(*found));
        return in_full(same) == in_full(plain) ? "" : "a sentence has another tree";
    }
    if (found.errors().empty() || found.errors().size() > 100) return "the number of errors is wrong";
    if (plain.error().message().find("too ") != std::string::npos) return ""; // a limit
    std::size_t offset = 0;
    for (const parse_error& error : found.errors()) {
        if (error.offset() < offset || error.offset() + error.length() > sentence.size())
            return "an error is misplaced";
        if (error.message().size() >= 200) return "a message is too long";
        if (error.report(sentence).find(": error: ") == std::string::npos) return "a report has no heading";
        offset = error.offset();
    }
    if (!found.has_value()) return found.gave_up() ? "" : "there is no tree, and no reason";
    if (in_full(found.errors().front()) != in_full(plain)) return "the first error is another";

    const leaves all(*found);
    if (all.marked == 0) return "the tree has no mark";
    if (!has_plain_words) return "";
    std::string words;
    std::istringstream in(sentence);
    for (std::string word; in >> word;) (words += word) += ' ';
    if (all.of_input != words) return "the tree does not hold the input: " + found->to_string();
    return parser.parse(all.of_sentence) ? "" : "the mended input is no sentence: " + found->to_string();
}

} // namespace unleft::test
