#pragma once

#include <unleft/analysis/ll1.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/rewrite/losses.hpp>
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
template <class = void>
class basic_loss_search {
public:
    warning_list losses; // at most one

    /// `g` comes from `written`, has no left recursion, and no terminals that overlap. `sets` and `lengths` are its
    /// own.
    constexpr basic_loss_search(const flat_grammar& written, const flat_grammar& g, const first_follow& sets,
                                const shortest_sentences<flat_grammar>& lengths)
        : written_(&written), g_(&g), sets_(&sets), lengths_(&lengths), contexts_(g, lengths, context_sides::both),
          short_(g, lengths), has_declarations_(declared_trees::declares_any(written)),
          budget_(std::is_constant_evaluated() ? limits::compile_time_loss_search : limits::loss_search) {}

    constexpr bool done() const { return phase_ == phase::done; }

    /// The work of a step is known only afterwards, so the next step is billed for it.
    constexpr long long next_cost() const {
        constexpr long long statements_per_work = 40;
        switch (phase_) {
            case phase::find_contexts: return contexts_.done() ? 0 : contexts_.next_cost();
            case phase::read_declarations: return declared_trees::cost_for(*written_);
            case phase::list_alternatives:
                return next_rule_ == g_->rules.size ? 0 : 50 + (200LL * g_->symbols[g_->rules[next_rule_]].count);
            default: return (short_.work() == 0 ? 100LL * g_->items.size : 100) + (statements_per_work * last_work_);
        }
    }

    constexpr void advance() {
        const long long before = work();
        switch (phase_) {
            case phase::find_contexts: phase_ = find_contexts(); break;
            case phase::read_declarations: phase_ = read_declarations(); break;
            case phase::list_alternatives: phase_ = list_alternatives(); break;
            case phase::find_examples: phase_ = find_examples(); break;
            case phase::try_examples: phase_ = try_example(); break;
            default: phase_ = try_short_sentence();
        }
        last_work_ = work() - before;
        if (phase_ == phase::done || losses.first_loss || work() > budget_) finish();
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
    static constexpr int all_up_to = 6; // terminals
    static constexpr int longest_example = 200;
    static constexpr int most_examples = 40; // for one pair

    enum class phase : unsigned char {
        find_contexts,
        read_declarations,
        list_alternatives,
        find_examples,
        try_examples,
        try_short_sentences,
        done
    };

    constexpr long long work() const { return work_ + declared_.work() + short_.work(); }

    /// A finished job is stored element by element.
    constexpr void finish() {
        phase_ = phase::done;
        declared_ = {};
        short_ = short_sentences(*g_, *lengths_);
        tried_ = {};
        predicted_ = {};
    }

    constexpr phase find_contexts() {
        if (lengths_->length[g_->start] == endless) return phase::done;
        if (contexts_.done()) return has_declarations_ ? phase::read_declarations : phase::list_alternatives;
        contexts_.advance();
        return phase::find_contexts;
    }

    constexpr phase read_declarations() {
        declared_.advance(*written_);
        return declared_.done() ? phase::list_alternatives : phase::read_declarations;
    }

    /// Those of the next rule that share a token with another.
    constexpr phase list_alternatives() {
        if (next_rule_ == g_->rules.size) return in_doubt_.empty() ? phase::done : phase::try_short_sentences;
        rule_ = g_->rules[next_rule_++];
        const symbol_entry& entry = g_->symbols[rule_];
        if (entry.count < 2 || contexts_.way_to(2 * rule_).length == endless) return phase::list_alternatives;
        predicted_ = set_table(entry.count, sets_->terminals.size);
        set_table tally(2, sets_->terminals.size);
        for (int index = 0; index != entry.count; ++index) {
            const production& p = g_->productions.data[entry.first + index];
            if (lengths_->length_of(p.begin, p.end) != endless)
                sets_->add_lookahead(*g_, p, p.begin, predicted_, index);
            count_twice(tally, predicted_[index]);
        }
        contested_ = {};
        for (int index = 0; index != entry.count; ++index)
            if (tally.first_common(tally[1], predicted_[index]) != none) contested_.push(index);
        earlier_ = later_ = 0;
        return phase::find_examples;
    }

    constexpr phase find_examples() {
        if (++earlier_ >= later_) {
            earlier_ = 0;
            ++later_;
        }
        if (later_ >= contested_.size) return phase::list_alternatives;
        ++work_;
        if (predicted_.first_common(predicted_[contested_[earlier_]], predicted_[contested_[later_]]) == none)
            return phase::find_examples;

        const production_id first = g_->symbols[rule_].first;
        const conflict_sentences found({*g_, *sets_, *lengths_, contexts_}, first + contested_[earlier_],
                                       first + contested_[later_]);
        work_ += found.work;
        bool may_lose = !found.is_complete;
        for (const auto& example : found.examples) {
            may_lose = may_lose || !example.only_regroups;
            if ((example.only_regroups && !has_declarations_) || tried_.size() == next_example_ + most_examples)
                continue;
            add_example(found.symbols_of(example));
        }
        if (may_lose && (in_doubt_.empty() || in_doubt_.back() != rule_)) in_doubt_.push(rule_);
        return phase::try_examples;
    }

    constexpr void add_example(const buffer<item>& form) {
        buffer<symbol_id> sentence;
        lengths_->spell_backwards(form.all(), sentence, longest_example);
        sentence.reverse();
        work_ += form.size + (4LL * sentence.size);
        if (sentence.size < longest_example && !has_inner_end(form)) tried_.intern(sentence.all());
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

    constexpr phase try_example() {
        if (next_example_ == tried_.size()) return phase::find_examples;
        try_sentence(tried_[next_example_++], rule_);
        return phase::try_examples;
    }

    /// It stops early where the work grows so fast that the budget would not reach the last length.
    constexpr phase try_short_sentence() {
        const int length = short_.length();
        if (short_.advance()) try_sentence(short_.sentence.all(), none);
        if (short_.length() == length) return phase::try_short_sentences;
        const long long spent = work() - work_before_length_;
        long long expected = spent;
        for (int next = length; next != all_up_to && expected <= budget_; ++next)
            expected = expected * spent / work_of_last_length_;
        work_before_length_ = work();
        work_of_last_length_ = spent + 1;
        const bool is_hopeless = length > 1 && spent > budget_ / 100 && expected > 2 * budget_;
        return length == all_up_to || is_hopeless ? phase::done : phase::try_short_sentences;
    }

    constexpr void try_sentence(slice<symbol_id> sentence, symbol_id suspect) {
        const packrat run(*g_, *sets_, sentence);
        work_ += run.work;
        if (!run.accepts())
            return report(fault::lost_sentence, suspect == none ? find_suspect(run) : suspect, sentence,
                          "ordered choice would refuse the sentence `{0}`, by a choice in `{1}`",
                          "let that rule's alternatives differ from each other and from what follows it");
        if (!has_declarations_) return;
        buffer<item> steps = run.trace(*written_);
        for (item& step : steps) {
            if (step >= 0) continue;
            if (g_->marker_of(step).skipped != 0) return; // no LR parser reduces in that order
            step = ~g_->marker_of(step).production;
        }
        if (const production_id id = declared_.find_wrong_grouping(*written_, steps.all()); id != none)
            report(fault::wrong_grouping, written_->productions[id].head, sentence,
                   "ordered choice would not group `{0}` as declared, in `{1}`",
                   "write rules that say where its operands end");
    }

    /// The last rule in doubt that matched before it had tried all its alternatives.
    constexpr symbol_id find_suspect(const packrat& run) const {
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

    const flat_grammar* written_;
    const flat_grammar* g_;
    const first_follow* sets_;
    const shortest_sentences<flat_grammar>* lengths_;
    shortest_contexts<flat_grammar> contexts_;
    declared_trees declared_;
    short_sentences short_;
    sequence_table<> tried_;     // the examples
    buffer<symbol_id> in_doubt_; // rules that may lose a sentence

    // The rule at hand.
    symbol_id rule_ = none;
    set_table predicted_;   // by alternative
    buffer<int> contested_; // alternatives
    int earlier_ = 0;       // two of those
    int later_ = 0;

    bool has_declarations_;
    phase phase_ = phase::find_contexts;
    int next_rule_ = 0;
    int next_example_ = 0;
    long long budget_;
    long long work_ = 0;
    long long last_work_ = 0;
    long long work_before_length_ = 0;
    long long work_of_last_length_ = 1;
};
using loss_search = basic_loss_search<>;

} // namespace unleft::detail
