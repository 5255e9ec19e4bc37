#pragma once

#include <unleft/lex/report.hpp>
#include <unleft/parse/derivation/progress.hpp>
#include <unleft/parse/errors/facts.hpp>
#include <unleft/parse/errors/message.hpp>
#include <unleft/support/text.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace unleft {
namespace detail {

struct error_access;

/// In recovery/marked_lines.hpp, because it parses again to find the open bracket. Every parser includes that.
template <class String>
class report_writer;

} // namespace detail

/// Why input was refused, and where. It holds no reference to the input.
class parse_error {
public:
    /// In bytes from the start of the text, or in tokens.
    constexpr std::size_t offset() const { return facts_.offset; }

    /// Of the token that was found, in the same unit; 0 at the end of the input.
    constexpr std::size_t length() const { return facts_.length; }

    /// Both count from 1; a column counts characters.
    constexpr std::size_t line() const { return facts_.line; }
    constexpr std::size_t column() const { return facts_.column; }

    /// Whether more text could mend it: the input ends too soon, or inside a string, a comment or a literal.
    constexpr bool is_incomplete() const {
        if (!facts_.is_syntax) return false;
        if (facts_.is_cut_short && (facts_.found == facts_.p->unknown_token() || facts_.expects(facts_.found)))
            return true;
        const std::string_view found = facts_.text_view();
        for (int kind = 1; kind != facts_.p->terminal.size; ++kind) {
            if (!facts_.expects(kind)) continue;
            if (facts_.found == detail::end_token) return true;
            if (facts_.lists_expected && facts_.ends_the_text && facts_.words->spellings[kind].starts_with(found))
                return true;
        }
        return false;
    }

    // The rest are templates so that only a program that calls them pays for compiling them.

    /// `1:5: expected ( or number, found *`. In place of many terminals it names rules.
    template <class String = std::string>
    constexpr String message() const {
        const detail::message_writer<std::void_t<String>> writer(facts_);
        return String(writer.out.data, static_cast<std::size_t>(writer.out.size));
    }

    /// The message without its place: `expected ( or number, found *`.
    template <class String = std::string>
    constexpr String description() const {
        const detail::message_writer<std::void_t<String>> writer(facts_);
        return String(writer.description().data(), writer.description().size());
    }

    /// The message, its line of `text` with the place marked, and the bracket or keyword that is still open.
    /// `text` is what was parsed. Each line ends with a line break.
    template <class String = std::string>
    String report(std::string_view text, std::string_view file_name = {}) const {
        const detail::report_writer<String> writer(facts_, text, file_name);
        return String(writer.out.data, static_cast<std::size_t>(writer.out.size));
    }

    /// The terminals that could have come, as the grammar names them, and `end of input` last.
    template <class List = std::vector<std::string_view>>
    constexpr List expected() const {
        List names;
        for (int kind = 1; facts_.is_syntax && kind != facts_.p->terminal.size; ++kind)
            if (facts_.expects(kind)) names.push_back(facts_.p->name(facts_.p->terminal[kind]));
        if (facts_.expects(detail::end_token)) names.push_back(std::string_view("end of input"));
        return names;
    }

private:
    friend detail::error_access;

    detail::error_facts facts_;
};

namespace detail {

inline constexpr std::string_view too_large_for_a_tree =
    "the input is too large for a tree; parse it with actions, or in parts";

/// Whether the bytes of its options are all that it takes to make such a lexer again.
template <class Lexer>
concept has_plain_options = Lexer::needs_only_options && std::is_trivially_copyable_v<typename Lexer::options_type> &&
                            alignof(typename Lexer::options_type) <= alignof(set_word);

struct error_access {
    static constexpr error_facts& facts_of(parse_error& error) { return error.facts_; }
    static constexpr const error_facts& facts_of(const parse_error& error) { return error.facts_; }

    static constexpr parse_error with_message(std::string_view message) {
        parse_error error;
        error.facts_.text.assign({.data = message.data(), .size = length(message)});
        return error;
    }

    static constexpr parse_error with_place(std::string_view message, source_range range, source_position place) {
        parse_error error = with_message(message);
        error.facts_.offset = range.begin;
        error.facts_.length = range.end - range.begin;
        error.facts_.line = place.line;
        error.facts_.column = place.column;
        error.facts_.has_own_place = true;
        return error;
    }

    /// Moves an error to the place that its action has chosen, if it has.
    static constexpr void keep_place(parse_error& error, const parse_error& of_action) {
        if (!of_action.facts_.has_own_place) return;
        error.facts_.offset = of_action.offset();
        error.facts_.length = of_action.length();
        error.facts_.line = of_action.line();
        error.facts_.column = of_action.column();
    }

    /// `of_action` has the message if an action has failed.
    [[gnu::cold]] static constexpr parse_error describe(const program& p, const wording& words, const progress& state,
                                                        const token_report& found,
                                                        const parse_error* of_action = nullptr) {
        const bool was_expected =
            state.reason == stop_reason::syntax && found.kind != p.unknown_token() && has(state.expected, found.kind);
        std::string_view text = found.kind == end_token ? "end of input" : shortened(found.text);
        bool lists_expected = false;
        if (of_action != nullptr)
            text = of_action->facts_.text_view();
        else if (state.reason == stop_reason::action) // the sink of a tree
            text = too_large_for_a_tree;
        else if (state.reason == stop_reason::too_deep)
            text = "the input is nested too deeply; see max_depth";
        else if (state.reason == stop_reason::too_ambiguous)
            text = "the input has too many readings, or too large a tree; simplify the grammar";
        else if (found.complaint != nullptr)
            text = found.complaint;
        else if (was_expected)
            text = "precedence does not allow this operator here; add brackets";
        else
            lists_expected = true;

        parse_error error = with_message(text);
        error_facts& facts = error.facts_;
        facts.offset = found.offset;
        facts.length = found.kind == end_token ? 0 : found.text.size();
        facts.line = found.line;
        facts.column = found.column;
        facts.p = &p;
        facts.words = &words;
        facts.found = found.kind;
        facts.is_syntax = state.reason == stop_reason::syntax;
        facts.lists_expected = lists_expected;
        facts.is_cut_short = found.is_cut_short;
        facts.ends_the_text = found.text.size() == found.bytes_left;
        if (was_expected && found.complaint == nullptr)
            state.expected[found.kind / bits_per_word] &= ~bit_for(found.kind);
        if (facts.is_syntax) facts.expected.assign({.data = state.expected, .size = p.first.width});
        return error;
    }

    /// Leaves what `report` needs of the lexer, which may be gone by then.
    /// `at` is the lexer's position, if that is no offset.
    template <class Lexer>
    static constexpr void note_source(error_facts& facts, [[maybe_unused]] const Lexer& lexer,
                                      [[maybe_unused]] position at = 0) {
        facts.reads_names = requires { Lexer::reads_names; };
        if constexpr (requires { Lexer::counts_tokens; }) {
            count_in_tokens(facts);
        } else if constexpr (requires { requires Lexer::needs_only_text; }) {
            facts.look_again = &look_again<Lexer>;
        } else if (!__builtin_is_constant_evaluated() && facts.is_syntax) { // a constant cannot hold what is kept
            if constexpr (has_plain_options<Lexer>)
                keep_options(facts, lexer);
            else
                keep_tokens(facts, lexer, counts_edges<Lexer> ? at : facts.offset);
        }
    }

    static constexpr void count_in_tokens(error_facts& facts) {
        facts.counts_tokens = true;
        facts.length = facts.found == end_token ? 0 : 1;
    }

private:
    template <class Lexer>
    [[gnu::cold]] static lookahead look_again([[maybe_unused]] const void* kept, std::string_view text, position at) {
        if constexpr (Lexer::needs_only_text)
            return Lexer::look_in(text, at);
        else
            return Lexer(*static_cast<const typename Lexer::options_type*>(kept), text).look(at);
    }

    template <class Lexer>
    static void keep_options(error_facts& facts, const Lexer& lexer) {
        constexpr std::size_t size = sizeof(typename Lexer::options_type);
        facts.kept.resize(static_cast<int>(size / sizeof(set_word)) + 1, 0);
        __builtin_memcpy(facts.kept.data, &lexer.options(), size);
        facts.look_again = &look_again<Lexer>;
    }

    /// Only cold code calls it, but it reads the whole input.
    template <class Lexer>
    [[gnu::hot, gnu::noinline]] static void keep_tokens(error_facts& facts, const Lexer& lexer, position end) {
        for (lookahead next = lexer.look(0); next.begin < end; next = lexer.look(next.end)) {
            if (next.kind == facts.p->unknown_token() || facts.kept.size == limits::recovery_tokens) {
                facts.kept = {};
                return;
            }
            const position begin = detail::range_in_input(lexer, {next.begin, next.end}).begin;
            facts.kept.push(set_word{begin} << error_facts::kind_bits | static_cast<unsigned>(next.kind));
        }
    }

    static constexpr std::string_view shortened(std::string_view text) {
        constexpr std::size_t longest = 64; // more than a message shows, and it needs no allocation
        std::size_t size = text.size() < longest ? text.size() : longest;
        while (size != text.size() && size != 0 && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80) --size;
        return {text.data(), size};
    }
};

} // namespace detail
} // namespace unleft
