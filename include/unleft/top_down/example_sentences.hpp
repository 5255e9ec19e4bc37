#pragma once

#include <unleft/analysis/shortest.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/support/sequence_table.hpp>

#include <cassert>

namespace unleft::detail {

/// A queue of sentences. It gives no sentence twice.
///
/// Each comes from a *form*, which is a rule and then symbols that it derives, in the shortest context of that rule.
template <class Grammar>
class example_sentences {
public:
    constexpr example_sentences(const Grammar& g, const shortest_sentences<Grammar>& lengths)
        : g_(&g), lengths_(&lengths) {}

    constexpr long long work() const { return work_; }
    constexpr int waiting() const { return sentences_.size() - next_; }

    /// Valid until one is added.
    constexpr slice<symbol_id> take() {
        assert(waiting() != 0);
        return sentences_[next_++];
    }

    /// Drops those that wait, and lets all be given again.
    constexpr void forget() {
        sentences_ = {};
        next_ = 0;
    }

    constexpr void add_shortest(slice<item> inner, const shortest_contexts<Grammar>& contexts) {
        const buffer<item> whole = in_context(inner, contexts);
        const slice<item> form = whole.all();
        constexpr long long work_per_terminal = 4; // it is spelled, turned, hashed and stored
        buffer<symbol_id> sentence;
        lengths_->spell_backwards(form, sentence, limits::example_sentence_length);
        sentence.reverse();
        work_ += form.size + (work_per_terminal * sentence.size);
        if (sentence.size < limits::example_sentence_length && !has_inner_end(form)) sentences_.intern(sentence.all());
    }

    constexpr void keep_for_variation(slice<item> form) { forms_.intern(form); }

    /// With its first choices made at random, from a fixed seed. It begins with a form that was kept, or as often with
    /// any rule, since the search for those forms may have missed the one that matters.
    constexpr void add_variation(const shortest_contexts<Grammar>& contexts) {
        constexpr int most_choices = 32; // enough for a few turns of each loop near the conflict
        ++work_;
        buffer<item> pending; // not from `?:`, whose temporary g++ 12 frees too early in a constant expression
        if (forms_.size() != 0 && roll(2) == 0)
            pending.append(forms_[roll(forms_.size())]);
        else
            pending.resize(2, g_->rules[roll(g_->rules.size)]);
        if (contexts.way_to(2 * pending[0]).length == endless) return;
        pending.reverse();
        buffer<item> form(1, pending.pop());
        for (int choices = 1 + roll(most_choices), steps = 0; !pending.empty(); ++work_) {
            const item it = pending.pop();
            if (!g_->is_rule(it) || choices == 0 || ++steps > limits::example_sentence_length) {
                form.push(it);
                continue;
            }
            const symbol_entry& rule = g_->symbols[it];
            production_id id = rule.first + roll(rule.count);
            if (lengths_->length_of(id) == endless) id = lengths_->via[it];
            if (rule.count > 1) --choices;
            const int below = pending.size;
            pending.append(g_->body(g_->productions[id]));
            pending.reverse(below);
        }
        add_shortest(form.all(), contexts);
    }

    constexpr void resume() {
        sentences_.resume();
        forms_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(sentences_, forms_); }

private:
    /// A sentential form of the start symbol.
    constexpr buffer<item> in_context(slice<item> form, const shortest_contexts<Grammar>& contexts) const {
        buffer<occurrence> callers; // from the innermost
        for (int site = 2 * form[0]; contexts.way_to(site).outer_site != none; site = contexts.way_to(site).outer_site)
            callers.push(contexts.way_to(site).at);
        buffer<item> symbols;
        for (int index = callers.size; index-- != 0;)
            symbols.append(g_->items.part(g_->productions[callers[index].production].begin, callers[index].position));
        symbols.append({form.data + 1, form.size - 1});
        for (const occurrence& at : callers)
            symbols.append(g_->items.part(at.position + 1, g_->productions[at.production].end));
        return symbols;
    }

    /// Whether something comes after the terminal for the end of the input, so that no input has this form.
    constexpr bool has_inner_end(slice<item> form) const {
        bool has_text_after = false;
        for (buffer<item> pending(form); g_->end != none && !pending.empty();) {
            const item it = pending.pop();
            if (it == g_->end && has_text_after) return true;
            if (g_->is_rule(it)) pending.append(g_->body(g_->productions[lengths_->via[it]]));
            has_text_after = has_text_after || (g_->is_terminal(it) && it != g_->end);
        }
        return false;
    }

    /// A number below `count`, from Knuth's linear congruential generator. `<random>` is not `constexpr`.
    constexpr int roll(int count) {
        state_ = (state_ * 6364136223846793005ULL) + 1442695040888963407ULL;
        return static_cast<int>((state_ >> 33U) % static_cast<unsigned>(count));
    }

    const Grammar* g_;
    const shortest_sentences<Grammar>* lengths_;
    sequence_table<> sentences_;
    sequence_table<> forms_;
    int next_ = 0;
    long long work_ = 0;
    unsigned long long state_ = 0;
};

} // namespace unleft::detail
