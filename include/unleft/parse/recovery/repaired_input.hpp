#pragma once

#include <unleft/lex/report.hpp>
#include <unleft/parse/errors/error.hpp>
#include <unleft/parse/recovery/open_brackets.hpp>
#include <unleft/parse/recovery/repairer.hpp>

#include <utility>
#include <vector>

namespace unleft::detail {

/// Reads all the input, repairs it if it must, and derives what results.
template <class Lexer, class OnUse = void>
class repaired_input {
public:
    const program& p;
    const wording& words;
    const Lexer& lexer;
    const punctuation<OnUse> marks;

    // These three end with the end of the input.
    buffer<source_range> input; // in the lexer's positions
    buffer<token_kind> input_kinds;
    buffer<taken_token> taken;

    recorded_derivation tree; // of `taken`, as `listed_tokens`
    bool has_tree = false;

    std::vector<std::conditional_t<true, parse_error, OnUse>> errors;
    bool has_given_up = false;

    repaired_input(const program& tables, const wording& its_words, workspace_pool& pool, const Lexer& source,
                   int max_depth)
        : p(tables), words(its_words), lexer(source), marks(p, words), tree(p) {
        read_input();
        const listed_outcome first = derive_listed<OnUse>(p, pool, input_kinds.all(), max_depth, tree);
        has_tree = first.succeeded();
        if (has_tree) {
            for (int index = 0; index != input.size; ++index) taken.push({input_kinds[index], index, false});
        } else {
            add_error(first.failed_at, first.reason, first.expected.all());
            if (first.reason == stop_reason::syntax) repair_all(pool, max_depth, first.failed_at);
        }
        if (is_cut_off_ && errors.empty())
            errors.push_back(error_at(input.back().begin, "the input has too many tokens for recovery; call parse"));
        has_given_up = has_given_up || is_cut_off_ || !has_tree;
    }

    /// In the text.
    source_range range_of(const derivation_node& node) const {
        return detail::range_in_input(lexer, {.begin = offset_of(node.range.begin), .end = offset_of(node.range.end)});
    }
    source_range range_of_token(int index) const { return detail::range_in_input(lexer, input[index]); }

    bool is_error_symbol(int token) const { return taken[token].is_inserted && taken[token].kind == words.error_kind; }

    /// Keeps the errors in the order of the text. Returns false if there are too many.
    bool add_failure(const parse_error& of_action, position at) {
        if (errors.size() >= limits::recovery_errors) {
            has_given_up = true;
            return false;
        }
        if constexpr (counts_edges<Lexer>) at = lexer.edge_at(at);
        parse_error error = error_at(at, error_access::facts_of(of_action).text_view());
        error_access::keep_place(error, of_action);
        insert(std::move(error));
        return true;
    }

private:
    static constexpr bool counts_tokens = requires { Lexer::counts_tokens; };

    void read_input() {
        for (position at = 0;;) {
            lookahead next = lexer.look(at);
            is_cut_off_ = next.kind != end_token &&
                          (input.size == limits::recovery_tokens || slow_steps_ == limits::recovery_unknown_tokens);
            if (is_cut_off_) next = {.kind = end_token, .begin = at, .end = at};
            const bool is_unknown = next.kind == p.unknown_token();
            if (is_unknown) next.end = end_of_unknown(at, next);
            if (is_unknown && !counts_tokens && next.begin == at && !input.empty() && input_kinds.back() == next.kind) {
                input.back().end = next.end;
            } else {
                input.push({next.begin, next.end});
                input_kinds.push(next.kind);
            }
            if (next.kind == end_token) return;
            at = next.end;
        }
    }

    position end_of_unknown(position at, const lookahead& next) {
        position end = 0;
        if constexpr (requires { lexer.end_of_unknown(at); }) {
            end = lexer.end_of_unknown(at);
        } else {
            ++slow_steps_;
            const token_report found = lexer.report(at);
            end = found.offset + found.text.size();
        }
        return end > next.begin ? end : next.begin + 1;
    }

    void repair_all(workspace_pool& pool, int max_depth, int first_error) {
        repair_progress<OnUse> work;
        for (bool is_done = false, has_new_table = false; !is_done; has_new_table = true) {
            // Another of the pool's tables could be nearly full too.
            const workspace_pool::lease space(has_new_table ? nullptr : &pool, p);
            is_done = repairer<OnUse>(p, (*space).recogniser, marks, words.error_kind, input_kinds.all(), work)
                          .run(has_new_table);
        }

        buffer<int> places(1, first_error);
        for (int index = 1, width = p.first.width; index < work.errors.size; ++index) {
            if (is_cut_off_ && work.errors[index] == input.size - 1) break;
            places.push(work.errors[index]);
            add_error(places.back(), stop_reason::syntax, work.expected.part(index * width, (index + 1) * width));
        }
        has_given_up = work.has_given_up;
        taken = std::move(work.taken);
        taken.push({end_token, input.size - 1, false});

        buffer<token_kind> kinds;
        for (const taken_token& token : taken) kinds.push(token.kind);
        const listed_outcome again = derive_listed<OnUse>(p, pool, kinds.all(), max_depth, tree);
        has_tree = again.succeeded();
        if (has_tree)
            note_open_brackets(places);
        else if (again.reason != stop_reason::syntax && errors.size() < limits::recovery_errors)
            add_error(taken[again.failed_at].input, again.reason, {});
    }

    void note_open_brackets(const buffer<int>& places) {
        const bracket_finder<OnUse> brackets(tree, marks);
        for (int index = 0, token = 0; index != places.size; ++index) {
            while (taken[token].input < places[index]) ++token;
            const bracket_pair pair = brackets.around(token);
            if (pair.opener == none || taken[pair.opener].is_inserted) continue;
            error_access::facts_of(errors[static_cast<unsigned>(index)]).open = {
                range_of_token(taken[pair.opener].input).begin, taken[pair.opener].kind, taken[pair.closer].kind};
        }
    }

    position end_before(int token) const { return token == 0 ? 0 : input[token - 1].end; }

    void add_error(int token, stop_reason reason, slice<set_word> expected) {
        buffer<set_word> set(expected);
        const progress state{.expected = set.data, .at = end_before(token), .depth_left = 0, .reason = reason};
        insert(describe(state, state.at));
    }

    parse_error describe(const progress& state, position at, const parse_error* of_action = nullptr) const {
        parse_error error = error_access::describe(p, words, state, lexer.report(at), of_action);
        error_access::facts_of(error).reads_names = requires { Lexer::reads_names; };
        if (counts_tokens) error_access::count_in_tokens(error_access::facts_of(error));
        return error;
    }

    /// `at` is where some token begins or ends. A lexer may know only where tokens end.
    parse_error error_at(position at, std::string_view message) const {
        int token = 0;
        while (token != input.size - 1 && input[token].begin < at) ++token;
        const parse_error of_action = error_access::with_message(message);
        const progress state{.expected = nullptr, .at = at, .depth_left = 0, .reason = stop_reason::action};
        return describe(state, end_before(token), &of_action);
    }

    void insert(parse_error error) {
        auto place = errors.end();
        while (place != errors.begin() && (place - 1)->offset() > error.offset()) --place;
        errors.insert(place, std::move(error));
    }

    /// A token that has been put in stands at the end of the one before it. `error` stands for what was skipped.
    position offset_of(position edge) const {
        if (edge == 0) return 0;
        const int token = listed_tokens::token_after(edge - 1);
        const bool is_begin = edge % 2 != 0;
        const int first = taken[token].input;
        if (!taken[token].is_inserted) return is_begin ? input[first].begin : input[first].end;
        if (!is_error_symbol(token) || taken[token + 1].input == first) return end_before(first);
        return is_begin ? input[first].begin : end_before(taken[token + 1].input);
    }

    int slow_steps_ = 0;
    bool is_cut_off_ = false; // the input goes on after `input`
};

} // namespace unleft::detail
