#pragma once

#include <unleft/ext/leaves/leaf_parse.hpp>
#include <unleft/ext/leaves/literals.hpp>
#include <unleft/parse/actions/token_tables.hpp>
#include <unleft/parse/actions/value_stack.hpp>

#include <boost/spirit/home/x3/core/parser.hpp>
#include <boost/spirit/home/x3/core/skip_over.hpp>
#include <boost/spirit/home/x3/support/no_case.hpp>
#include <boost/spirit/home/x3/support/traits/attribute_of.hpp>
#include <boost/spirit/home/x3/support/traits/has_attribute.hpp>
#include <boost/spirit/home/x3/support/traits/pseudo_attribute.hpp>

#include <cstddef>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

// Runs the X3 parsers and the literals of one call, and keeps their values for the actions.
namespace unleft::detail {

namespace spirit = boost::spirit::x3;

/// A matcher for `token_option`.
template <class Parser, bool MayBeEmpty>
struct x3_token {
    using parser_type = Parser;
    static constexpr bool may_be_empty = MayBeEmpty;
    Parser parser;
};

template <class Parser, class Iterator, class Context>
constexpr auto find_x3_value() {
    if constexpr (spirit::traits::has_attribute<Parser, Context>::value)
        return std::type_identity<typename spirit::traits::pseudo_attribute<
            Context, typename spirit::traits::attribute_of<Parser, Context>::type, Iterator>::type>{};
    else
        return std::type_identity<void>{};
}

/// Whether `expect` has failed, in the mode of newer versions of X3 in which that throws nothing.
template <class Context>
bool has_failed_expectation([[maybe_unused]] const Context& context) {
#if defined(BOOST_SPIRIT_X3_THROW_EXPECTATION_FAILURE) && !BOOST_SPIRIT_X3_THROW_EXPECTATION_FAILURE
    return spirit::has_expectation_failure(context);
#else
    return false;
#endif
}

/// It is also the `Lexer` of the typed parser.
template <class Config, class Iterator, class Context, class RuleContext>
class x3_host final : public leaf_host {
public:
    using configuration = Config;

    template <class Token>
    using value_for = typename decltype(find_x3_value<typename Token::parser_type, Iterator, Context>())::type;

    x3_host(const typename Config::options::tuple& options, const Iterator& first, const Iterator& last,
            const Context& context, RuleContext& rule_context)
        : options_(options), last_(last), context_(context), rule_context_(rule_context) {
        marks_.add(0, {.where = first});
    }

    Iterator iterator_at(position at) { return marks_[at].where; }

    position after_skipper(position at) {
        if (marks_[at].skipped == no_position) {
            Iterator next = marks_[at].where;
            spirit::skip_over(next, last_, context_);
            const position skipped = mark(at, next);
            marks_[at].skipped = skipped;
        }
        return marks_[at].skipped;
    }

    /// The value that `value_at` gives next.
    void choose(const leaf_match& match) { chosen_ = match; }

    /// An empty leaf can stand at one position many times, and then needs a new value each time.
    template <symbol_id Terminal>
    auto value_at(source_range range) const {
        auto& self = const_cast<x3_host&>(*this); // NOLINT(*-const-cast): `value_stack` holds a lexer as const
        value_store<Terminal>& store = self.stores_;
        const auto index = static_cast<std::size_t>(chosen_.value);
        store.is_taken.resize(store.values.size());
        if (!store.is_taken[index]) {
            store.is_taken[index] = true;
            return std::move(store.values[index].value);
        }
        token_value<Terminal> again{};
        self.template run<Terminal>(range.begin, again);
        return again;
    }

    leaf_match try_leaf(token_kind kind, position at) override {
        if (has_failed_expectation(context_)) return {};
        const auto try_it = tokens().at[kind].try_it;
        return try_it != nullptr ? try_it(*this, at) : try_literal(kind, at);
    }

    /// Only a grammar that names the end of the input skips to it.
    bool is_at_end(position at) override {
        constexpr bool skips = Config::source::value.end != none;
        return iterator_at(skips ? after_skipper(at) : at) == last_;
    }

    bool may_be_empty(token_kind kind) const override { return tokens().at[kind].may_be_empty; }

private:
    struct bookmark {
        Iterator where;
        position skipped = no_position;
    };

    struct token_entry {
        leaf_match (*try_it)(x3_host&, position) = nullptr;
        bool may_be_empty = false;
    };

    struct token_table {
        token_entry at[static_cast<unsigned>(plan<Config, none>::get().terminal.size)];
    };

    template <symbol_id... Terminal>
    static constexpr token_table table_for(std::integer_sequence<symbol_id, Terminal...> /*terminals*/) {
        token_table table;
        [[maybe_unused]] const token_entry each[] = {
            {},
            (table.at[bound<Config>.kind_of[Terminal]] = {&try_token<Terminal>,
                                                          matcher_of<Config, Terminal>::may_be_empty})...};
        return table;
    }

    static const token_table& tokens() {
        static constexpr token_table table = table_for(token_symbols<Config>{});
        return table;
    }

    template <symbol_id Terminal>
    using token_value = value_for<matcher_of<Config, Terminal>>;

    template <symbol_id Terminal>
    struct value_store {
        typename stack_for<token_value<Terminal>>::type values;
        std::vector<bool> is_taken;
    };

    template <class Terminals>
    struct value_stores;

    template <symbol_id... Terminal>
    struct value_stores<std::integer_sequence<symbol_id, Terminal...>> : value_store<Terminal>... {};

    template <symbol_id Terminal>
    auto& values() {
        return static_cast<value_store<Terminal>&>(stores_).values;
    }

    position mark(position at, const Iterator& later) {
        const position end = at + static_cast<position>(std::distance(marks_[at].where, later));
        marks_.add(end, {.where = later});
        return end;
    }

    /// The value is kept, because a second run would repeat the parser's own actions, and double the work at each
    /// level of nesting.
    template <symbol_id Terminal>
    static leaf_match try_token(x3_host& self, position at) {
        leaf_match match;
        if constexpr (std::is_void_v<token_value<Terminal>>) {
            match.end = self.template run<Terminal>(at, spirit::unused);
        } else {
            token_value<Terminal> value{};
            match.end = self.template run<Terminal>(at, value);
            match.value = static_cast<int>(self.template values<Terminal>().size());
            if (match.end != no_position) self.template values<Terminal>().push_back({std::move(value)});
        }
        return match;
    }

    template <symbol_id Terminal, class Attribute>
    position run(position at, Attribute& attribute) {
        const auto& parser = Config::template get<bound<Config>.option_of.data[Terminal]>(options_).matcher.parser;
        Iterator next = iterator_at(at);
        if (!parser.parse(next, last_, context_, rule_context_, attribute)) return no_position;
        const position end = mark(at, next);
        if (end == at || end != after_skipper(at)) return end;
        // It took just what the skipper takes. That is nothing, unless it needs that text, as with `no_skip`.
        Attribute spare{};
        return parser.parse(next, last_, context_, rule_context_, spare) && next == iterator_at(end) ? at : end;
    }

    leaf_match try_literal(token_kind kind, position at) {
        const position begin = after_skipper(at);
        const Iterator first = iterator_at(begin);
        const std::size_t size = literals_.size_at(kind, first);
        if (size == 0) return {};
        return {.end = mark(begin, std::next(first, static_cast<std::ptrdiff_t>(size))),
                .is_shadowed = literals_.has_longer(kind, first)};
    }

    static constexpr bool ignores_case =
        std::is_same_v<std::remove_cvref_t<decltype(spirit::get<spirit::no_case_tag>(std::declval<const Context&>()))>,
                       spirit::no_case_tag>;

    const typename Config::options::tuple& options_;
    Iterator last_;
    const Context& context_;
    RuleContext& rule_context_;
    literal_reader<Iterator> literals_{static_tables<literals_task<Config>>::value, last_, ignores_case};
    bookmarks<bookmark> marks_;
    value_stores<token_symbols<Config>> stores_;
    leaf_match chosen_;
};

} // namespace unleft::detail
