#pragma once

#include <unleft/analysis/ll1.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/rewrite/losses.hpp>
#include <unleft/support/steps.hpp>
#include <unleft/top_down/conflict_sentences.hpp>
#include <unleft/top_down/declared_trees.hpp>
#include <unleft/top_down/example_sentences.hpp>
#include <unleft/top_down/found_losses.hpp>
#include <unleft/top_down/packrat.hpp>
#include <unleft/top_down/short_sentences.hpp>

#include <cassert>

namespace unleft::detail {

/// In units of work.
struct search_effort {
    long long budget;         // for the examples and the short sentences
    long long for_longer;     // past `limits::short_sentence_length`, it goes on while a length takes less than this
    long long for_variations; // on top of the budget; a large grammar gets a multiple of it
};

/// The job that looks for a sentence that ordered choice loses, or groups otherwise than declared.
///
/// It tries examples for each pair of alternatives that one token predicts. Unless it can show that none of the pairs
/// loses anything, it then tries all short sentences, and random variations of the examples. It reports only what it
/// has seen happen.
template <class Grammar>
class loss_search {
public:
    found_losses found;

    /// `g` comes from `written`, has no left recursion, and no terminals that overlap. `sets` and `lengths` are its
    /// own.
    constexpr loss_search(const Grammar& written, const Grammar& g, const first_follow& sets,
                          const shortest_sentences<Grammar>& lengths, search_effort effort)
        : written_(&written), g_(&g), sets_(&sets), lengths_(&lengths), contexts_(g, lengths, context_sides::both),
          short_(g, lengths), examples_(g, lengths), has_declarations_(declared_trees<Grammar>::declares_any(written)),
          effort_(effort) {
        assert(!sets.corners.is_left_recursive() && lengths.done());
    }

    constexpr bool done() const { return steps_.done(); }
    constexpr long long next_cost() const { return steps_.next_cost(*this, steps); }

    constexpr void advance() {
        const long long before = work();
        steps_.advance(*this, steps);
        last_work_ = work() - before;
        if (steps_.done() || found.losses.first_loss.kind == fault::wrong_grouping) finish();
    }

    constexpr void resume() {
        contexts_.resume();
        declared_.resume();
        short_.resume();
        examples_.resume();
    }

    constexpr auto stored(auto& keep) {
        return keep(found, contexts_, declared_, short_, examples_, predicted_, contested_, in_doubt_);
    }

private:
    static constexpr int most_examples = 40; // for one pair of alternatives, so that the budget reaches the others
    static constexpr int most_forms = 400;   // for one pair, so that it fits in a stage

    /// Once the verdict is known, it is worth more to reach every pair than to search each to its end.
    static constexpr int most_forms_after_loss = 100;

    constexpr long long work() const { return work_ + declared_.work() + short_.work() + examples_.work(); }
    constexpr int size() const { return g_->size_of(g_->rules.all()); }
    constexpr bool has_loss() const { return static_cast<bool>(found.losses.first_loss); }

    /// A finished job is stored element by element.
    constexpr void finish() {
        steps_.stop();
        found.work = work();
        declared_ = {};
        short_ = short_sentences<Grammar>(*g_, *lengths_);
        examples_ = example_sentences<Grammar>(*g_, *lengths_);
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

    /// For each rule, for each pair of its contested alternatives, for each example. It goes on after a lost sentence,
    /// so that all the choices to blame are mended together.
    constexpr after_step try_each_example() {
        if (work() > effort_.budget) return has_loss() ? after_step::stop : after_step::go_on;
        if (examples_.waiting() != 0) {
            if (is_lost(examples_.take(), rule_)) blame_pair();
        } else if (has_pairs_left()) {
            find_examples_of_next_pair();
        } else if (next_rule_ != g_->rules.size) {
            list_contested(g_->rules[next_rule_++]);
        } else {
            found.is_certain = in_doubt_.empty() || has_loss();
            return found.is_certain ? after_step::stop : after_step::go_on;
        }
        return after_step::repeat;
    }

    constexpr bool has_pairs_left() const { return later_ < contested_.size; }
    constexpr slice<greedy_choice> doubts_of_pair() const { return in_doubt_.part(first_of_pair_, in_doubt_.size); }

    constexpr void blame_pair() {
        // A small grammar that is very ambiguous must not use up the budget before it is refused.
        constexpr long long work_for_any = 5000;
        constexpr long long work_per_symbol = 60; // what PostgreSQL's grammar needs
        if (found.culprits.empty()) {
            const long long enough = work() + work_for_any + (work_per_symbol * size());
            if (enough < effort_.budget) effort_.budget = enough;
        }
        found.culprits.append(doubts_of_pair());
        examples_.forget(); // another pair may lose the same sentence
    }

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
        const conflict_sentences<Grammar> pair({*g_, *sets_, *lengths_, contexts_}, first + earlier, first + later,
                                               has_loss() ? most_forms_after_loss : most_forms);
        work_ += pair.work;
        first_of_pair_ = in_doubt_.size;
        for (const auto& example : pair.examples) {
            if (!example.only_regroups) doubt(example.taken);
            if ((example.only_regroups && (!has_declarations_ || has_loss())) || examples_.waiting() == most_examples)
                continue;
            const buffer<item> form = pair.symbols_of(example);
            examples_.add_shortest(form.all(), contexts_);
            if (!example.only_regroups && !has_loss()) examples_.keep_for_variation(form.all());
        }
        if (!pair.is_complete && doubts_of_pair().empty()) doubt(none);
    }

    constexpr void doubt(symbol_id taken) {
        for (const greedy_choice& known : doubts_of_pair())
            if (known.taken == taken) return;
        in_doubt_.push({rule_, taken});
    }

    /// It stops early where the work grows so fast that the budget would not reach the last length.
    constexpr after_step try_each_short_sentence() {
        constexpr int sample_share = 100; // of the budget: less is too little to tell the rate of growth
        constexpr int longest = 2 * limits::short_sentence_length;
        if (work() > effort_.budget) return after_step::go_on;
        const int length = short_.length();
        if (short_.advance() && finds_loss(short_.sentence.all())) return after_step::stop;
        if (short_.length() == length) return after_step::repeat;
        const long long spent = work() - work_before_length_;
        long long expected = spent;
        for (int next = length; next < limits::short_sentence_length && expected <= effort_.budget; ++next)
            expected = expected * spent / work_of_last_length_;
        work_before_length_ = work();
        work_of_last_length_ = spent + 1;
        const bool is_hopeless = length > 1 && spent > effort_.budget / sample_share && expected > 2 * effort_.budget;
        const bool is_last =
            length >= limits::short_sentence_length && (length == longest || spent >= effort_.for_longer);
        return is_last || is_hopeless ? after_step::go_on : after_step::repeat;
    }

    constexpr after_step try_each_variation() {
        constexpr int symbols_per_share = 500; // a larger grammar has more places to reach, and longer sentences
        if (end_of_variations_ == 0) {
            examples_.forget();
            end_of_variations_ = work() + (effort_.for_variations * (1 + (size() / symbols_per_share)));
        }
        if (work() > end_of_variations_) return after_step::stop;
        examples_.add_variation(contexts_);
        return examples_.waiting() != 0 && finds_loss(examples_.take()) ? after_step::stop : after_step::repeat;
    }

    /// For a sentence that comes from no one pair.
    constexpr bool finds_loss(slice<symbol_id> sentence) {
        is_lost(sentence, none);
        found.is_certain = has_loss();
        return has_loss();
    }

    /// Reports the first loss. Without a `suspect`, it finds the choices to blame.
    constexpr bool is_lost(slice<symbol_id> sentence, symbol_id suspect) {
        const packrat<Grammar> run(*g_, *sets_, sentence);
        work_ += run.work;
        if (has_loss()) return !run.accepts();
        if (!run.accepts()) {
            report(fault::lost_sentence, suspect == none ? blame_choices_in(run) : suspect, sentence,
                   "ordered choice would refuse the sentence `{0}`, by a choice in `{1}`",
                   "let that rule's alternatives differ from each other and from what follows it");
        } else if (has_declarations_) {
            const buffer<item> trace = run.trace(*written_);
            if (const production_id id = declared_.find_wrong_grouping(*written_, *g_, trace.all()); id != none)
                report(fault::wrong_grouping, written_->productions[id].head, sentence,
                       "ordered choice would not group `{0}` as declared, in `{1}`",
                       "write rules that say where its operands end");
        }
        return !run.accepts();
    }

    /// Those in doubt whose rule has matched before it had tried all its alternatives. Returns the last such rule.
    constexpr symbol_id blame_choices_in(const packrat<Grammar>& run) {
        buffer<int> last_match(g_->symbols.size, 0); // counted from 1
        for (int at = 0; at != run.attempts.size; ++at)
            if (const auto [rule, chosen, end] = run.attempts[at];
                chosen != none && chosen + 1 != g_->symbols[rule].first + g_->symbols[rule].count)
                last_match[rule] = at + 1;
        symbol_id suspect = none;
        for (const greedy_choice& doubted : in_doubt_) {
            if (last_match[doubted.rule] == 0) continue;
            found.culprits.push(doubted);
            if (suspect == none || last_match[doubted.rule] > last_match[suspect]) suspect = doubted.rule;
        }
        if (suspect != none) return suspect;
        return in_doubt_.empty() ? g_->start : in_doubt_[0].rule; // the budget has ended before all were known
    }

    constexpr void report(fault kind, symbol_id rule, slice<symbol_id> sentence, std::string_view problem,
                          std::string_view remedy) {
        text_buffer words;
        for (const symbol_id terminal : sentence) write_next_word(words, g_->name(terminal));
        const place where = g_->symbols[rule].where;
        while (rule >= written_->symbols.size) rule = g_->symbols[rule].origin;
        found.losses.add_loss(kind, where, problem, remedy,
                              {words.empty() ? "ε" : view(words).substr(1), g_->name(rule)});
    }

    constexpr long long cost_of_contexts() const { return contexts_.done() ? 0 : contexts_.next_cost(); }
    constexpr long long cost_of_declarations() const {
        return has_declarations_ ? declared_trees<Grammar>::cost_for(*written_) : 0;
    }

    /// The work for a sentence is known only afterwards, so the next call is billed for it.
    constexpr long long cost_of_sentence() const {
        constexpr long long per_call = 100; // statements
        constexpr long long per_work = 40;
        return per_call + (per_work * last_work_);
    }

    constexpr long long cost_of_short_sentence() const {
        constexpr long long per_item = 100; // to set up Earley's recogniser
        return cost_of_sentence() + (short_.work() == 0 ? per_item * g_->items.size : 0);
    }

    constexpr long long cost_of_example() const {
        constexpr long long per_rule = 50;
        constexpr long long per_alternative = 200; // to find the tokens that predict it
        if (examples_.waiting() != 0 || has_pairs_left()) return cost_of_sentence();
        const int count = next_rule_ == g_->rules.size ? 0 : g_->symbols[g_->rules[next_rule_]].count;
        return per_rule + (per_alternative * count) + (last_work_ == 0 ? 0 : cost_of_sentence());
    }

    const Grammar* written_;
    const Grammar* g_;
    const first_follow* sets_;
    const shortest_sentences<Grammar>* lengths_;
    shortest_contexts<Grammar> contexts_;
    declared_trees<Grammar> declared_;
    short_sentences<Grammar> short_;
    example_sentences<Grammar> examples_;
    buffer<greedy_choice> in_doubt_; // the choices that may lose a sentence

    // The rule at hand.
    symbol_id rule_ = none;
    set_table predicted_;   // by alternative
    buffer<int> contested_; // alternatives
    int earlier_ = 0;       // two of those
    int later_ = 0;
    int first_of_pair_ = 0; // in `in_doubt_`

    bool has_declarations_;
    search_effort effort_;
    step_counter steps_;
    int next_rule_ = 0;
    long long end_of_variations_ = 0;
    long long work_ = 0;
    long long last_work_ = 0;
    long long work_before_length_ = 0;
    long long work_of_last_length_ = 1;

    static constexpr job_step<loss_search> steps[] = {
        {&loss_search::find_contexts, &loss_search::cost_of_contexts},
        {&loss_search::read_declarations, &loss_search::cost_of_declarations},
        {&loss_search::try_each_example, &loss_search::cost_of_example},
        {&loss_search::try_each_short_sentence, &loss_search::cost_of_short_sentence},
        {&loss_search::try_each_variation, &loss_search::cost_of_sentence},
    };
};

} // namespace unleft::detail
