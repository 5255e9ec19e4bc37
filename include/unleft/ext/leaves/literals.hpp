#pragma once

#include <unleft/lex/lexicon.hpp>
#include <unleft/parse/options/configuration.hpp>

#include <cstddef>
#include <string_view>

namespace unleft::detail {

/// The terminals of an adapter that match their own text.
template <class Config>
struct literals_task {
    static constexpr ready<lexicon> start() {
        lexicon words;
        add_literals(words, Config::source::value, bound<Config>.has_own_text);
        return {words};
    }

    static constexpr const lexicon& get() { return outcome<literals_task>.value; }
};

struct literal_match {
    std::size_t size = 0;     // in elements; 0 if the literal is not there
    bool is_shadowed = false; // a longer one is there too
};

/// Matches literals through forward iterators. Elements that are wider than a byte are taken as code points.
template <class Iterator, class Sentinel>
class literal_reader {
public:
    literal_reader(const lexicon& words, const Sentinel& last, bool ignores_case)
        : words_(words), last_(last), ignores_case_(ignores_case) {}

    literal_match match(token_kind kind, Iterator first) {
        const std::size_t size = size_at(kind, first);
        return {.size = size, .is_shadowed = size != 0 && has_longer(kind, first)};
    }

private:
    std::size_t size_at(token_kind kind, Iterator next) {
        const std::string_view text = words_.text(kind);
        std::size_t elements = 0;
        bytes_.size = 0;
        for (int at = 0; at != length(text); ++at) {
            if (at == bytes_.size) {
                if (next == last_) return 0;
                read(next);
                ++elements;
            }
            if (folded(bytes_[at]) != folded(text[static_cast<std::size_t>(at)])) return 0;
        }
        constexpr int longest_character = 4;
        while (next != last_ && bytes_.size < length(text) + longest_character) read(next);
        return words_.can_end_at(kind, view(bytes_), text.size()) ? elements : 0;
    }

    bool has_longer(token_kind kind, const Iterator& first) {
        const std::string_view text = words_.text(kind);
        for (const token_kind other : words_.literals.targets)
            if (words_.text(other).size() > text.size() && folded(words_.text(other).front()) == folded(text.front()) &&
                size_at(other, first) != 0)
                return true;
        return false;
    }

    char folded(char c) const { return ignores_case_ && c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

    void read(Iterator& next) {
        if constexpr (sizeof(*next) == 1)
            bytes_.push(static_cast<char>(*next));
        else
            append_utf8(bytes_, static_cast<char32_t>(*next));
        ++next;
    }

    const lexicon& words_;
    Sentinel last_;
    bool ignores_case_;
    text_buffer bytes_;
};

} // namespace unleft::detail
