#pragma once

#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/top_down/beginnings.hpp>

namespace unleft::detail {

/// In items, markers included.
template <class Grammar>
constexpr int common_prefix_length(const Grammar& g, const production& a, const production& b) {
    const int most = smaller(a.end - a.begin, b.end - b.begin);
    int length = 0;
    while (length != most && g.items.data[a.begin + length] == g.items.data[b.begin + length]) ++length;
    return length;
}

/// The rules that factoring adds, looked up by their alternatives. So where two loops are written out side by side,
/// the helper for their next turn is the one that is being built, and the loop closes.
///
/// `Grammar` is `flat_grammar`. It is a parameter, here and in the rest of this folder, so that only a program that
/// factors through rules compiles this.
template <class Grammar>
class helper_table {
public:
    struct helper {
        symbol_id rule;
        production_id first; // its alternatives as they were asked for
        int count;
        bool is_new_choice; // false if they are part of an older rule, where they have been factored already
        int bucket;
        int next; // in the bucket
    };

    buffer<helper> helpers; // in the order of their symbols

    constexpr symbol_id rule_for(Grammar& g, beginnings<Grammar>& sets, const alternatives& bodies, symbol_id source,
                                 bool is_new_choice) {
        if (buckets_.empty()) buckets_.resize(bucket_count, none);
        const int bucket = bucket_of(g, bodies);
        for (int index = buckets_.data[bucket]; index != none; index = helpers.data[index].next)
            if (const helper& known = helpers.data[index];
                g.symbols.data[known.rule].count != 0 && has(g, known, bodies))
                return known.rule;

        const symbol_id rule = g.add_primed(source, role::piece);
        helpers.push({rule, g.productions.size, bodies.size, is_new_choice, bucket, buckets_.data[bucket]});
        buckets_.data[bucket] = helpers.size - 1;
        g.replace(rule, bodies.all());
        sets.learn(g, rule);
        return rule;
    }

    constexpr void forget_from(int index) {
        while (helpers.size != index) {
            const helper last = helpers.pop();
            buckets_.data[last.bucket] = last.next;
        }
    }

    constexpr void resume() {
        buckets_.own();
        helpers.own();
    }

    constexpr auto stored(auto& keep) { return keep(helpers, buckets_); }

private:
    static constexpr int bucket_count = 509;

    static constexpr int bucket_of(const Grammar& g, const alternatives& bodies) {
        unsigned hash = 0;
        for (const production& p : bodies)
            for (int at = p.begin; at != p.end; ++at) hash = (hash * 31U) + static_cast<unsigned>(g.items.data[at]);
        return static_cast<int>(hash % static_cast<unsigned>(bucket_count));
    }

    static constexpr bool has(const Grammar& g, const helper& known, const alternatives& bodies) {
        if (known.count != bodies.size) return false;
        for (int index = 0; index != bodies.size; ++index) {
            const production& a = g.productions.data[known.first + index];
            const production& b = bodies.data[index];
            if (a.end - a.begin != b.end - b.begin || common_prefix_length(g, a, b) != a.end - a.begin) return false;
        }
        return true;
    }

    buffer<int> buckets_;
};

} // namespace unleft::detail
