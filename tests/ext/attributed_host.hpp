#pragma once

#ifdef UNLEFT_TEST_BOOST_PARSER
#include <unleft/ext/boost_parser.hpp>
#else
#include <unleft/ext/x3.hpp>
#endif

#include <string>
#include <vector>

// Lets one test run with X3 and with Boost.Parser.
namespace unleft::test::with_attributes {

#ifdef UNLEFT_TEST_BOOST_PARSER

namespace host = boost::parser;
namespace adapter = unleft::boost_parser;
using failure = host::parse_error<const char*>;

#define UNLEFT_TEST_DEFINE_RULE BOOST_PARSER_DEFINE_RULES // NOLINT(*-macro-*)

bool parse_prefix(auto& first, auto last, const auto& parser, auto& attribute) {
    host::rethrow_error_handler handler;
    return host::prefix_parse(first, last, host::with_error_handler(parser, handler), attribute);
}

/// A directive drops the globals of what it is put around.
template <class Parser, class Globals>
auto with_blanks(const host::parser_interface<Parser, Globals>& parser) {
    const auto skipping = host::skip(host::lit(' '))[host::parser_interface(parser.parser_)];
    return host::parser_interface<decltype(skipping.parser_), Globals>(skipping.parser_, parser.globals_, {});
}

auto with_counter(int& count, const auto& parser) {
    return host::with_globals(parser, count);
}

int& counter_in(const auto& context) {
    return host::_globals(context);
}

inline auto wide(char c) {
    return host::lit(c);
}

inline std::string shown_failure(const failure& error, const char* text) {
    return std::to_string(error.iter - text) + ": " + error.what();
}

inline std::string in_hosts_words(const std::string& message) {
    return "other input (" + message + ")";
}

#else

namespace host = boost::spirit::x3;
namespace adapter = unleft::x3;
using failure = host::expectation_failure<const char*>;

#define UNLEFT_TEST_DEFINE_RULE BOOST_SPIRIT_DEFINE // NOLINT(*-macro-*)

bool parse_prefix(auto& first, auto last, const auto& parser, auto& attribute) {
    return host::parse(first, last, parser, attribute);
}

auto with_blanks(const auto& parser) {
    return host::skip(host::lit(' '))[parser];
}

struct counter;

auto with_counter(int& count, const auto& parser) {
    return host::with<counter>(count)[parser];
}

int& counter_in(const auto& context) {
    return host::get<counter>(context);
}

inline auto wide(char c) {
    return host::standard_wide::lit(static_cast<wchar_t>(c));
}

inline std::string shown_failure(const failure& error, const char* text) {
    return std::to_string(error.where() - text) + ": " + error.which();
}

inline std::string in_hosts_words(const std::string& message) {
    return message;
}

#endif

const auto letters = host::lexeme[+host::char_('a', 'z')];

/// The attribute, then the text that is left; or the error.
template <class Attribute>
std::string run(const auto& parser, const std::string& text, auto show) {
    const char* first = text.data();
    Attribute attribute{};
    try {
        const bool matched =
            with_attributes::parse_prefix(first, text.data() + text.size(), with_blanks(parser), attribute);
        return (matched ? show(attribute) : "no") + "|" + first;
    } catch (const failure& error) {
        return shown_failure(error, text.data());
    }
}

std::string text_from(const auto& parser, const std::string& text) {
    return run<std::string>(parser, text, [](const std::string& value) { return value; });
}

std::string number_from(const auto& parser, const std::string& text) {
    return run<int>(parser, text, [](int value) { return std::to_string(value); });
}

std::string numbers_from(const auto& parser, const std::string& text) {
    return run<std::vector<int>>(parser, text, [](const std::vector<int>& values) {
        std::string shown;
        for (const int value : values) shown += (shown.empty() ? "" : " ") + std::to_string(value);
        return shown;
    });
}

} // namespace unleft::test::with_attributes
