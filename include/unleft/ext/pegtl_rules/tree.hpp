#pragma once

#include <unleft/ext/pegtl_rules/input.hpp>

#include <cstddef>
#include <iterator>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace TAO_PEGTL_NAMESPACE::parse_tree::internal {
template <class Node>
struct state;
} // namespace TAO_PEGTL_NAMESPACE::parse_tree::internal

// Gives `parse_tree` the nodes of left-recursive rules.
namespace unleft::detail {

template <class... States>
struct node_of_parse_tree {
    using type = void;
};

template <class Node>
struct node_of_parse_tree<peg::parse_tree::internal::state<Node>> {
    using type = Node;
};

/// `parse_tree` puts its state last.
template <class First, class Second, class... Rest>
struct node_of_parse_tree<First, Second, Rest...> : node_of_parse_tree<Second, Rest...> {};

/// The Control of `parse_tree` has such a base for a rule that gets no node.
template <template <class, bool, bool> class Handler, class Rule, bool IsLeaf>
void is_handler_without_node(const Handler<Rule, false, IsLeaf>*);

template <class Control>
concept makes_no_node = requires(const Control* control) { detail::is_handler_without_node(control); };

/// PEGTL starts a node before its children, and may transform it as soon as it ends. But a left operand is complete
/// before anyone knows its parent, and must survive a parent that fails. So while a rewritten rule runs, each of its
/// nodes only collects its other children. The nodes are made at the end, from the inside out.
template <class Node, class Input, class... States>
class peg_left_edge {
    using nodes = decltype(Node::children);
    using hook = void (*)(const Input&, States&...);

    static auto& stack_in(States&... states) { return (static_cast<void>(0), ..., states).stack; }

public:
    /// Collects the nodes that are made while it lives.
    class collector {
    public:
        explicit collector(States&... states) : stack_(stack_in(states...)), depth_(stack_.size()) {
            stack_.push_back(std::make_unique<Node>());
        }
        ~collector() { stack_.resize(depth_); }
        collector(const collector&) = delete;
        collector(collector&&) = delete;
        collector& operator=(const collector&) = delete;
        collector& operator=(collector&&) = delete;

        nodes take() { return std::move(stack_[depth_]->children); }

    private:
        std::vector<std::unique_ptr<Node>>& stack_;
        std::size_t depth_;
    };

    /// Those that the rule at hand has collected.
    static nodes& children(States&... states) { return stack_in(states...).back()->children; }

    std::size_t size() const { return levels_.size(); }
    void cut_to(std::size_t size) {
        while (levels_.size() != size) levels_.pop_back();
        children_before = 0;
    }

    /// Where the left operand belongs among the children of the next rule that is added.
    std::ptrdiff_t children_before = 0;

    template <class Control>
    void add(nodes own, const Input& in) {
        level& added = levels_.emplace_back(level{std::move(own), std::exchange(children_before, 0), peg_mark_of(in)});
        if constexpr (Control::enable && !makes_no_node<Control>) {
            added.start = [](const Input& at, States&... states) { Control::start(at, states...); };
            added.success = [](const Input& at, States&... states) { Control::success(at, states...); };
        }
    }

    void make_nodes(const peg_mark<Input>& begin, Input& in, States&... states) {
        nodes made;
        for (level& next : levels_) {
            const auto middle = std::make_move_iterator(next.own.begin() + next.children_before);
            made.insert(made.begin(), std::make_move_iterator(next.own.begin()), middle);
            made.insert(made.end(), middle, std::make_move_iterator(next.own.end()));
            if (next.start == nullptr) continue;
            if (&next == &levels_.back()) return make_node(next, std::move(made), begin, in, states...);
            collector parent(states...);
            make_node(next, std::move(made), begin, in, states...);
            made = parent.take();
        }
        for (auto& node : made) children(states...).push_back(std::move(node));
    }

private:
    struct level {
        nodes own;
        std::ptrdiff_t children_before;
        peg_mark<Input> end;
        hook start = nullptr;
        hook success = nullptr;
    };

    static void make_node(const level& rule, nodes inside, const peg_mark<Input>& begin, Input& in, States&... states) {
        const peg_detour<Input> at_end(in, rule.end);
        {
            const peg_detour<Input> at_begin(in, begin);
            rule.start(in, states...);
        }
        for (auto& node : inside) children(states...).push_back(std::move(node));
        rule.success(in, states...);
    }

    std::vector<level> levels_;
};

} // namespace unleft::detail
