#include <command/reading/decoder.hpp>

#include <command/output.hpp>

#include <unleft/support/characters.hpp>

#include <unicode/ucnv.h>
#include <unicode/ucnv_cb.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <array>

namespace unleft::command {
namespace {

/// A stray byte is added to this, as in Python's `surrogateescape`. The sum takes three bytes that are not UTF-8.
constexpr char16_t first_stray = 0xDC00;

void keep_stray_bytes(const void* /*context*/, UConverterToUnicodeArgs* out, const char* bytes, std::int32_t size,
                      UConverterCallbackReason reason, UErrorCode* status) {
    if (reason > UCNV_IRREGULAR) return;
    *status = U_ZERO_ERROR;
    std::u16string units;
    for (const char byte : detail::view(bytes, size))
        units += static_cast<char16_t>(first_stray + static_cast<unsigned char>(byte));
    ucnv_cbToUWriteUChars(out, units.data(), size, 0, status);
}

/// Of the three bytes that stand for it.
char stray_byte_in(std::string_view text) {
    return static_cast<char>((static_cast<unsigned>(text.at(1)) << 6U) | (static_cast<unsigned>(text.at(2)) & 0x3FU));
}

/// Null if there is no such encoding.
std::shared_ptr<UConverter> converter_for(const std::string& encoding) {
    UErrorCode status = U_ZERO_ERROR;
    const std::shared_ptr<UConverter> converter(ucnv_open(encoding.c_str(), &status), ucnv_close);
    ucnv_setToUCallBack(converter.get(), keep_stray_bytes, nullptr, nullptr, nullptr, &status);
    ucnv_setFromUCallBack(converter.get(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
    return converter;
}

} // namespace

std::string problem_with_encoding(const std::string& name) {
    if (!name.empty() && converter_for(name)) return {};
    return "there is no encoding `" + name + "`; some are windows-1252, iso-8859-1, shift_jis and utf-16le";
}

std::string decoder::decode(std::string bytes, bool is_last) {
    if (!converter_) {
        UErrorCode status = U_ZERO_ERROR;
        const char* const marked = ucnv_detectUnicodeSignature(bytes.data(), detail::length(bytes), nullptr, &status);
        if (marked != nullptr && marked != std::string_view("UTF-7")) encoding_ = marked; // UTF-7's mark is plain text
        converter_ = converter_for(encoding_);
    }
    const UConverterType type = ucnv_getType(converter_.get());
    if (type == UCNV_UTF8) return bytes;
    if (type == UCNV_UTF16 || type == UCNV_UTF32)
        throw bad_input("unleft: error: `" + encoding_ + "` does not say the order of bytes, and a file has no mark\n" +
                        "  give --encoding " +
                        (type == UCNV_UTF16 ? "utf-16le or utf-16be\n" : "utf-32le or utf-32be\n"));

    std::u16string units;
    const char* next = bytes.data();
    for (UErrorCode status = U_BUFFER_OVERFLOW_ERROR; status == U_BUFFER_OVERFLOW_ERROR;) {
        std::array<char16_t, 4096> piece{};
        char16_t* end = piece.data();
        status = U_ZERO_ERROR;
        ucnv_toUnicode(converter_.get(), &end, end + piece.size(), &next, bytes.data() + bytes.size(), nullptr,
                       static_cast<UBool>(is_last), &status);
        units.append(piece.data(), end);
    }
    std::string text;
    for (std::size_t at = 0; at != units.size();) {
        char32_t code = 0;
        U16_NEXT(units, at, units.size(), code);
        std::array<char, U8_MAX_LENGTH> encoded{};
        std::size_t size = 0;
        U8_APPEND_UNSAFE(encoded, size, code);
        text.append(encoded.data(), size);
    }
    return text;
}

std::optional<std::string> encode(std::string_view text, const std::string& encoding) {
    const std::shared_ptr<UConverter> converter = converter_for(encoding);
    if (ucnv_getType(converter.get()) == UCNV_UTF8) return std::string(text);
    std::string bytes;
    for (;;) {
        const std::string_view piece = text.substr(0, find_stray_byte(text));
        const int size = detail::length(piece);
        std::string encoded(
            static_cast<std::size_t>(UCNV_GET_MAX_BYTES_FOR_STRING(size, ucnv_getMaxCharSize(converter.get()))), '\0');
        UErrorCode status = U_ZERO_ERROR;
        const int written = ucnv_fromAlgorithmic(converter.get(), UCNV_UTF8, encoded.data(), detail::length(encoded),
                                                 piece.data(), size, &status);
        if (status > U_ZERO_ERROR) return {};
        bytes += detail::part(encoded, 0, written);
        if (piece.size() == text.size()) return bytes;
        text.remove_prefix(piece.size());
        if (!text.starts_with('\xED')) return {}; // it comes from another file
        bytes += stray_byte_in(text);
        text.remove_prefix(3);
    }
}

std::size_t find_stray_byte(std::string_view text) {
    for (std::size_t at = 0; at != text.size();) {
        const int size = detail::first_character(text.substr(at, 4)).size;
        if (size == 0) return at;
        at += static_cast<std::size_t>(size);
    }
    return std::string_view::npos;
}

} // namespace unleft::command
