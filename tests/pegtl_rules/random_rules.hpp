#pragma once

#include <tao/pegtl.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

// Seeded random grammars, both as a table and as PEGTL's types.
namespace unleft::test::random_peg {

namespace peg = tao::pegtl;

enum class kind : unsigned char { letter, call, seq, sor, opt, star, plus, not_at };

struct expression {
    kind what;
    int value; // a letter, or the rule that is called
    int count;
    std::array<int, 3> parts;
};

inline constexpr int rule_count = 3;
inline constexpr unsigned first_tame_seed = 100'001;

class table {
public:
    std::array<expression, 160> expressions{};
    std::array<int, rule_count> rules{};

    /// With an even seed, each rule is only recursive through itself, and has its base case last. From
    /// `first_tame_seed` on, about half of the grammars have no left recursion.
    constexpr explicit table(unsigned seed)
        : state_((seed * 0x9E3779B97F4A7C15ULL) + 1), is_direct_(seed % 2 == 0), is_tame_(seed >= first_tame_seed) {
        for (rule_ = 0; rule_ != rule_count; ++rule_) rules.at(static_cast<std::size_t>(rule_)) = body();
    }

    constexpr const expression& operator[](int index) const { return expressions.at(static_cast<std::size_t>(index)); }
    constexpr int body_of(int rule) const { return rules.at(static_cast<std::size_t>(rule)); }

private:
    constexpr int roll(int sides) {
        state_ = (state_ * 6364136223846793005ULL) + 1442695040888963407ULL;
        return static_cast<int>((state_ >> 33U) % static_cast<unsigned>(sides));
    }

    constexpr int add(expression made) {
        expressions.at(static_cast<std::size_t>(size_)) = made;
        return size_++;
    }
    constexpr int add(kind what, auto... parts) { return add({what, 0, sizeof...(parts), {parts...}}); }
    constexpr int letter() { return add({kind::letter, 'a' + roll(3), 0, {}}); }
    constexpr int call(int rule) { return add({kind::call, rule, 0, {}}); }

    constexpr int around(int part) {
        constexpr kind kinds[] = {kind::opt, kind::star, kind::plus};
        return add(kinds[roll(3)], part);
    }

    constexpr int leader() {
        if (is_direct_) return call(rule_);
        if (is_tame_ && roll(2) == 0) return letter();
        const int rule = call(roll(rule_count));
        return roll(5) != 0 ? rule : around(add(kind::seq, rule, letter()));
    }

    constexpr int prefix() {
        constexpr kind kinds[] = {kind::opt, kind::star, kind::not_at};
        const kind what = kinds[roll(3)];
        return add(what, letter());
    }

    constexpr int follower() {
        const int shape = roll(8);
        if (shape == 0) return around(letter());
        if (shape > 2) return letter();
        const int opener = letter();
        const int inside = call(roll(rule_count));
        return shape == 1 ? add(kind::seq, opener, inside) : add(kind::seq, opener, inside, letter());
    }

    constexpr int alternative() {
        const int shape = roll(8);
        const int before = shape == 0 && !is_direct_ ? prefix() : -1;
        const int first = shape == 1 && !is_direct_ ? letter() : leader();
        if (shape == 2 && !is_direct_) return first;
        const int second = follower();
        return before != -1 ? add(kind::seq, before, first, second) : add(kind::seq, first, second);
    }

    constexpr int body() {
        const int first = alternative();
        const int second = alternative();
        const int base = roll(8) == 0 ? add(kind::opt, letter()) : letter();
        switch (roll(is_direct_ ? 2 : 6)) {
            case 0: return add(kind::sor, first, base);
            case 2: return add(kind::sor, base, first);
            case 3: {
                const int left = leader();
                return add(kind::seq, left, letter());
            }
            case 4: return add(kind::sor, first, second);
            default: return add(kind::sor, first, second, base);
        }
    }

    std::uint64_t state_;
    bool is_direct_;
    bool is_tame_;
    int rule_ = 0;
    int size_ = 0;
};

template <unsigned Seed>
inline constexpr table table_of(Seed);

template <unsigned Seed, int Rule>
struct rule;

template <unsigned Seed, int Index, class Parts = std::make_index_sequence<table_of<Seed>[Index].count>>
struct type_of;

template <unsigned Seed, int Index, std::size_t... Part>
struct type_of<Seed, Index, std::index_sequence<Part...>> {
    template <template <class...> class Combinator>
    using made = std::type_identity<Combinator<typename type_of<Seed, table_of<Seed>[Index].parts[Part]>::type...>>;

    static constexpr auto find() {
        constexpr expression e = table_of<Seed>[Index];
        // clang-format off
        if constexpr (e.what == kind::letter) return std::type_identity<peg::one<static_cast<char>(e.value)>>{};
        else if constexpr (e.what == kind::call) return std::type_identity<rule<Seed, e.value>>{};
        else if constexpr (e.what == kind::seq) return made<peg::seq>{};
        else if constexpr (e.what == kind::sor) return made<peg::sor>{};
        else if constexpr (e.what == kind::opt) return made<peg::opt>{};
        else if constexpr (e.what == kind::star) return made<peg::star>{};
        else if constexpr (e.what == kind::plus) return made<peg::plus>{};
        else return made<peg::not_at>{};
        // clang-format on
    }
    using type = typename decltype(find())::type;
};

template <unsigned Seed, int Rule>
struct rule : type_of<Seed, table_of<Seed>.body_of(Rule)>::type {
    static constexpr int number = Rule;
};

} // namespace unleft::test::random_peg
