#pragma once

#include "random_rules.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace unleft::test::random_peg {

inline std::string node_text(int rule, std::size_t begin, std::size_t end, const std::string& children) {
    return "(" + std::to_string(rule) + " " + std::to_string(begin) + "-" + std::to_string(end) + children + ")";
}

/// The reference: a rule that calls itself at the same place gets its last result there, at first a failure, and is
/// matched again for as long as that result grows (Medeiros, Mascarenhas and Ierusalimschy, "Left recursion in parsing
/// expression grammars", 2014).
///
/// In that paper a base case that stands before a recursive alternative keeps the seed from growing. `skips_bases`
/// passes over it instead, as β α* does.
class seed_growing {
public:
    struct match {
        std::size_t end;
        std::string tree;
        unsigned seeds = 0; // a bit for each rule whose seed it begins with
    };

    seed_growing(const table& rules, bool skips_bases) : rules_(rules), skips_bases_(skips_bases) {}

    std::optional<match> parse(std::string_view text) {
        text_ = text;
        return call(0, 0, {});
    }

    bool is_nullable(int index, unsigned open = 0) const {
        const expression& e = rules_[index];
        const auto nullable = [&](int part) { return is_nullable(part, open); };
        switch (e.what) {
            case kind::letter: return false;
            case kind::call:
                return (open & bit(e.value)) == 0 && is_nullable(rules_.body_of(e.value), open | bit(e.value));
            case kind::sor: return std::ranges::any_of(parts_of(e), nullable);
            case kind::seq:
            case kind::plus: return std::ranges::all_of(parts_of(e), nullable);
            default: return true;
        }
    }

    static std::span<const int> parts_of(const expression& e) {
        return {e.parts.data(), static_cast<std::size_t>(e.count)};
    }

private:
    /// The rule that is growing, and where.
    struct growth {
        int rule = -1;
        std::size_t at = 0;
    };

    static unsigned bit(int rule) { return 1U << static_cast<unsigned>(rule); }

    bool can_begin_with(int index, int rule, unsigned open = 0) const {
        const expression& e = rules_[index];
        if (e.what == kind::call)
            return e.value == rule ||
                   ((open & bit(e.value)) == 0 && can_begin_with(rules_.body_of(e.value), rule, open | bit(e.value)));
        for (const int part : parts_of(e)) {
            if (can_begin_with(part, rule, open)) return true;
            if (e.what == kind::seq && !is_nullable(part)) break;
        }
        return false;
    }

    std::optional<match> call(int rule, std::size_t at, growth outer) {
        const auto [entry, is_new] = seeds_.try_emplace({rule, at});
        std::optional<match>& seed = entry->second;
        if (!is_new) return seed ? std::optional(match{seed->end, seed->tree, seed->seeds | bit(rule)}) : std::nullopt;
        for (growth now = outer;; now = {.rule = rule, .at = at}) {
            const std::optional<match> next = run(rules_.body_of(rule), at, now);
            if (!next || (seed && next->end <= seed->end)) break;
            seed = match{next->end, node_text(rule, at, next->end, next->tree), next->seeds & ~bit(rule)};
        }
        return seeds_.extract(entry).mapped();
    }

    bool extend(match& all, int part, std::size_t begin, growth now) {
        const std::optional<match> next = run(part, all.end, now);
        if (!next) return false;
        if (all.end == begin) all.seeds |= next->seeds;
        all.end = next->end;
        all.tree += next->tree;
        return true;
    }

    std::optional<match> run(int index, std::size_t at, growth now) {
        const expression& e = rules_[index];
        const bool needs_seed = skips_bases_ && now.rule != -1 && now.at == at && can_begin_with(index, now.rule);
        if (!needs_seed) now = {};
        const auto counts = [&](const std::optional<match>& m) {
            return m && (!needs_seed || (m->seeds & bit(now.rule)) != 0);
        };

        match all{.end = at, .tree = ""};
        const auto append = [&](int part) { return extend(all, part, at, now); };
        switch (e.what) {
            case kind::letter:
                if (at == text_.size() || text_[at] != e.value) return {};
                ++all.end;
                break;
            case kind::call:
                if (std::optional<match> m = call(e.value, at, now); counts(m)) return m;
                return {};
            case kind::sor:
                for (const int part : parts_of(e))
                    if (std::optional<match> m = run(part, at, now); counts(m)) return m;
                return {};
            case kind::seq:
                if (!std::ranges::all_of(parts_of(e), append)) return {};
                break;
            case kind::not_at:
                if (run(e.parts[0], at, now)) return {};
                break;
            default:
                if (!append(e.parts[0]) && e.what == kind::plus) return {};
                while (e.what != kind::opt && all.end != at && append(e.parts[0])) {}
        }
        return counts(all) ? std::optional(all) : std::nullopt;
    }

    const table& rules_;
    bool skips_bases_;
    std::string_view text_;
    std::map<std::pair<int, std::size_t>, std::optional<match>> seeds_;
};

} // namespace unleft::test::random_peg
