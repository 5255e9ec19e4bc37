#pragma once

#include <unleft/ext/attributed/leaves.hpp>
#include <unleft/ext/leaves/first_bytes.hpp>
#include <unleft/ext/leaves/leaf_scan.hpp>

#include <cstddef>
#include <iterator>
#include <string_view>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// For each token, the values of its matches in the order in which they were found.
template <class Leaves, class Terminals = token_symbols<typename Leaves::configuration>>
class token_values;

template <class Leaves, symbol_id... Terminal>
class token_values<Leaves, std::integer_sequence<symbol_id, Terminal...>> {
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
        local_stack<T> values;
        std::size_t used = 0;
    };

    template <symbol_id Own>
    struct store<Own, void> {};

    struct stores : store<Terminal>... {};
    stores stores_;
};

/// Runs the host's parsers and the literals of one call for the scan. With `NotesSkipped`, the note of a match is
/// how much was skipped before it.
template <class Leaves, bool NotesSkipped>
class attributed_source {
    using config = typename Leaves::configuration;
    using iterator = typename Leaves::iterator;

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
                if (is_letter)
                    first.add(kind, byte ^ 0x20); // under `no_case`
                else if (byte < 0x80 && words.text(kind).size() == 1 && words.is_keyword[kind] == 0 &&
                         words.literals.successors(byte).size == 1)
                    single_bytes |= first_bytes::only(kind);
            }
        }
    };

    static constexpr leaf_facts facts = []<symbol_id... Terminal>(std::integer_sequence<symbol_id, Terminal...>) {
        leaf_facts all;
        all.add_literals(literals_task<config>::get());
        [[maybe_unused]] const bool each[] = {false,
                                              (all.add_token(Terminal, Leaves::template first_of<Terminal>), true)...};
        return all;
    }(token_symbols<config>{});

public:
    static constexpr bool may_overlap = sizeof(*std::declval<iterator&>()) != 1 || facts.first.overlap();
    static constexpr bool may_throw = true;

    /// It owns nothing whose address is passed on, so that its members can stay in registers.
    attributed_source(const Leaves& leaves, token_values<Leaves>& values, typename Leaves::reader_type& literals)
        : leaves_(leaves), values_(values), literals_(literals) {}

    /// The skipper does not run after a sentence that nothing can continue.
    UNLEFT_DETAIL_INLINE leaf_set possible(leaf_set usable) {
        if (usable <= bit_for(end_token)) return 0;
        iterator next = here_;
        if (!skip(next)) return doubt;
        skipped_ = next;
        if (NotesSkipped && distance(here_, skipped_) > scanned_leaf::most_note) return doubt;
        if (next == leaves_.call.last) return usable & facts.first.anywhere();
        if constexpr (sizeof(*next) != 1)
            if (static_cast<char32_t>(*next) >= 0x80) return usable & ~facts.single_bytes & ~bit_for(end_token);
        return usable & facts.first[static_cast<unsigned char>(*next)];
    }

    UNLEFT_DETAIL_INLINE bool try_leaf(token_kind kind, scanned_leaf& match) {
        if ((facts.single_bytes >> kind & 1) != 0) {
            matched_ = std::next(skipped_);
        } else if ((facts.tokens >> kind & 1) != 0) {
            if (!with_constant(token_symbols<config>{}, facts.terminal[kind], token_runner{*this})) return false;
        } else if (!try_literal(kind)) {
            return false;
        }
        if constexpr (std::random_access_iterator<iterator>)
            matched_at_ = distance(leaves_.call.first, matched_);
        else
            matched_at_ = at_ + distance(here_, matched_);
        match = scanned_leaf(kind, matched_at_, NotesSkipped ? distance(here_, skipped_) : 0);
        return true;
    }

    UNLEFT_DETAIL_INLINE bool advance() {
        at_ = matched_at_;
        return std::exchange(here_, matched_) != matched_;
    }

    /// A literal that was shadowed might give a longer sentence.
    verdict confirm(verdict found, const leaf_scan& scan) const {
        const bool is_whole =
            found == verdict::accepted && scan.has_taken_only_the_sentence() && here_ == leaves_.call.last;
        return has_refused_shadowed_ && !is_whole ? verdict::undecided : found;
    }

    iterator end_of(const leaf_scan& scan) const {
        if (scan.has_taken_only_the_sentence()) return here_;
        return advanced(leaves_.call.first, scan.end());
    }

private:
    struct token_runner {
        attributed_source& self;

        template <class Terminal>
        UNLEFT_DETAIL_INLINE bool operator()(Terminal /*token*/) const {
            typename Leaves::template attribute<Terminal::value> value{};
            if (!self.run<Terminal::value>(value)) return false;
            if constexpr (!std::is_void_v<typename Leaves::template token_value<Terminal::value>>)
                self.values_.template of<Terminal::value>().push(std::move(value));
            return true;
        }
    };

    /// If the skipper throws, it is for GLL to say whether it had to run here.
    UNLEFT_DETAIL_INLINE bool skip(iterator& next) const {
#ifdef __cpp_exceptions
        try {
            leaves_.call.skip(next);
        } catch (...) {
            if (!std::current_exception()) throw; // the thread is being cancelled
            return false;
        }
#else
        leaves_.call.skip(next);
#endif
        return true;
    }

    template <symbol_id Terminal, class Attribute>
    UNLEFT_DETAIL_INLINE bool run(Attribute& attribute) {
        iterator next = Leaves::template runs_skipper<Terminal> ? here_ : skipped_;
        if (!leaves_.template parse<Terminal>(next, attribute)) return false;
        if constexpr (Leaves::template first_of<Terminal>.empty())
            if (next != here_ && next == skipped_ && leaves_.template is_empty_at<Terminal>(next)) next = here_;
        matched_ = next;
        return true;
    }

    UNLEFT_DETAIL_INLINE static position distance(const iterator& from, const iterator& to) {
        return static_cast<position>(std::distance(from, to));
    }

    UNLEFT_DETAIL_INLINE bool try_literal(token_kind kind) {
        const literal_match found = literals_.match(kind, skipped_);
        has_refused_shadowed_ = has_refused_shadowed_ || found.is_shadowed;
        if (found.size == 0 || found.is_shadowed) return false;
        matched_ = advanced(skipped_, found.size);
        return true;
    }

    const Leaves& leaves_;
    token_values<Leaves>& values_;
    typename Leaves::reader_type& literals_;
    iterator here_ = leaves_.call.first;
    iterator skipped_ = here_;
    iterator matched_ = here_;
    position at_ = 0;
    position matched_at_ = 0;
    bool has_refused_shadowed_ = false;
};

} // namespace unleft::detail
