#pragma once

#include <unleft/analysis/ll1.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/plain/plain_writer.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/parse/plan/resolution.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/sparse_map.hpp>

#include <string_view>

// Why a program is not predictive, told in the productions as written.
namespace unleft::detail {

/// One thing that the parser could do at a token.
struct move_at_token {
    enum class action : unsigned char {
        read_on,
        end,         // the production
        end_operand, // a left-recursive rule that stands in the production
    };

    production_id production; // `none` if the rule as a whole ends
    action what;
};

/// A place in a program where a token leaves two moves.
struct indecision {
    int rule;
    token_kind token;
    int alternatives[2]; // `none` unless the choice is between two of the rule's
    int call;            // of the operand whose loop could stop, or `none`
    move_at_token moves[2];
    bool reads_past_the_end; // then there is only the first move
};

/// The job that finds up to `most` indecisions. It finds one if and only if the program is not predictive.
template <class Program>
class indecision_search {
public:
    buffer<indecision> found;

    constexpr indecision_search(const Program& p, int most) : p_(&p), most_(p.is_predictive ? 0 : most) {}

    constexpr bool done() const {
        return found.size >= most_ || (rule_ == p_->rules.size && context_ == p_->loop_contexts.size);
    }

    constexpr long long next_cost() const {
        if (rule_ == p_->rules.size)
            return (context_ == 0 ? costs::instruction_for_first_context : costs::instruction_per_context) *
                   p_->code.size;
        return costs::rule_for_indecision +
               (costs::word_for_indecision * (p_->rules[rule_].end - p_->rules[rule_].first) * (1 + p_->first.width));
    }

    constexpr void advance() {
        if (rule_ != p_->rules.size) {
            if (!is_decided(*p_, rule_)) look_at_choice(rule_);
            look_for_early_end(rule_++);
        } else if (context_++ == 0) {
            find_calls();
        } else {
            look_at_loop(context_ - 1);
        }
    }

    constexpr void resume() {}

    constexpr auto stored(auto& keep) { return keep(found, callers_, calls_with_); }

private:
    using action = move_at_token::action;

    /// The tokens at which an alternative can be taken, in one word of the set.
    constexpr set_word live(int alternative, int follows, int word) const {
        return p_->predict[alternative][word] &
               ~p_->restrictions[p_->alternatives.data[alternative].restriction + follows][word];
    }

    static constexpr token_kind least_of(set_word bits, int word) {
        return (word * bits_per_word) + __builtin_ctzll(bits);
    }

    constexpr void look_at_choice(int rule) {
        const rule_entry& entry = p_->rules[rule];
        const int before = found.size;
        set_table taken(2, p_->terminal.size);
        for (int later = entry.first; later != entry.end - (entry.is_loop ? 1 : 0) && found.size < most_; ++later) {
            bool is_reported = false;
            for (int at = 0; at != (entry.has_restrictions ? 2 : 1) * taken.width; ++at) {
                const int follows = at / taken.width;
                const int word = at % taken.width;
                const set_word shared = taken.bits.data[at] & live(later, follows, word);
                taken.bits.data[at] |= live(later, follows, word);
                if (shared == 0 || is_reported) continue;
                const token_kind token = least_of(shared, word);
                int earlier = entry.first;
                while ((live(earlier, follows, word) & bit_for(token)) == 0) ++earlier;
                add_choice(rule, token, earlier, later);
                is_reported = true;
            }
        }
        if (found.size != before) return;
        const int one = entry.guarded_end; // two alternatives can be empty
        const token_kind token = taken.first_common(p_->predict[one], p_->predict[one + 1]);
        add_choice(rule, token == none ? end_token : token, one, one + 1);
    }

    constexpr void add_choice(int rule, token_kind token, int earlier, int later) {
        found.push({rule, token, {earlier, later}, none, {move_in(earlier, token), move_in(later, token)}, false});
    }

    constexpr void look_for_early_end(int rule) {
        if (p_->terminal[end_token] == none) return;
        for (int at = p_->code_of(rule), end = p_->code_of(rule + 1); at != end; ++at) {
            if (p_->code.data[at].what != operation::shift || p_->code.data[at].operand != end_token) continue;
            int next = at + 1;
            while (p_->code.data[next].what == operation::reduce) ++next;
            if (p_->code.data[next].what == operation::end) continue;
            const move_at_token only{production_at(at, none), action::read_on};
            found.push({rule, end_token, {none, none}, none, {only, only}, true});
        }
    }

    constexpr void find_calls() {
        edge_list by_rule;
        edge_list by_context;
        for (int rule = 0, at = 0; rule != p_->rules.size; ++rule) {
            for (const int end = p_->code_of(rule + 1); at != end; ++at) {
                const instruction& call = p_->code.data[at];
                if (!call.is_call()) continue;
                by_rule.add(call.operand, at, rule);
                if ((call.extra & p_->loop_context_bits) != 0)
                    by_context.add(call.extra & p_->loop_context_bits, at, rule);
            }
        }
        callers_ = by_rule.to_graph(p_->rules.size);
        calls_with_ = by_context.to_graph(p_->loop_contexts.size);
    }

    constexpr void look_at_loop(int context) {
        if (calls_with_.successors(context).empty()) return; // the start's own, after which only the end comes
        const int operand = p_->code[calls_with_.successors(context)[0]].operand;
        const int loop = loop_of(operand);
        const loop_context& restrictions = p_->loop_contexts[context];
        for (int at = 0; loop != none && at != 2 * p_->first.width; ++at) {
            const int follows = at % 2;
            const int word = at / 2;
            const set_word open = p_->first[loop][word] & ~p_->restrictions[restrictions.no_going_on + follows][word] &
                                  ~p_->restrictions[restrictions.no_stopping + follows][word];
            if (open == 0) continue;
            const token_kind token = least_of(open, word);
            const int call = call_before(token, context);
            const move_at_token stop{production_at(call, none), action::end_operand};
            found.push(
                {operand, token, {none, none}, call, {move_in(alternative_for(loop, token), token), stop}, false});
            return;
        }
    }

    constexpr bool calls_part(const instruction& step) const {
        return step.is_call() && p_->rules.data[step.operand].kind != role::whole;
    }

    /// The A' of a left-recursive A, which its tails lead to.
    constexpr int loop_of(int operand) const {
        buffer<int> parts(1, operand);
        sparse_map is_listed;
        for (int next = 0; next != parts.size; ++next) {
            if (p_->rules[parts[next]].is_loop) return parts[next];
            for (int at = p_->code_of(parts[next]), end = p_->code_of(parts[next] + 1); at != end; ++at)
                if (calls_part(p_->code.data[at]) && is_listed.exchange(p_->code.data[at].operand, 1) == none)
                    parts.push(p_->code.data[at].operand);
        }
        return none;
    }

    /// Of the calls that share a context, one that the token can follow.
    constexpr int call_before(token_kind token, int context) const {
        struct way_out {
            int at;
            int owner;
            int first_call;
        };
        buffer<way_out> ways;
        for (int edge = calls_with_.starts[context]; edge != calls_with_.starts[context + 1]; ++edge)
            ways.push({calls_with_.targets[edge], calls_with_.labels[edge], calls_with_.targets[edge]});
        sparse_map has_ended;
        set_table after(1, p_->terminal.size);
        for (int next = 0; next != ways.size; ++next) {
            const way_out way = ways[next];
            const bool can_end = p_->add_first(way.at + 1, after.bits.data);
            if (has(after[0], token)) return way.first_call;
            if (!can_end || has_ended.exchange(way.owner, 1) != none) continue;
            for (int edge = callers_.starts[way.owner]; edge != callers_.starts[way.owner + 1]; ++edge)
                ways.push({callers_.targets[edge], callers_.labels[edge], way.first_call});
        }
        return ways[0].first_call;
    }

    /// The first that the token predicts, or else the first of all.
    constexpr int alternative_for(int rule, token_kind token) const {
        const rule_entry& entry = p_->rules[rule];
        for (int alternative = entry.first; token != none && alternative != entry.end; ++alternative)
            if (has(p_->predict[alternative], token)) return alternative;
        return entry.first;
    }

    /// The production that is reduced first from the instruction `at` on, where `token` comes next.
    constexpr production_id production_at(int at, token_kind token) const {
        for (int steps = 0; p_->code[at].what != operation::end && steps != p_->code.size; ++steps) {
            const instruction& step = p_->code[at++];
            if (step.what == operation::reduce) return step.operand;
            if (calls_part(step))
                at = p_->alternatives[alternative_for(step.operand, token)].code;
            else
                token = none;
        }
        return none;
    }

    constexpr move_at_token move_in(int alternative, token_kind token) const {
        const int at = p_->alternatives[alternative].code;
        set_table begins(1, p_->terminal.size);
        p_->add_first(at, begins.bits.data);
        const bool ends = p_->code[at].what == operation::reduce || !has(begins[0], token);
        return {production_at(at, token), ends ? action::end : action::read_on};
    }

    const Program* p_;
    int most_;
    digraph callers_;    // from a rule to the instructions that call it, labelled with their rules
    digraph calls_with_; // the same from a loop context
    int rule_ = 0;
    int context_ = 0;
};

/// The words for an indecision. `g` is the grammar that the program was planned from.
template <class Program>
class indecision_report {
public:
    constexpr indecision_report(const flat_grammar& g, const Program& p, printer& words)
        : g_(g), p_(p), words_(words) {}

    constexpr diagnostic describe(const indecision& found) const {
        const symbol_id rule = p_.rules[found.rule].symbol;
        const text_buffer one = text_of(found.moves[0], rule);
        const text_buffer other = text_of(found.moves[1], rule);
        text_buffer message;
        message << "`{0}` is not predictive: ";
        if (found.reads_past_the_end)
            message << "in `{2}`, more can come after `{1}`";
        else
            message << "on `{1}`, `{2}` can " << (found.moves[0].what == action::read_on ? "go on" : "end")
                    << second_move(found.moves[1].what);
        const bool is_end = found.token == end_token && !found.reads_past_the_end;
        const std::string_view token = is_end ? "end of input" : p_.name(p_.terminal[found.token]);
        diagnostic report;
        report.report(fault::not_predictive, place_of(found), view(message), fix_for(found),
                      {p_.name(rule), token, view(one), view(other)});
        report.names = {};
        for (const std::string_view name : {p_.name(rule), token}) report.mention(name);
        for (const std::string_view text : {view(one), view(other)}) report.mention(view(brief(text, p_.name(rule))));
        return report;
    }

    constexpr place place_of(const indecision& found) const {
        for (const move_at_token& move : {found.moves[1], found.moves[0]})
            if (move.production != none) return g_.productions[move.production].where;
        return g_.symbols[g_.start].where;
    }

private:
    using action = move_at_token::action;

    static constexpr std::string_view second_move(action what) {
        if (what == action::end_operand) return ", or the `{0}` in `{3}` can end";
        return what == action::end ? ", or `{3}` can end" : ", or `{3}` can go on";
    }

    static constexpr std::string_view fix_for(const indecision& found) {
        if (found.reads_past_the_end) return "put `{1}` last, in the start symbol's rule";
        const int endings =
            (found.moves[0].what != action::read_on ? 1 : 0) + (found.moves[1].what != action::read_on ? 1 : 0);
        if (endings == 0)
            return "both can read `{1}`: write out the rules with which they read it, or let them differ there";
        if (endings == 2) return "only later input could tell them apart: make them one production, or let one go";
        return "`{1}` can also come after the end: give it and the production that ends a precedence, or close that "
               "with a token";
    }

    /// A long production of the rule itself can do without its head.
    static constexpr text_buffer brief(std::string_view text, std::string_view rule) {
        if (length(text) > longest_in_error && text.starts_with(view(filled_in("{0} ->", {rule}))))
            text.remove_prefix(rule.size() + 1);
        return without_middle(text);
    }

    constexpr text_buffer text_of(const move_at_token& move, symbol_id rule) const {
        text_buffer out;
        if (move.production == none) return out << p_.name(rule);
        words_.write_symbol(out, g_.productions[move.production].head);
        words_.write_short_body(out << " ->", g_.productions[move.production]);
        return out;
    }

    const flat_grammar& g_;
    const Program& p_;
    printer& words_;
};

} // namespace unleft::detail
