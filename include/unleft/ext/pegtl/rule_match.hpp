#pragma once

#include <unleft/ext/leaves/failed_rules.hpp>
#include <unleft/ext/leaves/leaf_parse.hpp>
#include <unleft/ext/pegtl/hooks.hpp>
#include <unleft/ext/pegtl/leaf_source.hpp>

#include <cstddef>
#include <string>
#include <tuple>
#include <type_traits>

// One match of `rule_for`: a scan or GLL with actions off, then a replay as PEGTL would have run the chosen tree.
namespace unleft::detail {

/// The way by a tree of nodes, for a Control that watches and for what the scan cannot decide.
template <class Config, symbol_id Start, peg::apply_mode Apply, template <class...> class Action,
          template <class...> class Control, class Input, class... States>
class peg_match final : leaf_host {
public:
    using parts = peg_grammar_parts<Config, Start, Apply, Action, Control, Input, States...>;
    using own_leaves = peg_leaf_source<Config, Start, Apply, Action, Control, Input, States...>;

    /// After a failure or an exception, the input is where it was.
    static bool run(Input& in, States&... states) {
        const adapter_call call(Config::max_depth(), calls_under_way<own_plan>);
        rewinding guard{in};
        if constexpr (parts::skips) parts::template match_rule<typename parts::blanks>(in, states...);
        guard.is_kept = run_after_blanks(call, in, states...);
        return guard.is_kept;
    }

    // For `recorded_derivation::replay`.

    void open(const derivation_node& node) {
        const head_hooks* const rule = rule_of(own_plan::tables().head[node.production]);
        if (rule == nullptr) return;
        move_to(node.range.begin);
        call(rule->start, in_);
        open_rules_.push(rule);
    }

    bool token(const derivation_node& node) {
        if (node.kind == end_token) return true;
        move_to(node.range.begin);
        if (!call(leaf_of(node.kind).match, text_end_, in_)) return false;
        if (offset() != node.range.end) {
            move_to(node.range.begin);
            parts::refuse_other_match(node.kind, in_);
        }
        return true;
    }

    bool close(const derivation_node& node) {
        const head_hooks* const rule = rule_of(own_plan::tables().head[node.production]);
        if (rule == nullptr) return true;
        if constexpr (parts::skips) {
            move_to(node.range.begin);
            text_end_.move_to_end(in_);
        } else {
            move_to(node.range.end);
        }
        if (!call(&parts::apply_production, node.production, marks_[node.range.begin], in_) ||
            !call(rule->apply, marks_[node.range.begin], in_))
            return false;
        call(open_rules_.pop()->end, true, in_);
        return true;
    }

private:
    using own_plan = plan<Config, Start>;
    using source = typename Config::source;
    using iterator = peg_mark<Input>;

    struct rewinding { // NOLINT(*-special-member-functions)
        Input& in;
        iterator start = detail::peg_mark_of(in);
        bool is_kept = false;

        ~rewinding() {
            if (!is_kept) detail::move_peg_input(in, start);
        }
    };

    peg_match(own_leaves& leaves, Input& in, States&... states)
        : leaves_(leaves), in_(in), states_(states...), begin_(in.current()) {
        marks_.add(0, detail::peg_mark_of(in));
    }

    UNLEFT_DETAIL_INLINE static bool run_after_blanks(const adapter_call& call, Input& in, States&... states) {
        // Inside a probe nothing is kept, and a replay would double the work at each level of nesting.
        const bool replays = Apply == with_actions || peg_probes_under_way == 0;
        own_leaves leaves(in, states...);
        leaf_scan scan(own_leaves::table(), call.depth_left_for_scan());
        const verdict found = scan.run(leaves);
        if (scan.has_met_error(found)) {
            if (parts::heads.any_raises) return by_tree(call, leaves, scan, verdict::undecided, replays, in, states...);
            leaves.log_failure(scan, found == verdict::accepted);
        }
        if (found == verdict::refused) return false;
        if (found == verdict::accepted && !replays && scan.has_taken_only_the_sentence()) return leaves.stay();
        if constexpr (is_normal_control<Control>)
            if (found == verdict::accepted && replays) return leaves.replay(scan);
        return by_tree(call, leaves, scan, found, replays, in, states...);
    }

    [[gnu::noinline]] static bool by_tree(const adapter_call& call, own_leaves& leaves, const leaf_scan& scan,
                                          verdict found, bool replays, Input& in, States&... states) {
        leaves.rewind();
        leaves.restart();
        peg_match self(leaves, in, states...);
        leaf_parse parse(own_plan::tables(), self, call);
        scan.recall(parse.input);
        const bool has_sentence =
            found == verdict::accepted
                ? parse.take_sentence(scan)
                : parse.find_sentence<own_plan::get().settles_conflicts()>(replays || parts::heads.any_raises);
        if (!parse.error.empty()) self.refuse(parse.error, parse.at);
        if (found != verdict::accepted && parse.has_met_error(has_sentence)) self.report_failure(parse, has_sentence);
        if (!has_sentence || (replays && !self.replay(parse.tree))) return false;
        self.move_to(parse.at);
        return true;
    }

    struct leaf_entry {
        bool (*probe)(Input&, States&...);
        bool (*match)(typename parts::text_end&, Input&, States&...);
        bool may_be_empty;
    };

    struct head_hooks {
        void (*start)(const Input&, States&...);
        bool (*apply)(const iterator&, const Input&, States&...);
        void (*end)(bool, const Input&, States&...);
        void (*unwind)(const Input&, States&...);
    };

    template <int Index>
    static constexpr leaf_entry entry_for_leaf() {
        using type = typename peg_leaves<Config, Start>::template leaf<Index>;
        return {&parts::template probe<Index + 1>, &parts::template match<type>,
                std::is_base_of_v<nullable_peg_leaf, type>};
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
        if constexpr (source::value.symbols[Symbol].kind == role::rule)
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
    static const head_hooks* rule_of(symbol_id head) {
        const head_hooks& entry = rule_table(indices<source::value.symbols.size>{})[head];
        return entry.start == nullptr ? nullptr : &entry;
    }

    leaf_match try_leaf(token_kind kind, position at) override {
        move_to(at);
        if (!call(leaf_of(kind).probe, in_)) return {};
        marks_.add(offset(), detail::peg_mark_of(in_));
        return {.end = offset()};
    }

    leaf_match adopt(const scanned_leaf& match, position at) override {
        const position end = match.end();
        marks_.add(end, leaves_.mark_after(marks_[at], at, match));
        return {.end = end};
    }

    bool has_raised_after([[maybe_unused]] position at) override {
#ifdef __cpp_exceptions
        try {
            throw;
        } catch (const peg_abandonment&) {
            throw;
        } catch (const peg_syntax_error& error) {
            move_to(at);
            return !detail::is_peg_error_at(error, in_);
        }
#else
        return false;
#endif
    }

    bool is_at_end(position at) override {
        move_to(at);
        return in_.empty();
    }

    bool may_be_empty(token_kind kind) const override { return leaf_of(kind).may_be_empty; }

    /// To a `must_match` around it, and to the Control.
    void report_failure(leaf_parse& parse, bool has_sentence) {
        const position furthest = parse.input.furthest.at;
        move_to(furthest);
        auto* const log = peg_failure_log<Input>::of(in_);
        if (log != nullptr) log->note(own_plan::tables(), parse.input.furthest.expected.all());
        if constexpr (parts::heads.any_raises) {
            const failed_rules<Input> failed(own_plan::tables(), parse, parts::heads.raises);
            among_heads([&] {
                for (const auto [head, begin] : failed.rules) {
                    const head_hooks* const rule = rule_of(head);
                    move_to(begin);
                    call(rule->start, in_);
                    move_to(furthest);
                    call(rule->end, false, in_);
                }
                return false;
            });
        }
        if (log != nullptr && has_sentence && log->is_around_caller()) log->raise(in_);
    }

    bool replay(const recorded_derivation& tree) {
        return among_heads([&] { return tree.replay(*this); });
    }

    /// Each rule that has been started is also ended, for a Control that keeps a stack.
    template <class Work>
    bool among_heads(const Work& work) {
        const head_hooks& heads =
            entry_of<peg_hooks<peg_heads<Config, Start>, without_actions, Action, Control, Input, States...>>;
        move_to(0);
        call(heads.start, in_);
        open_rules_.push(&heads);
#ifdef __cpp_exceptions // without them `rule_for` is refused, and that should be the only error
        try {
            const bool succeeded = work();
            while (!open_rules_.empty()) call(open_rules_.pop()->end, succeeded, in_);
            return succeeded;
        } catch (...) {
            while (!open_rules_.empty()) call(open_rules_.pop()->unwind, in_);
            throw;
        }
#else
        return work();
#endif
    }

    template <class Function, class... Arguments>
    auto call(Function function, Arguments&&... arguments) {
        return std::apply([&](States&... states) { return function(arguments..., states...); }, states_);
    }

    [[noreturn]] void refuse(const std::string& message, position at) {
        move_to(at);
        detail::abandon_peg_parse(message, in_);
    }

    void move_to(position at) { detail::move_peg_input(in_, marks_[at]); }
    position offset() const { return static_cast<position>(in_.current() - begin_); }

    own_leaves& leaves_;
    Input& in_;
    std::tuple<States&...> states_;
    decltype(std::declval<Input&>().current()) begin_;
    [[no_unique_address]] typename parts::text_end text_end_{in_};
    bookmarks<iterator> marks_;
    buffer<const head_hooks*> open_rules_;
};

} // namespace unleft::detail
