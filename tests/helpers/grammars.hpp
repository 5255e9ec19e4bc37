#pragma once

#include <helpers/reference.hpp>

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/notations.hpp>
#include <unleft/rewrite/rewrite_options.hpp>

#include <doctest/doctest.h>

#include <string>

// The library's functions with `std::string` at both ends, compiled once for all tests.
// A grammar with a problem is shown as `error: LINE: MESSAGE; FIX`, so a failed check says what went wrong.
namespace unleft::test {

detail::flat_grammar grammar_of(const std::string& text, notation written_in = notation::plain);
detail::flat_grammar rewrite(const detail::flat_grammar& g, const detail::rewrite_options& options = {});
detail::flat_grammar factor(const detail::flat_grammar& g);

std::string text_of(const detail::diagnostic& problem);
std::string text_of(const detail::flat_grammar& g);

/// Read and printed again.
std::string rules_of(const std::string& text, notation written_in = notation::plain);
std::string rewritten(const std::string& text, const detail::rewrite_options& options = {});

int size_of(const detail::flat_grammar& g);

/// The symbols keep their numbers, so the rules of a rewritten grammar have those that they had before.
/// The terminals a to z keep their letters; any other gets a number beyond them.
simple_grammar simplified(const detail::flat_grammar& g);

/// `pattern` for i = `from` … `to`, with `$` for i, `$+` for i + 1 and `$-` for i − 1.
std::string repeated(const std::string& pattern, int from, int to);

/// For `CHECK(text == holds("part"))`.
struct holds {
    std::string part;

    explicit holds(std::string wanted) : part(std::move(wanted)) {}
    friend bool operator==(const std::string& text, const holds& h) { return text.find(h.part) != std::string::npos; }
};

} // namespace unleft::test

template <>
struct doctest::StringMaker<unleft::test::holds> {
    static String convert(const unleft::test::holds& h) { return ("... " + h.part + " ...").c_str(); }
};
