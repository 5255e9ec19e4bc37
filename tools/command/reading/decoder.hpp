#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct UConverter;

// Between a file's bytes and UTF-8, by ICU.
//
// A *stray* byte is one that is not text in the file's encoding. It is kept, as bytes that are not UTF-8, because only
// a reader can tell whether it stands in a comment.
namespace unleft::command {

inline constexpr std::string_view how_to_name_an_encoding =
    "name the file's encoding, as in --encoding windows-1252 or --encoding utf-16le";

/// Empty if there is such an encoding.
std::string problem_with_encoding(const std::string& name);

/// Decodes one file, whole or piece by piece.
class decoder {
public:
    /// A byte-order mark in the first piece overrides `encoding`, and stays in the text.
    explicit decoder(std::string encoding) : encoding_(std::move(encoding)) {}

    /// Throws `bad_input`.
    std::string decode(std::string bytes, bool is_last = true);

    const std::string& encoding() const { return encoding_; }

private:
    std::string encoding_;
    std::shared_ptr<UConverter> converter_;
};

/// Undoes `decode`. Gives nothing if the encoding lacks a character.
std::optional<std::string> encode(std::string_view text, const std::string& encoding);

/// Its offset in decoded text, or `npos`.
std::size_t find_stray_byte(std::string_view text);

} // namespace unleft::command
