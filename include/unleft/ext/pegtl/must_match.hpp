#pragma once

#include <unleft/ext/leaves/furthest_failure.hpp>
#include <unleft/ext/leaves/real_stack.hpp>
#include <unleft/ext/pegtl/versions.hpp>

#include <string>
#include <type_traits>
#include <utility>

// How `must_match` hears how far the `rule_for`s inside it have read.
namespace unleft::detail {

/// Lives as long as one match of `must_match`. It cannot travel as a state, because rules must get the user's alone.
template <class Input>
class peg_failure_log {
public:
    peg_failure_log(const Input& in, bool is_around_rule_for)
        : in_(in), mark_(detail::peg_mark_of(in)), byte_(in.current()), outer_(std::exchange(innermost_, this)),
          own_call_(is_around_rule_for ? stack_watch::calls() + 1 : none) {}
    peg_failure_log(const peg_failure_log&) = delete;
    peg_failure_log(peg_failure_log&&) = delete;
    peg_failure_log& operator=(const peg_failure_log&) = delete;
    peg_failure_log& operator=(peg_failure_log&&) = delete;
    ~peg_failure_log() { innermost_ = outer_; }

    /// The log for this input, or null. An action may parse another.
    static peg_failure_log* of(const Input& in) {
        return innermost_ != nullptr && &innermost_->in_ == &in ? innermost_ : nullptr;
    }

    /// The leaves were tried in vain where the input is.
    [[gnu::noinline]] void note(const program& p, slice<set_word> expected) {
        if (in_.current() < byte_) return;
        if (in_.current() > byte_) grammars_.size = words_.size = 0;
        mark_ = detail::peg_mark_of(in_);
        byte_ = in_.current();
        int first_word = 0;
        for (const program* const earlier : grammars_) {
            if (earlier == &p) break;
            first_word += earlier->first.width;
        }
        if (first_word == words_.size) {
            grammars_.push(&p);
            words_.resize(first_word + expected.size, 0);
        }
        for (int word = 0; word != expected.size; ++word) words_[first_word + word] |= expected[word];
    }

    /// Whether the `rule_for` that asks is all of the rule. It should then raise at once, before the actions of a
    /// shorter sentence can fail for reasons of their own.
    bool is_around_caller() const { return stack_watch::calls() == own_call_; }

    /// After a match, only a failure past its end is an error.
    bool has_error(bool has_matched) const {
        return !grammars_.empty() && (has_matched ? byte_ > in_.current() : byte_ >= in_.current());
    }

    [[noreturn]] void raise(Input& in) const {
        std::string message;
        for (int first_word = 0; const program* const p : grammars_) {
            message += first_word == 0 ? "expected " : ", or ";
            message += expected_in_words<Input>(*p, no_wording, words_.part(first_word, first_word + p->first.width));
            first_word += p->first.width;
        }
        detail::move_peg_input(in, mark_);
        detail::throw_peg_error(message, in);
    }

private:
    static inline thread_local peg_failure_log* innermost_ = nullptr;

    const Input& in_;
    peg_mark<Input> mark_;
    decltype(std::declval<const Input&>().current()) byte_;
    peg_failure_log* outer_;
    int own_call_;
    buffer<const program*> grammars_; // those that have failed there
    buffer<set_word> words_;          // what each has expected
};

struct any_rule_for {};

template <class Rule>
struct peg_must_match {
    using rule_t = peg_must_match;
    using subs_t = peg::type_list<Rule>;

    template <peg::apply_mode Apply, peg::rewind_mode, template <class...> class Action,
              template <class...> class Control, class Input, class... States>
    [[nodiscard]] static bool match(Input& in, States&&... states) {
        if constexpr (rewindable_peg_input<Input>) {
            peg_failure_log<Input> log(in, std::is_base_of_v<any_rule_for, Rule>);
            const bool has_matched =
                Control<Rule>::template match<Apply, caller_rewinds, Action, Control>(in, states...);
            if (log.has_error(has_matched)) log.raise(in);
            if (has_matched) return true;
        } else if (Control<Rule>::template match<Apply, caller_rewinds, Action, Control>(in, states...)) {
            return true;
        }
        // `must_if` would demand a message for a `rule_for`, though only an action's veto gets here.
        if constexpr (std::is_base_of_v<any_rule_for, Rule>)
            peg::normal<Rule>::raise(std::as_const(in), states...);
        else
            Control<Rule>::raise(std::as_const(in), states...);
        return false;
    }
};

} // namespace unleft::detail

template <class Name, class Rule>
struct TAO_PEGTL_NAMESPACE::analyze_traits<Name, unleft::detail::peg_must_match<Rule>> : analyze_seq_traits<Rule> {};
