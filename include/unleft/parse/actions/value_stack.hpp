#pragma once

#include <unleft/parse/actions/action_runner.hpp>
#include <unleft/parse/actions/stack_layout.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/engine/sink.hpp>

#include <boost/hana/basic_tuple.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Keeps `std::vector<bool>` away.
template <class T>
struct boxed {
    T value;
};

/// The values of one type.
template <class T>
class typed_stack {
public:
    constexpr std::size_t size() const { return values_.size(); }
    constexpr T&& at(std::size_t index) { return std::move(values_[index].value); }
    constexpr T& top() { return values_.back().value; }
    constexpr void push(T&& value) { values_.push_back({std::move(value)}); }
    constexpr void drop() { values_.pop_back(); }

private:
    std::vector<boxed<T>> values_;
};

/// A buffer takes far less time to compile than a vector.
template <class T>
    requires std::is_scalar_v<T> || std::is_same_v<T, std::string_view>
class typed_stack<T> {
public:
    constexpr std::size_t size() const { return static_cast<std::size_t>(values_.size); }
    constexpr T&& at(std::size_t index) { return static_cast<T&&>(values_.data[index]); }
    constexpr T& top() { return values_.data[values_.size - 1]; }
    constexpr void push(T&& value) { values_.push(value); }
    constexpr void drop() { --values_.size; }

private:
    buffer<T> values_;
};

template <>
class typed_stack<void> {};

/// The sink that runs the actions. There is one stack for each type, so no value needs a tag or an allocation.
///
/// Only one of its functions is instantiated for each production, because their names are long: see kind_lookup.hpp.
template <class Lexer, class State, class Plan>
class value_stack {
    using config = typename Lexer::configuration;
    static constexpr const stack_layout& layout = outcome<layout_task<config, Plan>>.value;

    /// Skipped children come out of order, and only then must each symbol's place in its stack be kept.
    static constexpr bool keeps_places = layout.has_skipped_children;

public:
    static constexpr program_features features{.skipped_children = keeps_places,
                                               .precedence = Plan::get().loop_contexts.size > 1 ||
                                                             Plan::get().bans.bits.size > 2 * Plan::get().bans.width};

    constexpr value_stack(const Lexer& lexer, action_runner<Lexer, State>& actions)
        : lexer_(lexer), actions_(actions) {}

    constexpr bool shift(token_kind kind, source_range range) {
        if constexpr (keeps_places) places_.push(0);
        tables<>::shifters.at[kind](*this, range);
        return true;
    }

    constexpr bool reduce(production_id id, [[maybe_unused]] int skipped, source_range range) {
        if constexpr (keeps_places) put_skipped_first(places_, Plan::tables().child_count(id), skipped);
        return tables<>::reducers.at[id](*this, range);
    }

    /// The value of the finished derivation of `Symbol`.
    template <symbol_id Symbol>
    constexpr void take([[maybe_unused]] slot<value_t<Lexer, Symbol>>& out) {
        if constexpr (!std::is_void_v<value_t<Lexer, Symbol>>)
            out.put(std::move(boost::hana::at_c<stack_of<Symbol>>(stacks_).top()));
    }

private:
    using shifter = void (*)(value_stack&, source_range);
    using reducer = bool (*)(value_stack&, source_range);

    template <class Function, int Size>
    struct function_table {
        Function at[static_cast<unsigned>(Size)] = {};
    };

    template <class Stacks = indices<layout.owners.size>, class Productions = indices<layout.productions.size>>
    struct tables;

    template <symbol_id Symbol>
    static constexpr auto stack_of = static_cast<std::size_t>(layout.stack_of.data[Symbol]);

    // Not null pointers: g++ cannot compare one with a function in a constant under `-fsanitize=undefined`.
    static constexpr void shift_literal(value_stack& /*self*/, source_range /*range*/) {}
    static constexpr bool leave_as_it_is(value_stack& /*self*/, source_range /*range*/) { return true; }

    template <symbol_id Symbol>
    static constexpr void shift_value(value_stack& self, source_range range) {
        auto& stack = boost::hana::at_c<stack_of<Symbol>>(self.stacks_);
        if constexpr (keeps_places) self.places_.back() = stack.size();
        stack.push(self.lexer_.template value_at<Symbol>(range));
    }

    template <symbol_id Symbol>
    static constexpr int add_shifter([[maybe_unused]] shifter* table) {
        if constexpr (grammar_of<Lexer>.is_terminal(Symbol) && !std::is_void_v<value_t<Lexer, Symbol>>)
            table[binding_of<Lexer>.kind_of[Symbol]] = &shift_value<Symbol>;
        return 0;
    }

    template <production_id Id, int... Index>
    static constexpr bool reduce_one(value_stack& self, source_range range) {
        [[maybe_unused]] constexpr valued_child children[] = {tables<>::children_of(Id)[Index]..., {}};
        constexpr symbol_id head = Plan::get().head[Id];
        slot<value_t<Lexer, head>> out;
        if (!self.actions_.template reduce<Id>(
                range, out,
                boost::hana::at_c<children[Index].stack>(self.stacks_)
                    .at(keeps_places ? self.places_[self.places_.size - children[Index].symbols_from_end]
                                     : boost::hana::at_c<children[Index].stack>(self.stacks_).size() -
                                           children[Index].from_top)...))
            return false;
        // A simple value takes the place of the first child's, if that is in the same stack.
        constexpr bool overwrites = sizeof...(Index) != 0 && children[0].stack == stack_of<head> &&
                                    std::is_trivially_copy_assignable_v<value_t<Lexer, head>> && !keeps_places;
        [[maybe_unused]] const int each[] = {
            0, (overwrites && Index == 0 ? 0 : (boost::hana::at_c<children[Index].stack>(self.stacks_).drop(), 0))...};
        [[maybe_unused]] std::size_t place = 0;
        if constexpr (overwrites)
            boost::hana::at_c<stack_of<head>>(self.stacks_).top() = out.take();
        else if constexpr (!std::is_void_v<value_t<Lexer, head>>) {
            place = boost::hana::at_c<stack_of<head>>(self.stacks_).size();
            boost::hana::at_c<stack_of<head>>(self.stacks_).push(out.take());
        }
        if constexpr (keeps_places) {
            constexpr int count = Plan::get().child_count(Id);
            self.places_.size -= count;
            self.places_.push(place);
        }
        return true;
    }

    template <int... Stack, int... Production>
    struct tables<std::integer_sequence<int, Stack...>, std::integer_sequence<int, Production...>> {
        static constexpr bool holds_values[] = {!std::is_void_v<value_t<Lexer, layout.owners.data[Stack]>>..., false};

        static constexpr buffer<valued_child> children_of(production_id id) {
            return layout.valued_children(Plan::get(), id, holds_values);
        }

        /// clang 14 does not free a temporary buffer in a template argument.
        static constexpr int count_children(production_id id) { return children_of(id).size; }

        template <production_id Id, int... Index>
        static constexpr reducer reducer_for(std::integer_sequence<int, Index...> /*children with values*/) {
            if constexpr (!keeps_places && binding_of<Lexer>.action_of.data[Id] == none &&
                          layout.changes_nothing(Plan::get(), Id, holds_values))
                return &leave_as_it_is;
            else
                return &reduce_one<Id, Index...>;
        }

        static constexpr auto shifters = [] {
            function_table<shifter, Plan::get().terminal.size> table;
            for (shifter& function : table.at) function = &shift_literal;
            [[maybe_unused]] const int each[] = {0, add_shifter<layout.owners.data[Stack]>(table.at)...};
            return table;
        }();

        static constexpr auto reducers = [] {
            function_table<reducer, layout.is_reduced.size> table;
            [[maybe_unused]] const reducer each[] = {
                nullptr,
                (table.at[layout.productions.data[Production]] = reducer_for<layout.productions.data[Production]>(
                     indices<count_children(layout.productions.data[Production])>{}))...};
            return table;
        }();
    };

    template <int... Stack>
    static auto stacks_type(std::integer_sequence<int, Stack...>)
        -> boost::hana::basic_tuple<typed_stack<value_t<Lexer, layout.owners.data[Stack]>>...>;

    const Lexer& lexer_;
    action_runner<Lexer, State>& actions_;
    decltype(stacks_type(indices<layout.owners.size>{})) stacks_{};
    buffer<std::size_t> places_; // for each symbol that waits for its parent, where its value is in its stack
};

} // namespace unleft::detail
