#include <cursor.hpp>
#include <workloads.hpp>

namespace records {
namespace {

// NOLINTBEGIN(misc-no-recursion)
struct descent : cursor {
    int depth = 0;

    bool file(std::uint64_t& sum) {
        for (sum = 0; !is_at_end();) {
            std::uint64_t key = 0;
            std::uint64_t content = 0;
            if (word() != "let" || !name(key) || !take('=') || !value(content) || !take(';')) return false;
            sum = mix(sum, mix(key, content));
        }
        return true;
    }

    bool name(std::uint64_t& size) {
        if (!is_letter(peek())) return false;
        const std::string_view text = word();
        size = text.size();
        return text != "let" && text != "nil";
    }

    bool value(std::uint64_t& sum) {
        const char c = peek();
        if (c == '"') return string(sum);
        if (is_digit(c)) return number(sum);
        if (take('[')) return list(sum, ']');
        const std::string_view first = word();
        sum = first == "nil" ? 0 : first.size();
        return first == "nil" || (!first.empty() && first != "let" && rest_of_path(sum));
    }

    bool rest_of_path(std::uint64_t& sum) {
        for (char c = peek(); c == '.' || c == '('; c = peek()) {
            ++at;
            std::uint64_t next = 0;
            if (!(c == '.' ? name(next) : list(next, ')'))) return false;
            sum = mix(sum, next);
        }
        return true;
    }

    bool list(std::uint64_t& sum, char close) {
        if (++depth > most_nesting || !value(sum)) return false;
        while (take(',')) {
            std::uint64_t next = 0;
            if (!value(next)) return false;
            sum = mix(sum, next);
        }
        --depth;
        return take(close);
    }
};
// NOLINTEND(misc-no-recursion)

} // namespace

bool by_hand(std::string_view text, std::uint64_t& value) {
    return descent{cursor(text)}.file(value);
}

} // namespace records
