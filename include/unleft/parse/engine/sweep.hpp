#pragma once

#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/engine/workspace.hpp>

namespace unleft::detail {

enum class verdict : unsigned char { accepted, refused, undecided };

struct sweep_outcome {
    verdict found;
    int length;                // the number of tokens in the sentence, or else before the error
    bool is_cut_short = false; // the sentence is followed by more input
};

/// Runs an automaton breadth first, with all its stacks at once, as a GLR recogniser does. Ways that come to one state
/// at one token go on as one, whatever lies below, and nothing is kept of the input that lies behind.
///
/// It gives no derivation. Its work is linear in the input; past that budget, and at any doubt, it is `undecided`.
template <class Lexer>
class sweep {
public:
    sweep(const Lexer& lexer, workspace& space, progress& state)
        : lexer_(lexer), tokens_(space.tokens), moves_(space.recogniser), stacks_(space.all_stacks),
          heads_(&space.heads), next_(&space.next_heads), state_(state) {}

    /// The error is known not to come before the token `reached`. Notes what could have come in its place.
    [[gnu::noinline]] sweep_outcome run(extent how_far, int reached) {
        stacks_.clear();
        heads_->size = 0;
        heads_->push({moves_.start(), stack_sets::bottom});
        int longest = none; // of the prefixes that are sentences
        for (int token = 0;;) {
            const token_kind kind = tokens_.kind_at(token, lexer_);
            stacks_.most_work = work_at_least + (work_per_token * tokens_.kinds.size);
            if (how_far == extent::longest_prefix && can_end()) longest = token;
            const bool can_empty = take(kind, token + 1 < reached ? tokens_.kinds[token + 1] : no_kind);
            if (is_in_doubt_ || stacks_.work > stacks_.most_work) return {verdict::undecided, token};
            const verdict of_sentence = has_deep_reading_ ? verdict::undecided : verdict::accepted;
            if (can_empty && kind == end_token) return {of_sentence, token};
            if (next_->empty() && longest != none) return {of_sentence, longest, !has_deep_reading_};
            if (next_->empty() || kind == end_token) note_expected();
            if (next_->empty()) return {verdict::refused, token};

            // The end of the input is never used up.
            if (kind != end_token && ++token == token_log::most_tokens) return {verdict::undecided, token};
            buffer<head>* const spare = heads_;
            heads_ = next_;
            next_ = spare;
            stacks_.collect_garbage(*heads_);
        }
    }

private:
    using head = stack_sets::head;
    using reaction = stack_sets::reaction;

    static constexpr token_kind no_kind = none;

    /// GLL costs about this many times as much for a token.
    static constexpr long long work_per_token = 128;
    static constexpr long long work_at_least = 4096; // so that a short input is not given up at once

    /// Makes the next heads, less some that would fail at the token `then`. Returns whether a stack can be emptied.
    bool take(token_kind kind, token_kind then) {
        next_->size = 0;
        deep_ = {};
        int reactions = 0;
        const auto react = [&](const head top) {
            int number = moves_.moves_for(top.state, kind);
            if (moves_[number].what == move::look_further)
                number = then == no_kind ? moves_.all_moves(number) : moves_.moves_before(number, then);
            check(number, top);
            ++reactions;
            for (bool pops = false;; ++number) {
                const move& m = moves_[number];
                if (m.what == move::shift) shift(m, top.below);
                pops = pops || m.what == move::pop;
                if (!m.has_next) return reaction{.pops = pops, .has_choice = m.ordinal != 0};
            }
        };
        shifts_ = 0;
        const bool can_empty = stacks_.visit(*heads_, react, kind);
        // A syntax error counts only as long as some reading is within the limit on nesting.
        if (shifts_ == 0 ? deep_.reactions == reactions : deep_.shifts == shifts_) is_in_doubt_ = true;
        return can_empty;
    }

    void shift(const move& m, stack_sets::set_id below) {
        ++shifts_;
        if (m.below != none) below = stacks_.push(below, m.below, m.below_depth);
        constexpr int heads_per_work = 8; // they are only compared
        stacks_.work += next_->size / heads_per_work;
        for (head& other : *next_) {
            if (other.state != m.top) continue;
            other.below = stacks_.join(other.below, below);
            return;
        }
        next_->push({m.top, below});
    }

    /// `number` is that of the first move.
    void check(int number, const head& top) {
        const move& first = moves_[number];
        if (first.what == move::give_up || stacks_.depth_of(top.below) + first.peak > state_.depth_left) [[unlikely]]
            note_trouble(number, top);
    }

    [[gnu::noinline]] void note_trouble(int number, head top) {
        is_in_doubt_ = is_in_doubt_ || moves_[number].what == move::give_up;
        has_deep_reading_ = true;
        if (stacks_.least_depth_of(top.below) + moves_[number].peak <= state_.depth_left) return;
        ++deep_.reactions;
        for (bool more = true; more; more = moves_[number++].has_next)
            deep_.shifts += moves_[number].what == move::shift ? 1 : 0;
    }

    bool can_end() {
        const auto react = [&](const head top) {
            check(moves_.moves_for(top.state, end_token), top);
            return reaction{.pops = moves_.pop_for(top.state, end_token) != none};
        };
        return stacks_.visit(*heads_, react);
    }

    void note_expected() {
        const auto react = [&](const head top) {
            return reaction{.pops = moves_.add_first(top.state, state_.expected)};
        };
        if (stacks_.visit(*heads_, react)) state_.expect(end_token);
    }

    const Lexer& lexer_;
    token_log& tokens_;
    automaton& moves_;
    stack_sets& stacks_;
    buffer<head>* heads_;
    buffer<head>* next_;
    progress& state_;
    int shifts_ = 0; // of the token at hand

    /// Of those, the ones in which every stack is past the limit on nesting.
    struct {
        int reactions = 0;
        int shifts = 0;
    } deep_;

    bool is_in_doubt_ = false;
    bool has_deep_reading_ = false; // only GLL can tell whether that is the one that wins
};

} // namespace unleft::detail
