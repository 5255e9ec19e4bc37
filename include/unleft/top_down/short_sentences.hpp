#pragma once

#include <unleft/analysis/earley.hpp>

#include <cassert>
#include <utility>

namespace unleft::detail {

/// Goes through the sentences of a grammar, the shorter ones first and each once.
template <class Grammar>
class short_sentences {
public:
    buffer<symbol_id> sentence;

    constexpr short_sentences(const Grammar& g, const shortest_sentences<Grammar>& lengths)
        : g_(&g), sets_(g, lengths) {}

    constexpr long long work() const { return sets_.work; }

    /// All shorter sentences have been given.
    constexpr int length() const { return length_; }

    /// Tries one more prefix. Returns whether `sentence` is now one.
    constexpr bool advance() {
        if (sets_.size() == 0) {
            sets_.prepare();
            return sets_.can_end(0, g_->end);
        }
        if (sentence.size == length_ && length_ != 0) go_back();
        if (length_ == 0) ++length_;
        while (next_ != g_->symbols.size && (!g_->is_terminal(next_) || next_ == g_->end)) ++next_;
        if (next_ == g_->symbols.size) {
            go_back();
            return false;
        }
        const int set = sets_.scan(sentence.size, next_);
        sentence.push(std::exchange(next_, 0));
        assert((set == none || set == sentence.size) && "the set after n terminals is set n");
        if (sets_.least_to_finish(set) > length_ - sentence.size) go_back();
        return sentence.size == length_ && sets_.can_end(set, g_->end);
    }

    constexpr void resume() {
        sentence.own();
        sets_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(sentence, sets_); }

private:
    constexpr void go_back() {
        if (sentence.empty()) ++length_;
        next_ = sentence.empty() ? 0 : sentence.pop() + 1;
        sets_.drop_from(sentence.size + 1);
    }

    const Grammar* g_;
    earley_sets<Grammar> sets_;
    int length_ = 0;
    symbol_id next_ = 0;
};

} // namespace unleft::detail
