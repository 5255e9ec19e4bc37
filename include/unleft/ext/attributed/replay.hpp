#pragma once

#include <unleft/ext/attributed/context.hpp>
#include <unleft/ext/attributed/host.hpp>
#include <unleft/parse/actions/action_runner.hpp>
#include <unleft/parse/actions/range_stack.hpp>
#include <unleft/parse/actions/stack_layout.hpp>

#include <algorithm>
#include <string_view>
#include <type_traits>
#include <utility>

// Runs the actions of an adapter on the chosen sentence.
namespace unleft::detail {

/// Children come in their written order here, which `value_stack` cannot assume. So the values of a production are the
/// top ones of their stacks, and one that only passes a value on needs no work. A host also calls its parser for each
/// short expression, where the allocations and indirect calls of `value_stack` cost 12% more.
template <class Leaves>
class attributed_reducer {
    using config = typename Leaves::configuration;
    using own_plan = plan<config, none>;
    static constexpr const program& p = own_plan::get();
    static constexpr const stack_layout& layout = outcome<layout_task<config, own_plan>>.value;

    template <symbol_id Symbol>
    using value = value_t<Leaves, Symbol>;

    template <int... Index>
    static auto list_productions(std::integer_sequence<int, Index...>)
        -> std::integer_sequence<int, layout.productions[Index]...>;
    using productions = decltype(list_productions(indices<layout.productions.size>{}));

    template <production_id Id, int Child>
    using child_value = value<p.children[p.first_child[Id] + Child]>;

    /// Among the children from `First` on.
    template <production_id Id, class T, int First = 0>
    static constexpr int count_of = []<int... Child>(std::integer_sequence<int, Child...>) {
        int count = 0;
        for (const bool is_one : {false, (Child >= First && std::is_same_v<child_value<Id, Child>, T>)...})
            count += is_one ? 1 : 0;
        return count;
    }(indices<p.child_count(Id)>{});

    /// A call at run time would put all of `p` into an unoptimised program.
    template <production_id Id>
    static consteval bool is_idle() {
        using head = value<p.head[Id]>;
        constexpr int values = p.child_count(Id) - count_of<Id, void>;
        if (binding_of<Leaves>.action_of[Id] != none) return false;
        if (std::is_void_v<head>) return values == 0;
        return values == 1 && count_of<Id, head> == 1 && !grammar_of<Leaves>.is_bracket(p.head[Id]);
    }

public:
    static constexpr bool needs_ranges = config::has_context;

    static constexpr leaf_set wanted_leaves = []<symbol_id... Terminal>(std::integer_sequence<symbol_id, Terminal...>) {
        leaf_set wanted = needs_ranges ? all_leaves : 0;
        for (const leaf_set one :
             {wanted, (std::is_void_v<value<Terminal>> ? 0 : first_bytes::only(bound<config>.kind_of[Terminal]))...})
            wanted |= one;
        return wanted;
    }(token_symbols<config>{});

    /// A production with one child begins where that does.
    static bool is_wanted(int production) {
        return (needs_ranges && own_plan::tables().child_count(production) != 1) ||
               with_constant(productions{}, production, [](auto id) { return !is_idle<decltype(id)::value>(); });
    }

    explicit attributed_reducer(const Leaves& leaves) : state_(leaves.call), actions_(leaves.options, state_, leaves) {}

    /// After an action has failed.
    std::string_view failure() const {
        return actions_.failure ? error_access::facts_of(*actions_.failure).text_view() : "";
    }

    typename Leaves::iterator place_of_failure() {
        const bool has_own_place = actions_.failure && error_access::facts_of(*actions_.failure).has_own_place;
        return state_.iterator_at(has_own_place ? actions_.failure->offset() : actions_.failure_at);
    }

    void take([[maybe_unused]] slot<start_value<config>>& out) {
        if constexpr (!std::is_void_v<start_value<config>>) out.put(std::move(stack<start_value<config>>().back()));
    }

protected:
    /// `source.value<Terminal>()` gives the token's value.
    template <class Source>
    UNLEFT_DETAIL_INLINE void push_token(token_kind kind, Source& source) {
        if constexpr (needs_ranges) ranges_.shift(source.range_of_token());
        push_among(kind, source, token_symbols<config>{});
    }

    UNLEFT_DETAIL_INLINE bool run_action(production_id id, source_range range) {
        if constexpr (needs_ranges) {
            const int count = own_plan::tables().child_count(id);
            locator so_far(range.end, [](locator& /*self*/, position at) { return source_position{1, at + 1}; });
            actions_.around = {.symbols = ranges_.symbols(count, 0), .input = &so_far};
            const bool succeeded = with_constant(productions{}, id, action_caller{*this, range});
            actions_.around = {};
            ranges_.reduce(count, range);
            return succeeded;
        } else {
            return with_constant(productions{}, id, action_caller{*this, range});
        }
    }

private:
    struct action_caller {
        attributed_reducer& self;
        source_range range;

        template <class Id>
        UNLEFT_DETAIL_INLINE bool operator()(Id /*production*/) const {
            if constexpr (is_idle<Id::value>())
                return true;
            else
                return self.gather<Id::value, 0>(range);
        }
    };

    template <class Source, symbol_id... Terminal>
    UNLEFT_DETAIL_INLINE void push_among([[maybe_unused]] token_kind kind, [[maybe_unused]] Source& source,
                                         std::integer_sequence<symbol_id, Terminal...> /*tokens*/) {
        [[maybe_unused]] const bool each[] = {false, (push_if<Terminal>(kind, source), true)...};
    }

    template <symbol_id Terminal, class Source>
    UNLEFT_DETAIL_INLINE void push_if([[maybe_unused]] token_kind kind, [[maybe_unused]] Source& source) {
        constexpr token_kind own = bound<config>.kind_of[Terminal];
        if constexpr (!std::is_void_v<value<Terminal>>)
            if (kind == own) stack<value<Terminal>>().push(source.template value<Terminal>());
    }

    /// Collects the values of the children from `Child` on, and then reduces.
    template <production_id Id, int Child, class... Values>
    UNLEFT_DETAIL_INLINE bool gather(source_range range, Values&&... values) {
        if constexpr (Child == p.child_count(Id)) {
            using head = value<p.head[Id]>;
            slot<head> out;
            if (!actions_.template reduce<Id>(range, out, std::forward<Values>(values)...)) return false;
            (stack<Values>().drop(1), ...);
            if constexpr (!std::is_void_v<head>) stack<head>().push(out.take());
            return true;
        } else if constexpr (std::is_void_v<child_value<Id, Child>>) {
            return gather<Id, Child + 1>(range, std::forward<Values>(values)...);
        } else {
            using type = child_value<Id, Child>;
            return gather<Id, Child + 1>(range, std::forward<Values>(values)...,
                                         std::move(stack<type>().end()[-count_of<Id, type, Child>]));
        }
    }

    /// Of the symbols that have one type, only the first has its stack.
    template <class T, int... Index>
    static constexpr int first_with(std::integer_sequence<int, Index...> /*owners*/) {
        return first_true({std::is_same_v<value<layout.owners[Index]>, T>...});
    }

    using owners = indices<layout.owners.size>;

    template <int Index, class T = value<layout.owners[Index]>,
              bool = !std::is_void_v<T> && first_with<T>(owners{}) == Index>
    struct held {};

    template <int Index, class T>
    struct held<Index, T, true> {
        local_stack<T, 128> stack;
    };

    template <class Owners>
    struct stacks;

    template <int... Index>
    struct stacks<std::integer_sequence<int, Index...>> : held<Index>... {};

    template <class T>
    UNLEFT_DETAIL_INLINE auto& stack() {
        return static_cast<held<first_with<T>(owners{})>&>(stacks_).stack;
    }

    host_state<typename Leaves::call_type> state_;
    action_runner<Leaves, host_state<typename Leaves::call_type>> actions_;
    stacks<owners> stacks_;
    range_stack_if<needs_ranges> ranges_;
};

/// For `leaf_scan::replay`.
template <class Leaves>
class scan_replay : public attributed_reducer<Leaves> {
public:
    scan_replay(const Leaves& leaves, token_values<Leaves>& values)
        : attributed_reducer<Leaves>(leaves), values_(values) {}

    auto mark([[maybe_unused]] const scanned_leaf& next) const {
        if constexpr (attributed_reducer<Leaves>::needs_ranges)
            return at_ + next.note();
        else
            return no_mark{};
    }

    static void pass(const scanned_leaf& /*match*/) {}

    UNLEFT_DETAIL_INLINE bool shift(token_kind kind, [[maybe_unused]] const scanned_leaf& match) {
        if constexpr (attributed_reducer<Leaves>::needs_ranges) {
            begin_ = mark(match);
            at_ = match.end();
        }
        this->push_token(kind, *this);
        return true;
    }

    UNLEFT_DETAIL_INLINE bool reduce(production_id id, no_mark /*begin*/) { return this->run_action(id, {}); }
    UNLEFT_DETAIL_INLINE bool reduce(production_id id, position begin) {
        return this->run_action(id, {std::min(begin, at_), at_});
    }

    source_range range_of_token() const { return {.begin = std::min(begin_, at_), .end = at_}; }

    template <symbol_id Terminal>
    auto&& value() {
        return values_.template next<Terminal>();
    }

private:
    token_values<Leaves>& values_;
    position begin_ = 0; // of the latest token
    position at_ = 0;
};

/// For `recorded_derivation::replay`.
template <class Leaves>
class tree_replay : public attributed_reducer<Leaves> {
public:
    tree_replay(const Leaves& leaves, attributed_host<Leaves>& host, leaf_input& input)
        : attributed_reducer<Leaves>(leaves), host_(host), input_(input) {}

    static void open(const derivation_node& /*node*/) {}

    bool token(const derivation_node& node) {
        leaf_ = &node;
        this->push_token(node.kind, *this);
        return true;
    }

    bool close(const derivation_node& node) { return this->run_action(node.production, range_of(node)); }

    source_range range_of_token() { return range_of(*leaf_); }

    template <symbol_id Terminal>
    auto value() {
        return host_.template value_of<Terminal>(input_.match_of(leaf_->kind, leaf_->range.begin), leaf_->range.begin);
    }

private:
    source_range range_of(const derivation_node& node) {
        return {.begin = std::min(host_.after_skipper(node.range.begin), node.range.end), .end = node.range.end};
    }

    attributed_host<Leaves>& host_;
    leaf_input& input_;
    const derivation_node* leaf_ = nullptr;
};

} // namespace unleft::detail
