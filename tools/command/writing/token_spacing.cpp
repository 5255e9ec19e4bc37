#include <command/writing/token_spacing.hpp>

#include <command/writing/legal_names.hpp>
#include <unleft/analysis/wildcards.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <deque>
#include <limits>
#include <map>
#include <tuple>

namespace unleft::command {
namespace {

using detail::flat_grammar;
using detail::symbol_id;
using detail::symbol_list;

/// Bar-Hillel's product of the grammar and an automaton. Its state is the set of tokens that the last token would run
/// into; state 0 is the empty set. States that make no difference at a place are not told apart there.
class spacing_product {
    using state_set = std::uint64_t;
    using token_set = std::vector<detail::set_word>;

    /// What is wanted of a symbol: its sentences that lead from one state to any of some others.
    struct passage {
        int from;
        state_set to;
    };

    /// A variant of a rule, or the rest of one alternative, that has yet to get its alternatives.
    struct task {
        symbol_id made;
        symbol_id rule;
        symbol_list rest;
        passage way;
    };

    struct summary {
        token_set first;
        state_set last = 0; // after a sentence that is not empty
        bool is_nullable = true;
    };

public:
    spacing_product(const flat_grammar& g, const detail::first_follow& sets, blanks symbols)
        : g_(g), sets_(sets), blanks_(symbols), out_(g) {}

    std::optional<flat_grammar> run(const detail::numbered<symbol_list>& runs_into) {
        if (!number_states(runs_into)) return std::nullopt;
        find_last_states();
        out_.rules = {};
        out_.is_as_written = out_.is_marked = false;
        if (variant(g_.start, {0, ~state_set()}) == detail::none) return g_; // its only sentence is empty
        for (; !tasks_.empty(); tasks_.pop_front()) {
            if (out_.items.size > g_.items.size + detail::limits::growth) return std::nullopt;
            expand(tasks_.front());
        }
        detail::numbered<int> position(out_.symbols.size);
        for (int index = 0; index != g_.rules.size; ++index) position[g_.rules[index]] = index;
        std::ranges::sort(out_.rules, {}, [&](symbol_id rule) { return std::pair(position[rule], rule); });
        return std::move(out_);
    }

private:
    static state_set only(int state) { return state_set{1} << static_cast<unsigned>(state); }

    token_set no_tokens() const { return token_set(static_cast<std::size_t>(sets_.first_sets.width)); }

    void add(token_set& set, symbol_id terminal) const {
        const int element = sets_.element_of[terminal];
        set[static_cast<std::size_t>(element / detail::bits_per_word)] |= detail::bit_for(element);
    }

    bool number_states(const detail::numbered<symbol_list>& runs_into) {
        states_.push_back(no_tokens());
        for (const symbol_id terminal : terminals_in_use(g_, false)) {
            token_set set = no_tokens();
            for (const symbol_id next : runs_into[terminal]) add(set, next);
            const auto state = std::ranges::find(states_, set) - states_.begin();
            if (state == std::numeric_limits<state_set>::digits) return false;
            if (state == std::ssize(states_)) states_.push_back(set);
            last_[terminal] = only(static_cast<int>(state));
        }
        return true;
    }

    bool is_nullable(symbol_id symbol) const { return sets_.corners.is_nullable(symbol); }

    void find_last_states() {
        detail::edge_list ends;
        for (const symbol_id rule : g_.rules)
            for (const detail::production& p : g_.alternatives_of(rule))
                for (symbol_list body = symbols_in(g_, p); !body.empty(); body.pop_back()) {
                    ends.add(body.back(), rule, 0);
                    if (!is_nullable(body.back())) break;
                }
        const detail::digraph users = ends.to_graph(g_.symbols.size);
        for (symbol_list pending = terminals_in_use(g_, false); !pending.empty();) {
            const symbol_id symbol = pending.back();
            pending.pop_back();
            for (const symbol_id user : users.successors(symbol)) {
                if ((last_[symbol] & ~last_[user]) != 0) pending.push_back(user);
                last_[user] |= last_[symbol];
            }
        }
    }

    summary summary_of(symbol_id symbol, const summary& rest) const {
        summary whole{is_nullable(symbol) ? rest.first : no_tokens(),
                      rest.last | (rest.is_nullable ? last_[symbol] : 0), rest.is_nullable && is_nullable(symbol)};
        if (g_.is_terminal(symbol)) add(whole.first, symbol);
        for (std::size_t word = 0; g_.is_rule(symbol) && word != whole.first.size(); ++word)
            whole.first[word] |= sets_.first(symbol)[word];
        return whole;
    }

    /// Two passages with the same key give the same sentences.
    using passage_key = std::tuple<token_set, state_set, bool>;

    passage_key key_of(const summary& symbols, passage way) const {
        token_set spaced = states_[static_cast<std::size_t>(way.from)];
        for (std::size_t word = 0; word != spaced.size(); ++word) spaced[word] &= symbols.first[word];
        return {spaced, symbols.last & way.to, symbols.is_nullable && (way.to & only(way.from)) != 0};
    }

    symbol_id add_helper(symbol_id like, detail::role kind) {
        const symbol_id made = out_.add_primed(g_.symbols[like].origin, kind);
        out_.symbols[made].name = g_.symbols[like].name;
        out_.rules.push(made);
        return made;
    }

    /// `none` if only the empty sentence is left.
    symbol_id variant(symbol_id symbol, passage way) {
        const passage_key key = key_of(summary_of(symbol, {no_tokens()}), way);
        if (std::get<state_set>(key) == 0) return detail::none;
        auto& known = variants_[symbol];
        if (const auto found = known.find(key); found != known.end()) return found->second;
        symbol_id made = symbol;
        if (g_.is_terminal(symbol)) {
            const detail::item body[] = {std::get<token_set>(key) == no_tokens() ? blanks_.optional : blanks_.required,
                                         symbol};
            made = out_.add_symbol(g_.symbols[symbol].name, detail::role::bare, detail::nowhere);
            add_to_group(out_, made, {.data = body, .size = 2});
            return known[key] = made;
        }
        const detail::role kind = g_.symbols[symbol].kind;
        if (known.empty())
            out_.rules.push(symbol);
        else
            made = add_helper(symbol, kind == detail::role::rule ? detail::role::whole : kind);
        tasks_.push_back({made, symbol, {}, way});
        return known[key] = made;
    }

    /// The passages through `symbol` that the `rest` tells apart. Each ends in states from which it can go on.
    std::vector<state_set> ends_of(symbol_id symbol, const summary& rest, passage way) const {
        std::map<passage_key, state_set> ends;
        for (state_set left = last_[symbol] | (is_nullable(symbol) ? only(way.from) : 0); left != 0; left &= left - 1) {
            const int state = std::countr_zero(left);
            const passage_key key = key_of(rest, {state, way.to});
            if (std::get<state_set>(key) != 0 || std::get<bool>(key)) ends[key] |= only(state);
        }
        std::vector<state_set> sets;
        sets.reserve(ends.size());
        for (const auto& [key, states] : ends) sets.push_back(states);
        return sets;
    }

    /// Adds the variants of one body. Where they part after its first symbol, its rest gets a rule.
    void add_alternatives(symbol_id rule, const symbol_list& body, passage way, detail::alternatives& found) {
        std::vector<summary> rests(body.size() + 1, {no_tokens()});
        for (std::size_t at = body.size(); at-- != 0;) rests[at] = summary_of(body[at], rests[at + 1]);
        if (body.empty() && (way.to & only(way.from)) != 0) found.push(out_.empty_production(rule));
        if (body.empty()) return;
        for (const state_set first_ends : ends_of(body[0], rests[1], way)) {
            symbol_list made{variant(body[0], {way.from, first_ends})};
            int state = std::countr_zero(first_ends);
            for (std::size_t at = 1; at != body.size(); ++at) {
                const std::vector<state_set> ends = ends_of(body[at], rests[at + 1], {state, way.to});
                if (ends.size() != 1) {
                    made.push_back(
                        rest_of(rule, {body.begin() + static_cast<int>(at), body.end()}, rests[at], {state, way.to}));
                    break;
                }
                made.push_back(variant(body[at], {state, ends[0]}));
                state = std::countr_zero(ends[0]);
            }
            const int begin = out_.items.size;
            for (const symbol_id symbol : made)
                if (symbol != detail::none) out_.items.push(symbol);
            found.push(out_.body_since(begin, out_.empty_production(rule)));
        }
    }

    symbol_id rest_of(symbol_id rule, const symbol_list& rest, const summary& symbols, passage way) {
        const auto [entry, is_new] = rests_.try_emplace({rest, key_of(symbols, way)});
        if (is_new) tasks_.push_back({entry->second = add_helper(rule, detail::role::piece), rule, rest, way});
        return entry->second;
    }

    void expand(const task& next) {
        detail::alternatives found;
        if (!next.rest.empty()) add_alternatives(next.rule, next.rest, next.way, found);
        for (int index = 0; next.rest.empty() && index != g_.symbols[next.rule].count; ++index)
            add_alternatives(next.rule, symbols_in(g_, g_.alternatives_of(next.rule)[index]), next.way, found);
        out_.replace(next.made, found.all());
    }

    const flat_grammar& g_;
    const detail::first_follow& sets_;
    blanks blanks_;
    flat_grammar out_;
    std::vector<token_set> states_;
    detail::numbered<state_set> last_{g_.symbols.size};
    detail::numbered<std::map<passage_key, symbol_id>> variants_{g_.symbols.size};
    std::map<std::pair<symbol_list, passage_key>, symbol_id> rests_;
    std::deque<task> tasks_;
};

} // namespace

std::optional<flat_grammar> with_blanks(const flat_grammar& g, const detail::first_follow& sets,
                                        const detail::numbered<symbol_list>& runs_into, blanks symbols) {
    return spacing_product(g, sets, symbols).run(runs_into);
}

} // namespace unleft::command
