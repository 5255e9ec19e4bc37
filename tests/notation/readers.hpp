#pragma once

#include <helpers/grammars.hpp>

#include <unleft/analysis/left_corners.hpp>
#include <unleft/analysis/same_rules.hpp>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

// What the tests of the readers share.
namespace unleft::test {

struct reading_row {
    std::string text;
    std::string printed;
};

struct refusal_row {
    std::string text;
    detail::fault kind;
    std::string message;
};

inline bool is_left_recursive(const detail::flat_grammar& g) {
    REQUIRE(text_of(g.problem).empty());
    return detail::find_left_corners(g).is_left_recursive();
}

/// One to a line, each after its line's number.
inline std::string warnings_of(const detail::flat_grammar& g) {
    std::string all = text_of(g.problem);
    for (int index = 0; index != g.warnings.size(); ++index)
        all += std::to_string(g.warnings.where(index).line) + ": " + std::string(g.warnings.message(index)) + "\n";
    return all;
}

inline bool reads_back(const detail::flat_grammar& g) {
    const detail::flat_grammar again = grammar_of(text_of(g));
    return !g.problem && !again.problem && detail::same_rules(g, again);
}

/// The grammar and its rewrite both survive the printer, and the rewrite has no left recursion.
inline void check_usable(const detail::flat_grammar& g) {
    REQUIRE(text_of(g.problem).empty());
    CHECK(reads_back(g));
    const detail::flat_grammar after = rewrite(g);
    CHECK_FALSE(is_left_recursive(after));
    CHECK(reads_back(after));
}

/// A printed grammar without the declarations that follow its rules.
inline std::string only_rules(const std::string& printed) {
    return printed.substr(0, std::min(printed.find("\n%", printed.find(" -> ")), printed.size() - 1) + 1);
}

inline void check_readings(notation written_in, std::initializer_list<reading_row> rows) {
    for (const reading_row& row : rows) {
        INFO(row.text);
        const detail::flat_grammar g = grammar_of(row.text, written_in);
        CHECK(only_rules(text_of(g)) == row.printed + "\n");
        if (!g.problem) check_usable(g);
    }
}

inline void check_refused(notation written_in, std::initializer_list<refusal_row> rows) {
    for (const refusal_row& row : rows) {
        INFO(row.text);
        const detail::flat_grammar g = grammar_of(row.text, written_in);
        CHECK(g.problem.kind == row.kind);
        CHECK(text_of(g) == holds(row.message));
    }
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

inline std::string with_curly_quotes(const std::string& text) {
    std::string curly;
    bool is_open = false;
    for (const char c : text) {
        if (c != '\'' && c != '"') {
            curly += c;
            continue;
        }
        is_open = !is_open;
        if (c == '"')
            curly += is_open ? "“" : "”";
        else
            curly += is_open ? "‘" : "’";
    }
    return curly;
}

/// `text` ends in a line break, and has no space or quote inside quotes.
inline void check_ways_of_saving(notation written_in, const std::string& text) {
    const detail::flat_grammar g = grammar_of(text, written_in);
    REQUIRE(text_of(g.problem).empty());
    for (const std::string& saved :
         {"\xEF\xBB\xBF" + text, replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"), replaced(text, " ", "\t"),
          replaced(text, " ", "\u00A0"), replaced(text, "\n", " \n"), text.substr(0, text.size() - 1),
          with_curly_quotes(text)}) {
        INFO(saved);
        const detail::flat_grammar other = grammar_of(saved, written_in);
        CHECK(text_of(other) == text_of(g));
        CHECK(warnings_of(other) == warnings_of(g));
    }
}

/// Random edits of `sample` are refused with a place and a fix, or give a grammar that survives the printer.
inline void check_damaged_copies(notation written_in, const std::string& sample) {
    dice random(5);
    const auto position = [&](const std::string& text) {
        return static_cast<std::size_t>(random.roll(0, static_cast<int>(text.size()) - 1));
    };
    int refused = 0;
    constexpr int copies = 600;
    for (int copy = 0; copy != copies; ++copy) {
        std::string text = sample;
        for (int edits = random.roll(1, 3); edits != 0; --edits) {
            const std::size_t at = position(text);
            const char other = random.chance(90) ? sample[position(sample)] : static_cast<char>(random.roll(0, 255));
            text.replace(at, random.chance(50) ? 1 : 0, random.chance(70) ? 1 : 0, other);
        }
        if (random.chance(20)) text.resize(position(text));
        INFO(text);
        const detail::flat_grammar g = grammar_of(text, written_in);
        refused += g.problem ? 1 : 0;
        CHECK((g.problem ? g.problem.where.line > 0 && !g.problem.fix.empty() : reads_back(g)));
    }
    CHECK(refused > copies / 10);
    CHECK(refused < copies - (copies / 10));
}

} // namespace unleft::test
