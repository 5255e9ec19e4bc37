#include <helpers/ordered_choice.hpp>

#include <unleft/analysis/ll1.hpp>
#include <unleft/top_down/steps.hpp>

#include <algorithm>
#include <iterator>
#include <map>
#include <numeric>
#include <sstream>
#include <vector>

namespace unleft::test {
namespace {

using detail::flat_grammar;
using detail::item;

class walker {
public:
    std::vector<item> trace; // terminals and markers

    walker(const flat_grammar& g, std::istringstream sentence)
        : g_(g), words_(std::istream_iterator<std::string>(sentence), {}) {}

    bool is_at_end() const { return position_ == words_.size(); }

    bool match(item it) { // NOLINT(misc-no-recursion)
        if (!g_.is_rule(it)) {
            if (it >= 0 && (is_at_end() || !matches(it, words_[position_++]))) return false;
            trace.push_back(it);
            return true;
        }
        const std::size_t position = position_;
        const std::size_t traced = trace.size();
        for (const detail::production& p : g_.alternatives_of(it)) {
            int at = p.begin;
            while (at != p.end && match(g_.items[at])) ++at;
            if (at == p.end) return true;
            position_ = position;
            trace.resize(traced);
        }
        return false;
    }

private:
    bool matches(item terminal, const std::string& word) const {
        return word == g_.name(terminal) || g_.symbols[terminal].nature != detail::trait::ordinary;
    }

    const flat_grammar& g_;
    std::vector<std::string> words_;
    std::size_t position_ = 0;
};

} // namespace

flat_grammar with_levels(const flat_grammar& g, bool declared_only) {
    const detail::level_options options = declared_only ? detail::declared_levels_only() : detail::level_options{};
    return detail::with_precedence_levels(g, options);
}

flat_grammar made_top_down(const flat_grammar& g) {
    return detail::for_top_down(g, true);
}

flat_grammar top_down_or_refused(const flat_grammar& g) {
    return detail::for_top_down(g, false);
}

std::string warnings_of(const flat_grammar& g) {
    std::string lines;
    for (int index = 0; index != g.warnings.size(); ++index)
        lines += std::to_string(g.warnings.where(index).line) + ": " + std::string(g.warnings.message(index)) + '\n';
    return lines;
}

bool has_ll1_conflict(const flat_grammar& g) {
    const detail::first_follow sets = detail::find_first_follow(g);
    return detail::finished(detail::ll1_check(g, sets)).has_conflict();
}

std::string by_ordered_choice(const flat_grammar& g, const std::string& sentence) {
    walker walk(g, std::istringstream(sentence));
    if (!walk.match(g.start) || !walk.is_at_end()) return "refused";
    std::vector<std::string> stack; // each with a space before it
    const auto reduce = [&](detail::marker m) {
        const detail::slice<item> body = g.written_body(m.production);
        std::string children;
        for (int child = 0; child != m.skipped; ++child) children += " (" + std::string(g.name(body[child])) + ')';
        const auto first = stack.end() - (body.size - m.skipped);
        children = std::accumulate(first, stack.end(), children);
        stack.erase(first, stack.end());
        const detail::symbol_id head = g.productions[m.production].head;
        stack.push_back(g.is_bracket(head) ? children : " (" + std::string(g.name(head)) + children + ')');
    };
    detail::deferred_markers<> deferred;
    for (const item it : walk.trace) {
        if (it >= 0)
            stack.push_back(' ' + std::string(g.name(it)));
        else
            deferred.meet(g.marker_of(it), reduce);
    }
    return stack.back().substr(1);
}

int count_accepted(const flat_grammar& g, const std::vector<std::string>& sentences) {
    const detail::first_follow sets = detail::find_first_follow(g);
    std::map<std::string, detail::symbol_id> terminals;
    for (const detail::symbol_id terminal : sets.terminals.part(1, sets.terminals.size))
        terminals.emplace(g.name(terminal), terminal);
    return static_cast<int>(std::ranges::count_if(sentences, [&](const std::string& sentence) {
        std::istringstream words(sentence);
        detail::buffer<detail::symbol_id> tokens;
        for (std::string word; words >> word;) tokens.push(terminals.at(word));
        return detail::packrat(g, sets, tokens.all()).accepts();
    }));
}

} // namespace unleft::test
