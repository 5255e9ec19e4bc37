#pragma once

#include <unleft/ext/attributed/leaf_source.hpp>
#include <unleft/ext/leaves/leaf_parse.hpp>

#include <cstddef>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Runs the host's parsers and the literals of one call for GLL, and keeps their values for the actions.
template <class Leaves>
class attributed_host final : public leaf_host {
    using config = typename Leaves::configuration;
    using iterator = typename Leaves::iterator;

public:
    attributed_host(const Leaves& leaves, token_values<Leaves>& values) : leaves_(leaves), values_(values) {
        marks_.add(0, {.where = leaves.call.first});
    }

    iterator iterator_at(position at) { return marks_[at].where; }

    position after_skipper(position at) {
        if (marks_[at].skipped == no_position) {
            iterator next = marks_[at].where;
            leaves_.call.skip(next);
            const position skipped = mark(at, next);
            marks_[at].skipped = skipped;
        }
        return marks_[at].skipped;
    }

    /// An empty leaf can stand at one position many times, and then needs a new value each time.
    template <symbol_id Terminal>
    auto value_of(const leaf_match& match, position at) {
        const auto index = static_cast<std::size_t>(match.value);
        if (!is_taken_[index]) {
            is_taken_[index] = true;
            return std::move(values_.template of<Terminal>()[place_of_value_[index]]);
        }
        token_value<Terminal> again{};
        run<Terminal>(at, again);
        return again;
    }

    leaf_match adopt(const scanned_leaf& match, position at) override {
        const position end = match.end();
        marks_.add(end, {.where = advanced(iterator_at(at), end - at)});
        return {.end = end, .value = number_value(adopted_[match.kind()]++)};
    }

    /// The scan does not take a literal that is shadowed.
    bool trusts_failure_of(token_kind kind) const override { return tokens().at[kind].try_it != nullptr; }

    leaf_match try_leaf(token_kind kind, position at) override {
        if (leaves_.call.has_failed_expectation()) return {};
        const auto try_it = tokens().at[kind].try_it;
        return try_it != nullptr ? try_it(*this, at) : try_literal(kind, at);
    }

    bool has_raised_after(position at) override {
        const iterator place = Leaves::call_type::place_of_failed_expectation();
        return place != iterator_at(at) && place != iterator_at(after_skipper(at));
    }

    /// Only a grammar that names the end of the input skips to it.
    bool is_at_end(position at) override {
        constexpr bool skips = config::source::value.end != none;
        return iterator_at(skips ? after_skipper(at) : at) == leaves_.call.last;
    }

    bool may_be_empty(token_kind kind) const override { return tokens().at[kind].may_be_empty; }

private:
    struct bookmark {
        iterator where;
        position skipped = no_position;
    };

    struct token_entry {
        leaf_match (*try_it)(attributed_host&, position) = nullptr;
        bool may_be_empty = false;
    };

    struct token_table {
        token_entry at[static_cast<unsigned>(plan<config, none>::get().terminal.size)];
    };

    template <symbol_id... Terminal>
    static constexpr token_table table_for(std::integer_sequence<symbol_id, Terminal...> /*terminals*/) {
        token_table table;
        [[maybe_unused]] const token_entry each[] = {
            {},
            (table.at[bound<config>.kind_of[Terminal]] = {&try_token<Terminal>,
                                                          matcher_of<config, Terminal>::may_be_empty})...};
        return table;
    }

    static const token_table& tokens() {
        static constexpr token_table table = table_for(token_symbols<config>{});
        return table;
    }

    template <symbol_id Terminal>
    using token_value = typename Leaves::template token_value<Terminal>;

    int number_value(std::size_t place) {
        place_of_value_.push_back(place);
        is_taken_.push_back(false);
        return static_cast<int>(is_taken_.size() - 1);
    }

    position mark(position at, const iterator& later) {
        const position end = at + static_cast<position>(std::distance(marks_[at].where, later));
        marks_.add(end, {.where = later});
        return end;
    }

    /// The value is kept, because a second run would repeat the parser's own actions, and double the work at each
    /// level of nesting.
    template <symbol_id Terminal>
    static leaf_match try_token(attributed_host& self, position at) {
        typename Leaves::template attribute<Terminal> value{};
        leaf_match match{.end = self.template run<Terminal>(at, value)};
        if constexpr (!std::is_void_v<token_value<Terminal>>) {
            if (match.end == no_position) return match;
            auto& values = self.values_.template of<Terminal>();
            match.value = self.number_value(values.size());
            values.push(std::move(value));
        }
        return match;
    }

    template <symbol_id Terminal, class Attribute>
    position run(position at, Attribute& attribute) {
        iterator next = iterator_at(Leaves::template runs_skipper<Terminal> ? at : after_skipper(at));
        if (!leaves_.template parse<Terminal>(next, attribute)) return no_position;
        const position end = mark(at, next);
        return end != at && end == after_skipper(at) && leaves_.template is_empty_at<Terminal>(next) ? at : end;
    }

    leaf_match try_literal(token_kind kind, position at) {
        const position begin = after_skipper(at);
        const iterator first = iterator_at(begin);
        const auto [size, is_shadowed] = literals_.match(kind, first);
        if (size == 0) return {};
        return {.end = mark(begin, advanced(first, size)), .is_shadowed = is_shadowed};
    }

    const Leaves& leaves_;
    token_values<Leaves>& values_;
    typename Leaves::reader_type literals_ = leaves_.reader();
    bookmarks<bookmark> marks_;
    std::vector<std::size_t> place_of_value_; // among those of its token
    std::vector<bool> is_taken_;
    buffer<std::size_t> adopted_{most_scanned_kinds, 0}; // by kind
};

} // namespace unleft::detail
