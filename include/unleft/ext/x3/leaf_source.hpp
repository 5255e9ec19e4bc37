#pragma once

#include <unleft/ext/leaves/first_bytes.hpp>
#include <unleft/ext/leaves/leaf_scan.hpp>
#include <unleft/ext/x3/leaves.hpp>

#include <boost/spirit/home/x3/numeric/int.hpp>
#include <boost/spirit/home/x3/numeric/real.hpp>
#include <boost/spirit/home/x3/numeric/uint.hpp>

#include <cstddef>
#include <iterator>
#include <string_view>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// What X3's decimal numbers begin with, after the skipper. It is empty for any other parser.
template <class Parser>
inline constexpr std::string_view first_of_x3_number;
template <class T, auto Least, auto Most>
    requires(Least > 0)
inline constexpr std::string_view first_of_x3_number<spirit::uint_parser<T, 10, Least, Most>> = "0123456789";
template <class T, auto Least, auto Most>
    requires(Least > 0)
inline constexpr std::string_view first_of_x3_number<spirit::int_parser<T, 10, Least, Most>> = "0123456789+-";
template <class T>
inline constexpr std::string_view first_of_x3_number<spirit::real_parser<T>> = "0123456789+-.nNiI";

/// For each token, the values of its matches in the order in which they were found.
template <class Leaves, class Terminals = token_symbols<typename Leaves::configuration>>
class x3_token_values;

template <class Leaves, symbol_id... Terminal>
class x3_token_values<Leaves, std::integer_sequence<symbol_id, Terminal...>> {
public:
    template <symbol_id Wanted>
    auto& of() {
        return static_cast<store<Wanted>&>(stores_).values;
    }

    /// The first that has not been asked for in this way.
    template <symbol_id Wanted>
    auto&& next() {
        return std::move(of<Wanted>()[static_cast<store<Wanted>&>(stores_).used++]);
    }

private:
    template <symbol_id Own, class T = typename Leaves::template token_value<Own>>
    struct store {
        local_stack<T, 128> values;
        std::size_t used = 0;
    };

    template <symbol_id Own>
    struct store<Own, void> {};

    struct stores : store<Terminal>... {};
    stores stores_;
};

/// Runs the X3 parsers and the literals of one call for the scan. The note of a match is how much was skipped first.
template <class Leaves>
class x3_leaf_source {
    using config = typename Leaves::configuration;
    using iterator = typename Leaves::iterator;

    template <symbol_id Terminal>
    static constexpr std::string_view first_of =
        first_of_x3_number<std::remove_cv_t<typename matcher_of<config, Terminal>::parser_type>>;

    struct leaf_facts {
        first_bytes first;
        leaf_set tokens = 0;
        leaf_set single_bytes = 0; // the literals that match wherever their first byte is
        symbol_id terminal[most_scanned_kinds] = {};

        constexpr void add_token(symbol_id symbol, std::string_view first_characters) {
            const token_kind kind = bound<config>.kind_of[symbol];
            if (kind >= most_scanned_kinds) return;
            tokens |= bit_for(kind);
            terminal[kind] = symbol;
            if (first_characters.empty()) first.add_anywhere(kind);
            for (const char c : first_characters) first.add(kind, static_cast<unsigned char>(c));
        }

        constexpr void add_literals(const lexicon& words) {
            for (const token_kind kind : words.literals.targets) {
                const auto byte = static_cast<unsigned char>(words.text(kind).front());
                const bool is_letter = (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
                first.add(kind, byte);
                if (is_letter && Leaves::ignores_case)
                    first.add(kind, byte ^ 0x20);
                else if (byte < 0x80 && words.text(kind).size() == 1 && words.is_keyword[kind] == 0 &&
                         words.literals.successors(byte).size == 1)
                    single_bytes |= first_bytes::only(kind);
            }
        }
    };

    static constexpr leaf_facts facts = []<symbol_id... Terminal>(std::integer_sequence<symbol_id, Terminal...>) {
        leaf_facts all;
        all.add_literals(literals_task<config>::get());
        [[maybe_unused]] const bool each[] = {false, (all.add_token(Terminal, first_of<Terminal>), true)...};
        return all;
    }(token_symbols<config>{});

public:
    static constexpr bool may_throw = true;

    x3_token_values<Leaves> values;

    explicit x3_leaf_source(const Leaves& leaves) : leaves_(leaves) {}

    UNLEFT_DETAIL_INLINE leaf_set possible() {
        iterator next = here_;
        if (!skip(next)) return doubt;
        skipped_ = next;
        skipped_count_ = static_cast<position>(std::distance(here_, next));
        if (skipped_count_ > scanned_leaf::most_note) return doubt;
        if (next == leaves_.last) return facts.first.anywhere();
        if constexpr (sizeof(*next) != 1)
            if (static_cast<char32_t>(*next) >= 0x80) return ~doubt & ~facts.single_bytes;
        return facts.first[static_cast<unsigned char>(*next)];
    }

    UNLEFT_DETAIL_INLINE bool try_leaf(token_kind kind, scanned_leaf& match) {
        if ((facts.single_bytes & bit_for(kind)) != 0) {
            matched_ = std::next(skipped_);
            matched_at_ = at_ + skipped_count_ + 1;
        } else if ((facts.tokens & bit_for(kind)) != 0) {
            if (!with_constant(token_symbols<config>{}, facts.terminal[kind], token_runner{*this})) return false;
        } else if (!try_literal(kind)) {
            return false;
        }
        match = scanned_leaf(kind, matched_at_, skipped_count_);
        return true;
    }

    void advance(const scanned_leaf& match) {
        here_ = matched_;
        at_ = match.end();
    }

    /// A literal that was shadowed might give a longer sentence.
    verdict confirm(verdict found, const leaf_scan& scan) const {
        const bool is_whole = found == verdict::accepted && scan.has_taken_only_the_sentence() && here_ == leaves_.last;
        return has_refused_shadowed_ && !is_whole ? verdict::undecided : found;
    }

    iterator end_of(const leaf_scan& scan) const {
        if (scan.has_taken_only_the_sentence()) return here_;
        return std::next(leaves_.first, static_cast<std::ptrdiff_t>(scan.end()));
    }

private:
    struct token_runner {
        x3_leaf_source& self;

        template <class Terminal>
        UNLEFT_DETAIL_INLINE bool operator()(Terminal /*token*/) const {
            using type = typename Leaves::template token_value<Terminal::value>;
            if constexpr (std::is_void_v<type>) {
                return self.run<Terminal::value>(spirit::unused);
            } else {
                type value{};
                if (!self.run<Terminal::value>(value)) return false;
                self.values.template of<Terminal::value>().push(std::move(value));
                return true;
            }
        }
    };

    /// If the skipper throws, it is for GLL to say whether it had to run here.
    UNLEFT_DETAIL_INLINE bool skip(iterator& next) const {
#ifdef __cpp_exceptions
        try {
            spirit::skip_over(next, leaves_.last, leaves_.context);
        } catch (...) {
            if (!std::current_exception()) throw; // the thread is being cancelled
            return false;
        }
#else
        spirit::skip_over(next, leaves_.last, leaves_.context);
#endif
        return true;
    }

    template <symbol_id Terminal, class Attribute>
    UNLEFT_DETAIL_INLINE bool run(Attribute& attribute) {
        constexpr bool is_number = !first_of<Terminal>.empty();
        iterator next = is_number ? skipped_ : here_;
        if (!leaves_.template parse<Terminal>(next, attribute)) return false;
        if constexpr (!is_number)
            if (next != here_ && next == skipped_ && leaves_.template is_empty_at<Terminal, Attribute>(next))
                next = here_;
        matched_ = next;
        matched_at_ = at_ + static_cast<position>(std::distance(here_, next));
        return true;
    }

    bool try_literal(token_kind kind) {
        const std::size_t size = literals_.size_at(kind, skipped_);
        if (size == 0) return false;
        if (literals_.has_longer(kind, skipped_)) {
            has_refused_shadowed_ = true;
            return false;
        }
        matched_ = std::next(skipped_, static_cast<std::ptrdiff_t>(size));
        matched_at_ = at_ + skipped_count_ + size;
        return true;
    }

    const Leaves& leaves_;
    literal_reader<iterator> literals_ = leaves_.reader();
    iterator here_ = leaves_.first;
    iterator skipped_ = here_;
    iterator matched_ = here_;
    position at_ = 0;
    position skipped_count_ = 0;
    position matched_at_ = 0;
    bool has_refused_shadowed_ = false;
};

} // namespace unleft::detail
