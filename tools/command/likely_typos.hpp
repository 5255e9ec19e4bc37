#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/nearest_name.hpp>

#include <algorithm>
#include <string>
#include <string_view>

namespace unleft::command {

/// Finds bare terminals that were probably meant to be rules. Such a slip can hide left recursion.
class typo_search {
public:
    explicit typo_search(const detail::flat_grammar& g) : g_(g), is_alone_in_(g.symbols.size, detail::none) {
        for (const detail::production& p : g.productions)
            if (g.length(p) == 1) is_alone_in_[g.left_edge(p)] = p.head;
    }

    /// Why `terminal` looks like a slip, or nothing.
    std::string doubt_about(detail::symbol_id terminal) {
        if (g_.symbols[terminal].kind != detail::role::bare) return {};
        const std::string_view name = g_.name(terminal);
        const std::string heads_no_rule = '`' + std::string(name) + "` heads no rule, so it is a terminal";
        if (name.ends_with('\'')) return heads_no_rule + "; give it a rule, or quote it";
        const std::string_view rule = nearest_rule(terminal);
        return rule.empty() ? "" : heads_no_rule + "; did you mean `" + std::string(rule) + "`? If not, quote it";
    }

private:
    static std::string_view without_brackets(std::string_view name) {
        return name.size() > 2 && name.front() == '<' && name.back() == '>' ? name.substr(1, name.size() - 2) : name;
    }

    /// Short names are all close to each other, and a name in capitals is a token by convention.
    std::string_view nearest_rule(detail::symbol_id terminal) {
        const std::string_view name = without_brackets(g_.name(terminal));
        if (name.size() < 4 || std::ranges::none_of(name, [](char c) { return c >= 'a' && c <= 'z'; })) return {};
        detail::nearest_name nearest(name, 1);
        detail::symbol_id found = detail::none;
        for (int index = 0; index != g_.rules.size && work_left_ > 0; ++index) {
            const std::string_view rule = without_brackets(g_.name(g_.rules[index]));
            const bool is_close_in_size = rule.size() + 1 >= name.size() && rule.size() <= name.size() + 1;
            work_left_ -= is_close_in_size ? static_cast<long long>(rule.size() * name.size()) : 1;
            // `items -> items , item` and `Number -> number` are meant as they stand.
            const bool is_plural = rule.size() == name.size() + 1 && rule.starts_with(name) && rule.ends_with('s');
            if (!is_close_in_size || is_plural || is_alone_in_[terminal] == g_.rules[index]) continue;
            nearest.consider(rule);
            if (nearest.best().data() == rule.data()) found = g_.rules[index];
        }
        return found == detail::none ? "" : g_.name(found);
    }

    const detail::flat_grammar& g_;
    detail::buffer<detail::symbol_id> is_alone_in_;
    long long work_left_ = 100'000'000; // every terminal meets every rule, so the search ends early on a huge grammar
};

} // namespace unleft::command
