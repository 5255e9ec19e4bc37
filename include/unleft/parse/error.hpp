#pragma once

#include <unleft/lex/report.hpp>
#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/small_buffer.hpp>
#include <unleft/support/text.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace unleft {
namespace detail {

struct error_access;

} // namespace detail

/// Why input was refused, and where. It holds no reference to the input.
class parse_error {
public:
    /// In bytes from the start of the text, or in tokens.
    constexpr std::size_t offset() const { return offset_; }

    /// Both count from 1; a column counts characters.
    constexpr std::size_t line() const { return line_; }
    constexpr std::size_t column() const { return column_; }

    // The next two are templates so that only a program that calls them pays for compiling them.

    /// `1:5: expected ( or number, found *`
    template <class String = std::string>
    constexpr String message() const {
        const detail::text_buffer text = full_message();
        return String(text.data, static_cast<std::size_t>(text.size));
    }

    /// The terminals that could have come, as the grammar names them, and `end of input` last.
    template <class List = std::vector<std::string_view>>
    constexpr List expected() const {
        List names;
        for (const int kind : expected_kinds()) names.push_back(name_of(kind));
        return names;
    }

private:
    friend detail::error_access;

    constexpr detail::buffer<int> expected_kinds() const {
        detail::buffer<int> kinds;
        const detail::slice<detail::set_word> set = expected_.all();
        for (int kind = 1; kind < set.size * detail::bits_per_word; ++kind)
            if (detail::has(set.data, kind)) kinds.push(kind);
        if (!set.empty() && detail::has(set.data, detail::end_token)) kinds.push(detail::end_token);
        return kinds;
    }

    constexpr std::string_view name_of(int kind) const {
        return kind == detail::end_token ? "end of input" : program_->name(program_->terminal[kind]);
    }

    constexpr detail::text_buffer full_message() const {
        detail::text_buffer out;
        out << view(detail::decimal(line_)) << ':' << view(detail::decimal(column_)) << ": ";
        detail::buffer<int> kinds;
        if (lists_expected_) kinds = expected_kinds();
        for (int index = 0; index != kinds.size; ++index) {
            const std::string_view separator = index + 1 == kinds.size ? " or " : ", ";
            out << (index == 0 ? "expected " : separator);
            write_visible(out, name_of(kinds[index]));
        }
        if (lists_expected_) out << (kinds.empty() ? "unexpected " : ", found ");
        write_visible(out, detail::view(text_.all().data, text_.all().size));
        return out;
    }

    static constexpr void write_visible(detail::text_buffer& out, std::string_view text) {
        while (!text.empty()) {
            const detail::character next = detail::first_character(text);
            const auto byte = static_cast<unsigned char>(text.front());
            if (next.size != 0 && next.code >= ' ' && next.code != 0x7F)
                out << detail::part(text, 0, next.size);
            else if (byte == '\n' || byte == '\t')
                out << (byte == '\n' ? "\\n" : "\\t");
            else
                out << "\\x" << "0123456789ABCDEF"[byte / 16] << "0123456789ABCDEF"[byte % 16];
            text.remove_prefix(next.size == 0 ? 1 : static_cast<unsigned>(next.size));
        }
    }

    std::size_t offset_ = 0;
    std::size_t line_ = 1;
    std::size_t column_ = 1;
    const detail::program* program_ = nullptr;
    detail::small_buffer<detail::set_word, 4> expected_;
    detail::small_buffer<char, 96> text_; // what was found, or the whole message
    bool lists_expected_ = false;
};

namespace detail {

struct error_access {
    static constexpr parse_error with_message(std::string_view message) {
        parse_error error;
        error.text_.assign({.data = message.data(), .size = length(message)});
        return error;
    }

    /// `of_action` has the message if an action has failed.
    [[gnu::cold]] static constexpr parse_error describe(const program& p, const progress& state,
                                                        const token_report& found,
                                                        const parse_error* of_action = nullptr) {
        const bool was_expected =
            state.reason == stop_reason::syntax && found.kind != p.unknown_token() && has(state.expected, found.kind);
        std::string_view text = found.kind == end_token ? "end of input" : shortened(found.text);
        bool lists_expected = false;
        if (of_action != nullptr)
            text = view(of_action->text_.all().data, of_action->text_.all().size);
        else if (state.reason == stop_reason::action) // the sink of a tree
            text = "the input is too large for a tree; parse it with actions, or in parts";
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
        error.offset_ = found.offset;
        error.line_ = found.line;
        error.column_ = found.column;
        error.program_ = &p;
        error.lists_expected_ = lists_expected;
        if (was_expected && found.complaint == nullptr)
            state.expected[found.kind / bits_per_word] &= ~bit_for(found.kind);
        if (state.reason == stop_reason::syntax)
            error.expected_.assign({.data = state.expected, .size = p.first.width});
        return error;
    }

private:
    static constexpr std::string_view shortened(std::string_view text) {
        std::size_t size = text.size() < 64 ? text.size() : 64;
        while (size != text.size() && size != 0 && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80) --size;
        return {text.data(), size};
    }
};

} // namespace detail
} // namespace unleft
