#include <helpers/patterns.hpp>

#include <algorithm>
#include <stdexcept>

namespace unleft::test {
namespace {

constexpr int unbounded = 1000;
constexpr const char* letters[] = {"a", "b", "é", "1"};

std::string random_word(std::mt19937& random) {
    std::string word;
    for (auto left = 1 + (random() % 2); left != 0; --left) word += "ab"[random() % 2];
    return word;
}

} // namespace

detail::token_compiler<> compiled_pattern(std::string_view pattern) {
    static const detail::flat_grammar no_grammar;
    const detail::own_token only{.pattern = pattern, .matcher = detail::none};
    return detail::finished(detail::token_compiler(no_grammar, {}, {}, {.own = {.data = &only, .size = 1}}));
}

std::size_t longest_match_of(std::string_view pattern, std::string_view text) {
    const auto compiled = compiled_pattern(pattern);
    if (compiled.problem()) throw std::runtime_error(std::string(view(compiled.problem().message)));
    detail::longest_match<> matches(compiled.result());
    matches.begin(text);
    return matches.at(0, detail::default_mode).end;
}

std::string random_letters(std::mt19937& random) {
    const auto kinds = 1 + (random() % 4);
    std::string text;
    for (auto left = random() % 8 == 0 ? 80 : random() % 9; left != 0; --left) text += letters[random() % kinds];
    return text;
}

random_pattern::random_pattern(std::mt19937& random, bool is_lazy) {
    if (is_lazy) {
        opener_ = random_word(random);
        closer_ = random_word(random);
        text_ = opener_ + ".*?" + closer_;
    } else {
        add_node(random, 4);
    }
}

// NOLINTBEGIN(misc-no-recursion): a tree of four levels

int random_pattern::add_node(std::mt19937& random, int depth) {
    node added{.kind = depth == 0 ? 'c' : "c,,|{{"[random() % 6], .members = {}};
    if (added.kind == 'c') {
        const std::pair<const char*, std::vector<std::string>> classes[] = {
            {"a", {"a"}},          {"b", {"b"}},   {"\\u00E9", {"é"}},       {"[^a]", {"b", "é", "1"}},
            {"[a-b]", {"a", "b"}}, {"\\d", {"1"}}, {"\\w", {"a", "b", "1"}}, {".", {"a", "b", "é", "1"}}};
        const auto& [written, members] = classes[random() % std::size(classes)];
        text_ += written;
        added.members = members;
    } else {
        text_ += '(';
        added.left = add_node(random, depth - 1);
        if (added.kind == '|') text_ += '|';
        if (added.kind != '{') added.right = add_node(random, depth - 1);
        text_ += ')';
    }
    if (added.kind == '{') {
        constexpr struct {
            const char* written;
            int least;
            int most;
        } suffixes[] = {{"*", 0, unbounded}, {"+", 1, unbounded},    {"?", 0, 1},
                        {"{2}", 2, 2},       {"{2,}", 2, unbounded}, {"{1,3}", 1, 3}};
        const auto& suffix = suffixes[random() % std::size(suffixes)];
        text_ += suffix.written;
        added.least = suffix.least;
        added.most = suffix.most;
    }
    nodes_.push_back(added);
    return static_cast<int>(nodes_.size()) - 1;
}

/// The places at which a match of the node can end, if it begins at one of `starts`.
random_pattern::places random_pattern::after(int index, const letter_places& occurrences, const places& starts) const {
    const node& n = nodes_[static_cast<std::size_t>(index)];
    if (n.kind == ',') return after(n.right, occurrences, after(n.left, occurrences, starts));
    places ends;
    const auto add = [&](const places& more) {
        const places before = ends;
        return (ends |= more) != before;
    };
    if (n.kind == '|') {
        add(after(n.left, occurrences, starts));
        add(after(n.right, occurrences, starts));
    } else if (n.kind == '{') {
        places reached = starts;
        for (int count = 0; count <= n.most && (count < n.least || add(reached)); ++count)
            reached = after(n.left, occurrences, reached);
    }
    for (const std::string& member : n.members) ends |= (starts & occurrences.at(member)) << member.size();
    return ends;
}

// NOLINTEND(misc-no-recursion)

random_pattern::letter_places random_pattern::places_in(const std::string& text) {
    letter_places found;
    for (const char* const letter : letters) {
        places& where = found[letter];
        for (std::size_t at = 0; (at = text.find(letter, at)) != std::string::npos; ++at) where.set(at);
    }
    return found;
}

bool random_pattern::matches_empty() const {
    return !nodes_.empty() && after(static_cast<int>(nodes_.size()) - 1, places_in(""), 1)[0];
}

std::size_t random_pattern::end_of_match(const std::string& text, std::size_t from) const {
    if (nodes_.empty()) {
        const std::size_t closer = text.find(closer_, from + opener_.size());
        return text.compare(from, opener_.size(), opener_) != 0 || closer == std::string::npos
                   ? from
                   : closer + closer_.size();
    }
    const places ends = after(static_cast<int>(nodes_.size()) - 1, places_in(text), places().set(from));
    std::size_t end = text.size();
    while (end != from && !ends[end]) --end;
    return end;
}

} // namespace unleft::test
