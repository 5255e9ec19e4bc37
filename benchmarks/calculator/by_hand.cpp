#include <cursor.hpp>
#include <workloads.hpp>

namespace calculator {
namespace {

// NOLINTBEGIN(misc-no-recursion)
struct descent : cursor {
    int depth = 0;

    bool sum(std::uint64_t& value) {
        if (!product(value)) return false;
        for (char sign = peek(); sign == '+' || sign == '-'; sign = peek()) {
            ++at;
            std::uint64_t right = 0;
            if (!product(right)) return false;
            value = sign == '+' ? value + right : value - right;
        }
        return true;
    }

    bool product(std::uint64_t& value) {
        if (!factor(value)) return false;
        while (take('*')) {
            std::uint64_t right = 0;
            if (!factor(right)) return false;
            value *= right;
        }
        return true;
    }

    bool factor(std::uint64_t& value) {
        if (is_digit(peek())) return number(value);
        if (!take('(') || ++depth > most_nesting || !sum(value)) return false;
        --depth;
        return take(')');
    }
};
// NOLINTEND(misc-no-recursion)

} // namespace

bool by_hand(std::string_view text, std::uint64_t& value) {
    descent parser{cursor(text)};
    return parser.sum(value) && parser.is_at_end();
}

} // namespace calculator
