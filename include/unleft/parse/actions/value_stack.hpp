#pragma once

#include <unleft/parse/actions/action_runner.hpp>
#include <unleft/parse/actions/stack_layout.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/engine/sink.hpp>

#include <boost/hana/basic_tuple.hpp>

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Keeps `std::vector<bool>` away.
template <class T>
struct boxed {
    T value;
};

template <class T>
struct stack_for {
    using type = std::vector<boxed<T>>;
};

template <>
struct stack_for<void> {
    using type = slot<void>;
};

/// The sink that runs the actions. There is one stack for each type, so no value needs a tag or an allocation.
template <class Lexer, class State, class Plan>
class value_stack {
    using config = typename Lexer::configuration;
    static constexpr const stack_layout& layout = outcome<layout_task<config, Plan>>.value;

public:
    constexpr value_stack(const Lexer& lexer, action_runner<Lexer, State>& actions)
        : lexer_(lexer), actions_(actions) {}

    constexpr bool shift(token_kind kind, source_range range) {
        depths_.push(0);
        tables<>::shifters.at[kind](*this, range);
        return true;
    }

    constexpr bool reduce(production_id id, int skipped, source_range range) {
        if (skipped != 0) put_skipped_first(depths_, Plan::tables().child_count(id), skipped);
        return tables<>::reducers.at[id](*this, range);
    }

    /// The value of the finished derivation of `Symbol`.
    template <symbol_id Symbol>
    constexpr void take([[maybe_unused]] slot<value_t<Lexer, Symbol>>& out) {
        if constexpr (!std::is_void_v<value_t<Lexer, Symbol>>) out.put(std::move(stack<Symbol>().back().value));
    }

private:
    using shifter = void (*)(value_stack&, source_range);
    using reducer = bool (*)(value_stack&, source_range);

    template <class Function, int Size>
    struct function_table {
        Function at[static_cast<unsigned>(Size)] = {};
    };

    /// Not a null pointer: g++ cannot compare one with a function in a constant under `-fsanitize=undefined`.
    static constexpr void shift_literal(value_stack& /*self*/, source_range /*range*/) {}

    template <symbol_id Symbol>
    static constexpr int add_shifter([[maybe_unused]] shifter* table) {
        if constexpr (grammar_of<Lexer>.is_terminal(Symbol) && !std::is_void_v<value_t<Lexer, Symbol>>)
            table[binding_of<Lexer>.kind_of[Symbol]] = [](value_stack& self, source_range range) {
                self.template push<Symbol>(self.lexer_.template value_at<Symbol>(range));
            };
        return 0;
    }

    template <production_id Id>
    static constexpr bool reduce_one(value_stack& self, source_range range) {
        return self.template gather<Id, 0>(range);
    }

    template <class Stacks = indices<layout.owners.size>, class Productions = indices<layout.productions.size>>
    struct tables;

    template <int... Stack, int... Production>
    struct tables<std::integer_sequence<int, Stack...>, std::integer_sequence<int, Production...>> {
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
                (table.at[layout.productions.data[Production]] = &reduce_one<layout.productions.data[Production]>)...};
            return table;
        }();
    };

    template <symbol_id Symbol>
    constexpr auto& stack() {
        return boost::hana::at_c<static_cast<std::size_t>(layout.stack_of.data[Symbol])>(stacks_);
    }

    template <symbol_id Symbol, class T>
    constexpr void push(T&& value) {
        depths_.back() = stack<Symbol>().size();
        stack<Symbol>().push_back({std::forward<T>(value)});
    }

    template <production_id Id, int Child>
    static constexpr symbol_id child = Plan::get().children.data[Plan::get().first_child.data[Id] + Child];

    /// Collects the values of the children from `Child` on, and then reduces.
    template <production_id Id, int Child, class... Values>
    constexpr bool gather(source_range range, Values&&... values) {
        constexpr int count = Plan::get().child_count(Id);
        if constexpr (Child == count) {
            constexpr symbol_id head = Plan::get().head[Id];
            slot<value_t<Lexer, head>> out;
            if (!actions_.template reduce<Id>(range, out, std::forward<Values>(values)...)) return false;
            drop<Id>(indices<count>{});
            depths_.push(0);
            if constexpr (!std::is_void_v<value_t<Lexer, head>>) push<head>(out.take());
            return true;
        } else if constexpr (std::is_void_v<value_t<Lexer, child<Id, Child>>>) {
            return gather<Id, Child + 1>(range, std::forward<Values>(values)...);
        } else {
            return gather<Id, Child + 1>(
                range, std::forward<Values>(values)...,
                std::move(stack<child<Id, Child>>()[depths_[depths_.size - count + Child]].value));
        }
    }

    template <production_id Id, int... Child>
    constexpr void drop(std::integer_sequence<int, Child...> /*children*/) {
        [[maybe_unused]] const int each[] = {0, drop_one<child<Id, Child>>()...};
    }

    template <symbol_id Symbol>
    constexpr int drop_one() {
        if constexpr (!std::is_void_v<value_t<Lexer, Symbol>>) stack<Symbol>().pop_back();
        return --depths_.size;
    }

    template <int... Stack>
    static auto stacks_type(std::integer_sequence<int, Stack...>)
        -> boost::hana::basic_tuple<typename stack_for<value_t<Lexer, layout.owners.data[Stack]>>::type...>;

    const Lexer& lexer_;
    action_runner<Lexer, State>& actions_;
    decltype(stacks_type(indices<layout.owners.size>{})) stacks_{};
    buffer<std::size_t> depths_; // for each symbol that waits for its parent, where its value is in its stack
};

} // namespace unleft::detail
