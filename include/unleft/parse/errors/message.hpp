#pragma once

#include <unleft/parse/errors/expected_rules.hpp>
#include <unleft/parse/errors/facts.hpp>
#include <unleft/parse/errors/punctuation.hpp>
#include <unleft/support/characters.hpp>

#include <string_view>

namespace unleft::detail {

/// Puts an error into one line.
template <class OnUse = void>
class message_writer {
public:
    text_buffer out;
    source_range expected; // the part of `out` that lists what was expected

    /// It begins with `1:5: `.
    [[gnu::cold]] constexpr explicit message_writer(const error_facts& error) : error_(error) {
        out << view(decimal(error.line)) << ':' << view(decimal(error.column)) << ": ";
        end_of_place_ = out.size;
        if (!error.lists_expected) {
            write_visible(error.text_view());
            return;
        }
        const expected_rules<OnUse> named(*error.p, *error.words, error.expected.all());
        find_items(named);
        is_short_list_ = named.rules.empty() && items_.size <= named.most_listed;
        if (count_to_list() == items_.size) {
            write_items(items_.size, longest);
            if (out.size <= (is_short_list_ ? longest : longest_of_many)) return;
        }

        put_delimiters_first();
        for (int count = count_to_list();; --count) {
            out.size = end_of_place_;
            write_items(count, longest_part);
            if (out.size <= longest_of_many || count <= 1) return;
        }
    }

    constexpr std::string_view description() const { return part(view(out), end_of_place_, out.size); }

private:
    static constexpr int longest = 199;         // characters, so that a message stays under 200
    static constexpr int longest_of_many = 130; // leaves room for a file's name
    static constexpr int longest_part = 48;     // so that one long name leaves room for the others

    /// A terminal's kind, or ~symbol for a rule.
    using item = int;

    constexpr void find_items(const expected_rules<OnUse>& named) {
        for (const int rule : named.rules) items_.push(~rule);
        for (token_kind kind = 1; kind != error_.p->terminal.size; ++kind)
            if (has(named.others.data, kind)) items_.push(kind);
        if (has(named.others.data, end_token)) items_.push(end_token);
        if (!named.rules.empty() && items_.size > 3) put_delimiters_first();
    }

    /// How many of the first items hold no more terminals than a message lists.
    constexpr int count_to_list() const {
        int count = 0;
        for (int terminals = 0; count != items_.size; ++count)
            if (items_[count] >= 0 && ++terminals > expected_rules<OnUse>::most_listed) break;
        return count;
    }

    /// In a long list, what would close or end something is most often what is missing.
    constexpr void put_delimiters_first() {
        const punctuation<OnUse> marks(*error_.p, *error_.words);
        buffer<item> sorted;
        for (int rank = 0; rank != 3; ++rank)
            for (const item it : items_)
                if (rank == (it <= 0 || !marks.is_delimiter(it) ? 2 : static_cast<int>(marks.is_separator(it))))
                    sorted.push(it);
        items_ = sorted;
    }

    constexpr std::string_view text_of(item it) const {
        if (it == end_token) return "end of input";
        const int symbol = it < 0 ? ~it : error_.p->terminal[it];
        if (!error_.words->labels[symbol].empty()) return error_.words->labels[symbol];
        const bool is_spelt = !error_.reads_names || !is_short_list_;
        if (it > 0 && is_spelt && !error_.words->spellings[it].empty()) return error_.words->spellings[it];
        return error_.p->name(symbol);
    }

    constexpr void write_items(int count, int room) {
        for (int index = 0; index != count; ++index) {
            const std::string_view separator = index + 1 == items_.size ? " or " : ", ";
            out << (index == 0 ? "expected " : separator);
            if (index == 0) expected.begin = static_cast<std::size_t>(out.size);
            const std::string_view text = text_of(items_[index]);
            write_visible(text == "," && !is_short_list_ ? "','" : text, room); // or it is lost among the separators
        }
        if (count != items_.size) out << " or " << items_.size - count << " more";
        if (count != 0) expected.end = static_cast<std::size_t>(out.size);
        out << (count == 0 ? "unexpected " : ", found ");
        const bool has_text = !error_.counts_tokens && !error_.text_view().empty();
        const bool is_named = !has_text && error_.found != error_.p->unknown_token();
        write_visible(is_named ? text_of(error_.found) : error_.text_view(), room);
    }

    constexpr void write_visible(std::string_view text, int room = 1 << 30) {
        for (const int begin = out.size; !text.empty() && out.size - begin < room;) {
            const character next = first_character(text);
            const auto byte = static_cast<unsigned char>(text.front());
            if (next.size != 0 && next.code >= ' ' && next.code != 0x7F)
                out << part(text, 0, next.size);
            else if (byte == '\n' || byte == '\t')
                out << (byte == '\n' ? "\\n" : "\\t");
            else
                write_hexadecimal(out << "\\x", byte, 2);
            text.remove_prefix(next.size == 0 ? 1 : static_cast<unsigned>(next.size));
        }
        if (!text.empty()) out << "...";
    }

    const error_facts& error_;
    buffer<item> items_;
    int end_of_place_ = 0;
    bool is_short_list_ = true;
};

} // namespace unleft::detail
