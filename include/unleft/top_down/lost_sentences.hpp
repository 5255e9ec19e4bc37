#pragma once

#include <unleft/analysis/ll1.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/rewrite/losses.hpp>
#include <unleft/support/steps.hpp>
#include <unleft/top_down/conflict_sentences.hpp>
#include <unleft/top_down/declared_trees.hpp>
#include <unleft/top_down/packrat.hpp>
#include <unleft/top_down/short_sentences.hpp>

#include <type_traits>

namespace unleft::detail {

/// The job that looks for a sentence that ordered choice loses, or groups otherwise than declared.
///
/// It tries examples for each pair of alternatives that one token predicts. Unless it can show that none of the pairs
/// loses anything, it then tries all short sentences. It reports only what it has seen happen.
template <class Grammar>
class loss_search {
public:
    warning_list losses; // at most one

    /// `g` comes from `written`, has no left recursion, and no terminals that overlap. `sets` and `lengths` are its
    /// own.
    constexpr loss_search(const Grammar& written, const Grammar& g, const first_follow& sets,
                          const shortest_sentences<Grammar>& lengths)
        : written_(&written), g_(&g), sets_(&sets), lengths_(&lengths), contexts_(g, lengths, context_sides::both),
          short_(g, lengths), has_declarations_(declared_trees<Grammar>::declares_any(written)),
          budget_(std::is_constant_evaluated() ? limits::compile_time_loss_search : limits::loss_search) {}

    constexpr bool done() const { return steps_.done(); }
    constexpr long long next_cost() const { return steps_.next_cost(*this, steps); }

    constexpr void advance() {
        const long long before = work();
        steps_.advance(*this, steps);
        last_work_ = work() - before;
        if (steps_.done() || losses.first_loss || work() > budget_) finish();
    }

    constexpr void resume() {
        contexts_.resume();
        declared_.resume();
        short_.resume();
        tried_.resume();
    }

    constexpr auto stored(auto& keep) {
        return keep(losses, contexts_, declared_, short_, predicted_, tried_, contested_, in_doubt_);
    }

private:
    static constexpr int most_examples = 40; // for one pair of alternatives, so that the budget reaches the others

    constexpr long long work() const { return work_ + declared_.work() + short_.work(); }

    /// A finished job is stored element by element.
    constexpr void finish() {
        steps_.stop();
        declared_ = {};
        short_ = short_sentences<Grammar>(*g_, *lengths_);
        tried_ = {};
        predicted_ = {};
    }

    constexpr after_step find_contexts() {
        if (lengths_->length[g_->start] == endless) return after_step::stop;
        if (contexts_.done()) return after_step::go_on;
        contexts_.advance();
        return after_step::repeat;
    }

    constexpr after_step read_declarations() {
        if (!has_declarations_) return after_step::go_on;
        declared_.advance(*written_);
        return declared_.done() ? after_step::go_on : after_step::repeat;
    }

    /// For each rule, for each pair of its contested alternatives, for each example.
    constexpr after_step try_each_example() {
        if (next_example_ != tried_.size())
            try_sentence(tried_[next_example_++], rule_);
        else if (has_pairs_left())
            find_examples_of_next_pair();
        else if (next_rule_ != g_->rules.size)
            list_contested(g_->rules[next_rule_++]);
        else
            return in_doubt_.empty() ? after_step::stop : after_step::go_on;
        return after_step::repeat;
    }

    constexpr bool has_pairs_left() const { return later_ < contested_.size; }

    /// The alternatives of `rule` that share a token with another.
    constexpr void list_contested(symbol_id rule) {
        rule_ = rule;
        const symbol_entry& entry = g_->symbols[rule_];
        if (entry.count < 2 || contexts_.way_to(2 * rule_).length == endless) return;
        predicted_ = set_table(entry.count, sets_->terminals.size);
        set_table tally(2, sets_->terminals.size);
        for (int index = 0; index != entry.count; ++index) {
            const production& p = g_->productions[entry.first + index];
            if (lengths_->length_of(p.begin, p.end) != endless)
                sets_->add_lookahead(*g_, p, p.begin, predicted_, index);
            count_twice(tally, predicted_[index]);
        }
        contested_ = {};
        for (int index = 0; index != entry.count; ++index)
            if (tally.first_common(tally[1], predicted_[index]) != none) contested_.push(index);
        earlier_ = 0;
        later_ = 1;
    }

    constexpr void find_examples_of_next_pair() {
        const int earlier = contested_[earlier_];
        const int later = contested_[later_];
        if (++earlier_ == later_) {
            earlier_ = 0;
            ++later_;
        }
        ++work_;
        if (predicted_.first_common(predicted_[earlier], predicted_[later]) == none) return;

        const production_id first = g_->symbols[rule_].first;
        const conflict_sentences<Grammar> found({*g_, *sets_, *lengths_, contexts_}, first + earlier, first + later);
        work_ += found.work;
        bool may_lose = !found.is_complete;
        for (const auto& example : found.examples) {
            may_lose = may_lose || !example.only_regroups;
            if ((example.only_regroups && !has_declarations_) || tried_.size() == next_example_ + most_examples)
                continue;
            add_example(found.symbols_of(example));
        }
        if (may_lose && (in_doubt_.empty() || in_doubt_.back() != rule_)) in_doubt_.push(rule_);
    }

    constexpr void add_example(const buffer<item>& form) {
        buffer<symbol_id> sentence;
        lengths_->spell_backwards(form.all(), sentence, limits::example_sentence_length);
        sentence.reverse();
        work_ += form.size + (4LL * sentence.size);
        if (sentence.size < limits::example_sentence_length && !has_inner_end(form)) tried_.intern(sentence.all());
    }

    /// Whether something comes after the terminal for the end of the input, so that no input has this form.
    constexpr bool has_inner_end(const buffer<item>& form) const {
        bool has_text_after = false;
        for (buffer<item> pending(form); g_->end != none && !pending.empty();) {
            const item it = pending.pop();
            if (it == g_->end && has_text_after) return true;
            if (g_->is_rule(it)) pending.append(g_->body(g_->productions[lengths_->via[it]]));
            has_text_after = has_text_after || (g_->is_terminal(it) && it != g_->end);
        }
        return false;
    }

    /// It stops early where the work grows so fast that the budget would not reach the last length.
    constexpr after_step try_each_short_sentence() {
        const int length = short_.length();
        if (short_.advance()) try_sentence(short_.sentence.all(), none);
        if (short_.length() == length) return after_step::repeat;
        const long long spent = work() - work_before_length_;
        long long expected = spent;
        for (int next = length; next != limits::short_sentence_length && expected <= budget_; ++next)
            expected = expected * spent / work_of_last_length_;
        work_before_length_ = work();
        work_of_last_length_ = spent + 1;
        // The first hundredth of the budget is too little to tell the rate of growth.
        const bool is_hopeless = length > 1 && spent > budget_ / 100 && expected > 2 * budget_;
        return length == limits::short_sentence_length || is_hopeless ? after_step::stop : after_step::repeat;
    }

    constexpr void try_sentence(slice<symbol_id> sentence, symbol_id suspect) {
        const packrat<Grammar> run(*g_, *sets_, sentence);
        work_ += run.work;
        if (!run.accepts())
            return report(fault::lost_sentence, suspect == none ? find_suspect(run) : suspect, sentence,
                          "ordered choice would refuse the sentence `{0}`, by a choice in `{1}`",
                          "let that rule's alternatives differ from each other and from what follows it");
        if (!has_declarations_) return;
        buffer<item> trace = run.trace(*written_);
        for (item& step : trace) {
            if (step >= 0) continue;
            if (g_->marker_of(step).skipped != 0) return; // no LR parser reduces in that order
            step = ~g_->marker_of(step).production;
        }
        if (const production_id id = declared_.find_wrong_grouping(*written_, trace.all()); id != none)
            report(fault::wrong_grouping, written_->productions[id].head, sentence,
                   "ordered choice would not group `{0}` as declared, in `{1}`",
                   "write rules that say where its operands end");
    }

    /// The last rule in doubt that matched before it had tried all its alternatives.
    constexpr symbol_id find_suspect(const packrat<Grammar>& run) const {
        for (int at = run.attempts.size - 1; at >= 0; --at) {
            const auto [rule, chosen, end] = run.attempts[at];
            for (const symbol_id doubted : in_doubt_)
                if (rule == doubted && chosen != none &&
                    chosen + 1 != g_->symbols[rule].first + g_->symbols[rule].count)
                    return rule;
        }
        return in_doubt_[0];
    }

    constexpr void report(fault kind, symbol_id rule, slice<symbol_id> sentence, std::string_view problem,
                          std::string_view remedy) {
        text_buffer words;
        for (const symbol_id terminal : sentence) write_next_word(words, g_->name(terminal));
        const place where = g_->symbols[rule].where;
        while (rule >= written_->symbols.size) rule = g_->symbols[rule].origin;
        losses.add_loss(kind, where, problem, remedy, {words.empty() ? "ε" : view(words).substr(1), g_->name(rule)});
    }

    constexpr long long cost_of_contexts() const { return contexts_.done() ? 0 : contexts_.next_cost(); }
    constexpr long long cost_of_declarations() const {
        return has_declarations_ ? declared_trees<Grammar>::cost_for(*written_) : 0;
    }

    /// The work for a sentence is known only afterwards, so the next call is billed for it.
    constexpr long long cost_of_sentence() const {
        constexpr long long statements_per_work = 40;
        return (short_.work() == 0 ? 100LL * g_->items.size : 100) + (statements_per_work * last_work_);
    }

    constexpr long long cost_of_example() const {
        if (next_example_ != tried_.size() || has_pairs_left()) return cost_of_sentence();
        const int count = next_rule_ == g_->rules.size ? 0 : g_->symbols[g_->rules[next_rule_]].count;
        return 50 + (200LL * count) + (last_work_ == 0 ? 0 : cost_of_sentence());
    }

    const Grammar* written_;
    const Grammar* g_;
    const first_follow* sets_;
    const shortest_sentences<Grammar>* lengths_;
    shortest_contexts<Grammar> contexts_;
    declared_trees<Grammar> declared_;
    short_sentences<Grammar> short_;
    sequence_table<> tried_;     // the examples
    buffer<symbol_id> in_doubt_; // rules that may lose a sentence

    // The rule at hand.
    symbol_id rule_ = none;
    set_table predicted_;   // by alternative
    buffer<int> contested_; // alternatives
    int earlier_ = 0;       // two of those
    int later_ = 0;

    bool has_declarations_;
    step_counter steps_;
    int next_rule_ = 0;
    int next_example_ = 0;
    long long budget_;
    long long work_ = 0;
    long long last_work_ = 0;
    long long work_before_length_ = 0;
    long long work_of_last_length_ = 1;

    static constexpr job_step<loss_search> steps[] = {
        {&loss_search::find_contexts, &loss_search::cost_of_contexts},
        {&loss_search::read_declarations, &loss_search::cost_of_declarations},
        {&loss_search::try_each_example, &loss_search::cost_of_example},
        {&loss_search::try_each_short_sentence, &loss_search::cost_of_sentence},
    };
};

} // namespace unleft::detail
