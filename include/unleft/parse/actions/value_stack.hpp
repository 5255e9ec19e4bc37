#pragma once

#include <unleft/parse/actions/action_runner.hpp>
#include <unleft/parse/actions/range_stack.hpp>
#include <unleft/parse/actions/stack_layout.hpp>
#include <unleft/parse/actions/stack_machine.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/derivation/sink.hpp>

#include <type_traits>
#include <utility>

namespace unleft::detail {

/// The owner of the stack with this number; past the last, `none`.
constexpr int nth_stack(slice<int> merged, int number) {
    for (int owner = 0; owner != merged.size; ++owner)
        if (merged.data[owner] == owner && number-- == 0) return owner;
    return none;
}

constexpr int count_stacks(slice<int> merged) {
    int count = 0;
    for (int owner = 0; owner != merged.size; ++owner) count += merged.data[owner] == owner ? 1 : 0;
    return count;
}

/// The types of the stacks' owners.
template <class... Types>
struct owner_types : type_list<Types...> {
    template <class T>
    static constexpr int first_with = first_true({__is_same(T, Types)...});

    /// For each owner the first that has its type, or `none` for `void`.
    static constexpr int merged[sizeof...(Types) + 1] = {(std::is_void_v<Types> ? none : first_with<Types>)..., none};
};

template <class Function, int Size>
struct function_table {
    Function at[static_cast<unsigned>(Size)] = {};
};

/// The sink that runs the actions, by a table with a function for each production.
template <class Lexer, class State, class Plan>
class value_stack {
    using config = typename Lexer::configuration;
    static constexpr const stack_layout& layout = outcome<layout_task<config, Plan>>.value;
    static constexpr bool keeps_places = layout.has_skipped_children;
    static constexpr bool keeps_ranges = action_runner<Lexer, State>::wanted_ranges != 0;

public:
    static constexpr program_features features{.skipped_children = keeps_places,
                                               .precedence = Plan::get().has_precedence()};

    constexpr value_stack(const Lexer& lexer, action_runner<Lexer, State>& actions)
        : lexer_(lexer), options_(actions.options), machine_(actions) {
        make_handles();
    }
    constexpr value_stack(value_stack&& other) noexcept
        : lexer_(other.lexer_), options_(other.options_), machine_(std::move(other.machine_)),
          ranges_(std::move(other.ranges_)) {
        make_handles();
    }
    value_stack(const value_stack&) = delete;
    value_stack& operator=(const value_stack&) = delete;
    value_stack& operator=(value_stack&&) = delete;
    ~value_stack() = default;

    constexpr bool shift(token_kind kind, source_range range) {
        if constexpr (keeps_places) machine_.places.push(0);
        if constexpr (keeps_ranges) ranges_.shift(range);
        tables<>::shifters.at[kind](*this, range);
        return true;
    }

    constexpr bool reduce(production_id id, [[maybe_unused]] int skipped, source_range range) {
        if constexpr (keeps_places) put_skipped_first(machine_.places, Plan::tables().child_count(id), skipped);
        if constexpr (keeps_ranges)
            machine_.runner.around.symbols = ranges_.symbols(Plan::tables().child_count(id), skipped);
        if (!tables<>::reducers.at[id](machine_, range)) return false;
        if constexpr (keeps_ranges) ranges_.reduce(Plan::tables().child_count(id), range);
        return true;
    }

    /// The value of the finished derivation.
    template <class T>
    constexpr void take([[maybe_unused]] slot<T>& out) {
        if constexpr (!std::is_void_v<T>) out.put(std::move(machine_.template stack<T>().top()));
    }

private:
    template <int... Owner>
    static auto types_of(std::integer_sequence<int, Owner...>)
        -> owner_types<value_t<Lexer, layout.owners.data[Owner]>...>;
    using types = decltype(types_of(indices<layout.owners.size>{}));

    template <int... Stack>
    static auto machine_for(std::integer_sequence<int, Stack...>)
        -> stack_machine<State, keeps_places,
                         typename types::template at<nth_stack({types::merged, layout.owners.size}, Stack)>...>;
    using machine = decltype(machine_for(indices<count_stacks({types::merged, layout.owners.size})>{}));

    using handles = decltype(detail::handles_for(static_cast<const typename config::options*>(nullptr)));
    using shifter = void (*)(value_stack&, source_range);
    using reducer = bool (*)(machine&, source_range);

    constexpr void make_handles() {
        if constexpr (!std::is_same_v<handles, no_handles>) {
            options_.unpack(handles_);
            machine_.actions = handles_.by_option;
        }
    }

    static constexpr void shift_literal(value_stack& /*self*/, source_range /*range*/) {}

    template <symbol_id Symbol>
    static constexpr void shift_value(value_stack& self, source_range range) {
        self.machine_.template push<value_t<Lexer, Symbol>>(self.lexer_.template value_at<Symbol>(range));
    }

    /// A token of the user's own lexer is its own value, so there one function serves all terminals.
    static constexpr symbol_id shifted_as(int owner) {
        if constexpr (requires { Lexer::counts_tokens; })
            for (int earlier = 0; earlier != owner && grammar_of<Lexer>.is_terminal(layout.owners.data[owner]);
                 ++earlier)
                if (types::merged[earlier] == types::merged[owner] &&
                    grammar_of<Lexer>.is_terminal(layout.owners.data[earlier]))
                    return layout.owners.data[earlier];
        return layout.owners.data[owner];
    }

    template <symbol_id Symbol>
    static constexpr shifter shifter_for() {
        if constexpr (grammar_of<Lexer>.is_terminal(Symbol) && !std::is_void_v<value_t<Lexer, Symbol>>)
            return &shift_value<Symbol>;
        else
            return &shift_literal;
    }

    // Functions, because clang 14 does not free a temporary buffer in a template argument.
    static constexpr int count_children(production_id id) {
        return layout.valued_children(Plan::get(), id, types::merged).size;
    }
    static constexpr valued_child child(production_id id, int index) {
        return layout.valued_children(Plan::get(), id, types::merged)[index];
    }

    template <production_id Id, int... Index>
    static constexpr reducer reducer_for(std::integer_sequence<int, Index...> /*children with values*/) {
        constexpr int option = binding_of<Lexer>.action_of.data[Id];
        if constexpr (!keeps_places && option == none && layout.changes_nothing(Plan::get(), Id, types::merged)) {
            return &machine::leave_as_it_is;
        } else {
            [[maybe_unused]] constexpr valued_child children[] = {child(Id, Index)..., {}};
            using own = decltype(find_semantic_rule<Lexer, State, Id>());
            return &machine::template reduction < own, stateless_action<typename own::action> ? none : option,
                   value_t<Lexer, Plan::get().head[Id]>, keeps_places ? Plan::get().child_count(Id) : 0,
                   child_at < typename types::template at<children[Index].stack>, children[Index].from_top,
                   keeps_places ? children[Index].symbols_from_end : 0 > ... > ::run;
        }
    }

    template <class Owners = indices<layout.owners.size>, class Productions = indices<layout.productions.size>>
    struct tables;

    template <int... Owner, int... Production>
    struct tables<std::integer_sequence<int, Owner...>, std::integer_sequence<int, Production...>> {
        static constexpr auto shifters = [] {
            const shifter by_owner[] = {shifter_for<shifted_as(Owner)>()..., nullptr};
            function_table<shifter, Plan::get().terminal.size> table;
            for (shifter& function : table.at) function = &shift_literal;
            for (int owner = 0; owner != layout.owners.size; ++owner)
                if (const symbol_id symbol = layout.owners.data[owner]; grammar_of<Lexer>.is_terminal(symbol))
                    table.at[binding_of<Lexer>.kind_of[symbol]] = by_owner[owner];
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

    const Lexer& lexer_;
    const typename config::held_options& options_;
    machine machine_;
    range_stack_if<keeps_ranges> ranges_;
    handles handles_{};
};

} // namespace unleft::detail
