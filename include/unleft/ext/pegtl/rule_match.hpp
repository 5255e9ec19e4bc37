#pragma once

#include <unleft/ext/leaves/leaf_parse.hpp>
#include <unleft/ext/pegtl/errors.hpp>
#include <unleft/ext/pegtl/structure.hpp>
#include <unleft/ext/pegtl/terminals.hpp>
#include <unleft/ext/pegtl/versions.hpp>
#include <unleft/parse/actions/checks.hpp>

#include <cstddef>
#include <string>
#include <tuple>
#include <type_traits>

// One match of `rule_for`: a search with actions off, then a replay of the chosen tree as PEGTL would have run it.
namespace unleft::detail {

inline thread_local int peg_probes_under_way = 0;

/// Matches `Leaf` and then fails. So a Control sees an attempt that is given up, and `parse_tree` drops its nodes.
template <class Leaf>
struct peg_probe {
    using rule_t = peg_probe;
    using subs_t = peg::type_list<Leaf>;

    /// How the leaf did. It cannot travel as a state, because the leaf must get the user's states alone.
    static inline thread_local bool has_matched = false;

    template <peg::apply_mode, peg::rewind_mode, template <class...> class Action, template <class...> class Control,
              class Input, class... States>
    static bool match(Input& in, States&&... states) {
        const counted_scope scope(peg_probes_under_way);
        has_matched = Control<Leaf>::template match<without_actions, caller_rewinds, Action, Control>(in, states...);
        return false;
    }
};

} // namespace unleft::detail

template <class Leaf>
inline constexpr bool TAO_PEGTL_NAMESPACE::internal::enable_control<unleft::detail::peg_probe<Leaf>> = false;

namespace unleft::detail {

/// What `tao::pegtl::match` does around a rule, in pieces.
template <class Head, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
struct peg_hooks {
    using iterator = peg_mark<Input>;
    using control = Control<Head>;

    static constexpr bool acts = Apply == with_actions;
    static constexpr bool has_apply = acts && requires(const iterator& begin, const Input& in, States&... states) {
        control::template apply<Action>(begin, in, states...);
    };
    static constexpr bool has_apply0 =
        acts && requires(const Input& in, States&... states) { control::template apply0<Action>(in, states...); };
    static constexpr bool has_match = requires(Input& in, States&... states) {
        Action<Head>::template match<Head, Apply, caller_rewinds, Action, Control>(in, states...);
    };

    /// As in PEGTL, a mistyped `apply` is no silent miss.
    static constexpr bool is_well_formed() {
        constexpr bool is_nothing = std::is_base_of_v<peg::nothing<Head>, Action<Head>>;
        if (has_apply || has_apply0) return has_apply != has_apply0 && !is_nothing;
        if (std::is_base_of_v<peg::require_apply, Action<Head>> || std::is_base_of_v<peg::require_apply0, Action<Head>>)
            return !acts;
        return !acts || is_nothing || std::is_base_of_v<peg::maybe_nothing, Action<Head>> ||
               !std::is_base_of_v<peg::maybe_nothing, Action<void>>;
    }
    using error = std::conditional_t<has_match, action_with_match<Head>,
                                     std::conditional_t<is_well_formed(), no_error, action_without_apply<Head>>>;

    static void start([[maybe_unused]] const Input& in, [[maybe_unused]] States&... states) {
        if constexpr (control::enable) control::start(in, states...);
    }

    static bool apply([[maybe_unused]] const iterator& begin, [[maybe_unused]] const Input& in,
                      [[maybe_unused]] States&... states) {
        if constexpr (control::enable && has_apply)
            return verdict([&] { return control::template apply<Action>(begin, in, states...); });
        else if constexpr (control::enable && has_apply0)
            return verdict([&] { return control::template apply0<Action>(in, states...); });
        else
            return true;
    }

    static void end([[maybe_unused]] bool succeeded, [[maybe_unused]] const Input& in,
                    [[maybe_unused]] States&... states) {
        if constexpr (control::enable) {
            if (succeeded)
                control::success(in, states...);
            else
                control::failure(in, states...);
        }
    }

    static void unwind([[maybe_unused]] const Input& in, [[maybe_unused]] States&... states) {
        if constexpr (control::enable && requires { control::unwind(in, states...); }) control::unwind(in, states...);
    }

private:
    template <class Call>
    static bool verdict(const Call& call) {
        if constexpr (std::is_void_v<decltype(call())>) {
            call();
            return true;
        } else {
            return call();
        }
    }
};

template <class Source, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
struct peg_match_check {
    template <symbol_id Symbol>
    static constexpr auto error_for() {
        if constexpr (Source::value.symbols.data[Symbol].kind == role::rule)
            return std::type_identity<
                typename peg_hooks<type_of_item<Source, Symbol>, Apply, Action, Control, Input, States...>::error>{};
        else
            return std::type_identity<no_error>{};
    }

    template <symbol_id... Symbol>
    static constexpr auto first_error(std::integer_sequence<symbol_id, Symbol...> /*all symbols*/) {
        if constexpr (rewindable_peg_input<Input>)
            return std::type_identity<typename findings<typename decltype(error_for<Symbol>())::type...>::error>{};
        else
            return std::type_identity<input_cannot_rewind<>>{};
    }

    using error = typename decltype(first_error(indices<Source::value.symbols.size>{}))::type;

    using bool_or_error = std::conditional_t<std::is_same_v<error, no_error>, bool, error>;
};

template <class Config, symbol_id Start, peg::apply_mode Apply, template <class...> class Action,
          template <class...> class Control, class Input, class... States>
class peg_match final : leaf_host {
public:
    explicit peg_match(Input& in, States&... states) : in_(in), states_(states...), begin_(in.current()) {
        marks_.add(0, detail::peg_mark_of(in));
    }

    /// After a failure or an exception, the input is where it was.
    bool run() {
        position end = 0;
        const moving_at_exit move{*this, end};
        // Inside a probe nothing is kept, and a replay would double the work at each level of nesting.
        const bool replays = Apply == with_actions || peg_probes_under_way == 0;
        leaf_parse parse(own_plan::tables(), *this, Config::max_depth(), calls_under_way<own_plan>);
        const bool found = parse.find_sentence(replays);
        if (!parse.error.empty()) refuse(parse.error, parse.at);
        if (!found || (replays && !replay(parse.tree))) return false;
        end = parse.at;
        return true;
    }

    // For `derivation::replay`.

    void open(const derivation_node& node) {
        const head_hooks* const rule = rule_of(node);
        if (rule == nullptr) return;
        move_to(node.range.begin);
        call(rule->start, in_);
        open_rules_.push(rule);
    }

    bool leaf(const derivation_node& node) {
        if (node.kind == end_token) return true;
        move_to(node.range.begin);
        if (!call(leaf_of(node.kind).match, in_)) return false;
        if (offset() != node.range.end)
            refuse("unleft: the leaf `" + std::string(name_of(node.kind)) +
                       "` matched other text with actions than without; keep what it matches apart from the states",
                   node.range.begin);
        return true;
    }

    bool close(const derivation_node& node) {
        const head_hooks* const rule = rule_of(node);
        if (rule == nullptr) return true;
        move_to(node.range.end);
        if (!call(rule->apply, marks_[node.range.begin], in_)) return false;
        call(open_rules_.pop()->end, true, in_);
        return true;
    }

private:
    using own_plan = plan<Config, Start>;
    using source = typename Config::source;
    using iterator = peg_mark<Input>;

    struct moving_at_exit { // NOLINT(*-special-member-functions)
        peg_match& match;
        const position& end;

        ~moving_at_exit() { match.move_to(end); }
    };

    struct leaf_entry {
        bool (*probe)(Input&, States&...);
        bool (*match)(Input&, States&...);
        bool may_be_empty;
        bool is_keyword;
    };

    struct head_hooks {
        void (*start)(const Input&, States&...);
        bool (*apply)(const iterator&, const Input&, States&...);
        void (*end)(bool, const Input&, States&...);
        void (*unwind)(const Input&, States&...);
    };

    template <class Leaf>
    static bool probe(Input& in, States&... states) {
        static_cast<void>(
            Control<peg_probe<Leaf>>::template match<without_actions, caller_rewinds, Action, Control>(in, states...));
        return peg_probe<Leaf>::has_matched;
    }

    template <class Leaf>
    static bool match(Input& in, States&... states) {
        return Control<Leaf>::template match<Apply, caller_rewinds, Action, Control>(in, states...);
    }

    template <int Index>
    static constexpr leaf_entry entry_for_leaf() {
        using leaves = peg_leaves<Config, Start>;
        using type = typename leaves::template leaf<Index>;
        constexpr symbol_id terminal = leaves::template terminal<Index>;
        bool is_keyword = false;
        if constexpr (is_peg_literal<Config, terminal>())
            is_keyword = literals_task<Config>::get().is_keyword[bound<Config>.kind_of[terminal]] != 0;
        return {&probe<type>, &match<type>, std::is_base_of_v<nullable_peg_leaf, type>, is_keyword};
    }

    /// By kind, from 1.
    template <int... Index>
    static const leaf_entry* leaf_table(std::integer_sequence<int, Index...> /*leaves*/) {
        static constexpr leaf_entry table[] = {{}, entry_for_leaf<Index>()...};
        return table;
    }

    template <class Hooks>
    static constexpr head_hooks entry_of{&Hooks::start, &Hooks::apply, &Hooks::end, &Hooks::unwind};

    template <symbol_id Symbol>
    static constexpr head_hooks entry_for() {
        if constexpr (source::value.symbols.data[Symbol].kind == role::rule)
            return entry_of<peg_hooks<type_of_item<source, Symbol>, Apply, Action, Control, Input, States...>>;
        else
            return {};
    }

    template <symbol_id... Symbol>
    static const head_hooks* rule_table(std::integer_sequence<symbol_id, Symbol...> /*all symbols*/) {
        static constexpr head_hooks table[] = {entry_for<Symbol>()...};
        return table;
    }

    static const leaf_entry& leaf_of(token_kind kind) { return leaf_table(indices<leaf_count<own_plan>>{})[kind]; }

    /// Null for a bracket of EBNF.
    static const head_hooks* rule_of(const derivation_node& node) {
        const head_hooks& entry =
            rule_table(indices<source::value.symbols.size>{})[own_plan::tables().head[node.production]];
        return entry.start == nullptr ? nullptr : &entry;
    }

    static std::string_view name_of(token_kind kind) {
        return own_plan::tables().name(own_plan::tables().terminal[kind]);
    }

    leaf_match try_leaf(token_kind kind, position at) override {
        move_to(at);
        if (!call(leaf_of(kind).probe, in_) || (leaf_of(kind).is_keyword && !is_at_word_boundary())) return {};
        marks_.add(offset(), detail::peg_mark_of(in_));
        return {.end = offset()};
    }

    /// `peg::keyword` knows only the letters of ASCII.
    bool is_at_word_boundary() {
        if constexpr (sizeof(*begin_) == 1)
            return is_word_boundary({reinterpret_cast<const char*>(in_.current()), in_.size(0)}, 0);
        else
            return true;
    }

    bool is_at_end(position at) override {
        move_to(at);
        return in_.empty();
    }

    bool may_be_empty(token_kind kind) const override { return leaf_of(kind).may_be_empty; }

    /// Each rule that has been started is also ended, for a Control that keeps a stack.
    bool replay(const derivation& tree) {
        const head_hooks& heads =
            entry_of<peg_hooks<peg_heads<Config, Start>, without_actions, Action, Control, Input, States...>>;
        move_to(0);
        call(heads.start, in_);
        open_rules_.push(&heads);
        try {
            const bool succeeded = tree.replay(*this);
            while (!open_rules_.empty()) call(open_rules_.pop()->end, succeeded, in_);
            return succeeded;
        } catch (...) {
            while (!open_rules_.empty()) call(open_rules_.pop()->unwind, in_);
            throw;
        }
    }

    template <class Function, class... Arguments>
    auto call(Function function, Arguments&&... arguments) {
        return std::apply([&](States&... states) { return function(arguments..., states...); }, states_);
    }

    [[noreturn]] void refuse(const std::string& message, position at) {
        move_to(at);
        detail::throw_peg_error(message, in_);
    }

    void move_to(position at) { detail::move_peg_input(in_, marks_[at]); }
    position offset() const { return static_cast<position>(in_.current() - begin_); }

    Input& in_;
    std::tuple<States&...> states_;
    decltype(std::declval<Input&>().current()) begin_;
    bookmarks<iterator> marks_;
    buffer<const head_hooks*> open_rules_;
};

} // namespace unleft::detail
