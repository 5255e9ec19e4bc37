#include <command/writing/pattern_text.hpp>

#include <unleft/lex/rules/pattern_reader.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace unleft::command {
namespace {

/// Takes the place of the builder of code, and writes the parts of a pattern as a reader meets them.
class pattern_text_builder : public detail::pattern_builder<> {
public:
    explicit pattern_text_builder(const pattern_syntax& syntax) : syntax_(syntax) {}

    int depth() const { return static_cast<int>(groups_.size()); }
    bool has_operand() const { return !groups_.back().back().empty(); }

    void add_character(detail::code_point code) {
        const auto set = detail::character_set<>::of_character(code, ignores_case);
        add_set(set);
        if (set.bounds.size != 2 || set.bounds[1] != code + 1) return;
        detail::text_buffer text;
        append_utf8(text, static_cast<char32_t>(code));
        parts().back().text = syntax_.characters.literal(view(text));
        parts().back().is_literal = true;
    }

    void add_set(const detail::character_set<>& set) {
        pattern_text& part = parts().emplace_back();
        part.text = syntax_.characters.set(members_of(set));
        part.is_legal = !set.bounds.empty();
        part.first = part.characters = set;
    }

    void repeat(int least, int most, bool is_lazy) {
        const pattern_text operand = std::move(parts().back());
        parts().pop_back();
        const bool is_loop = most == unbounded;
        for (int copy = is_loop ? 1 : 0; copy < least; ++copy) parts().push_back(operand);
        if (is_loop) parts().push_back(with_suffix(operand, least == 0 ? '*' : '+', is_lazy));
        for (int copy = least; copy < most; ++copy) parts().push_back(with_suffix(operand, '?', is_lazy));
    }

    void open() { groups_.emplace_back(1); }

    void next_alternative() { groups_.back().emplace_back(); }

    void close() {
        pattern_text group = choice_of(groups_.back());
        groups_.pop_back();
        group.text = '(' + group.text + ')';
        parts().push_back(std::move(group));
    }

    /// Without brackets, ANTLR's command would belong to the last alternative only, and a literal to the parser too.
    pattern_text whole() const {
        const alternatives& all = groups_.front();
        pattern_text result = choice_of(all);
        if (all.size() > 1 || std::ranges::all_of(all.front(), &pattern_text::is_literal))
            result.text = '(' + result.text + ')';
        return result;
    }

private:
    using alternatives = std::vector<std::vector<pattern_text>>;

    std::vector<pattern_text>& parts() { return groups_.back().back(); }

    pattern_text with_suffix(pattern_text part, char suffix, bool is_lazy) const {
        part.text.append(1, suffix).append(is_lazy && syntax_.has_lazy ? "?" : "");
        if (suffix != '?') {
            part.is_legal = part.is_legal && !part.can_be_empty;
            part.is_deterministic = part.is_deterministic && !part.after_match.intersects(part.first);
            part.after_match.add(part.first.bounds.all());
        }
        part.can_be_empty = part.can_be_empty || suffix != '+';
        part.is_literal = false;
        part.is_lazy = part.is_lazy || is_lazy;
        return part;
    }

    static void absorb(pattern_text& whole, const pattern_text& part) {
        whole.is_lazy = whole.is_lazy || part.is_lazy;
        whole.is_legal = whole.is_legal && part.is_legal;
        whole.is_deterministic = whole.is_deterministic && part.is_deterministic;
        whole.characters.add(part.characters.bounds.all());
        whole.after_match.add(part.after_match.bounds.all());
    }

    static pattern_text sequence_of(const std::vector<pattern_text>& parts) {
        pattern_text whole;
        whole.can_be_empty = true;
        for (const pattern_text& next : parts) {
            const bool is_first = &next == parts.data();
            if (!is_first && next.is_literal && (&next - 1)->is_literal)
                whole.text.replace(whole.text.size() - 1, 1, next.text, 1);
            else
                whole.text += (is_first ? "" : " ") + next.text;
            if (whole.after_match.intersects(next.first)) whole.is_deterministic = false;
            if (whole.can_be_empty) whole.first.add(next.first.bounds.all());
            if (next.can_be_empty)
                whole.after_match.add(next.first.bounds.all());
            else
                whole.after_match = {};
            whole.can_be_empty = whole.can_be_empty && next.can_be_empty;
            absorb(whole, next);
        }
        return whole;
    }

    static pattern_text choice_of(const alternatives& group) {
        pattern_text whole;
        for (const std::vector<pattern_text>& parts : group) {
            const pattern_text next = sequence_of(parts);
            whole.text += (&parts == group.data() ? "" : " | ") + next.text;
            if (whole.first.intersects(next.first)) whole.is_deterministic = false;
            whole.first.add(next.first.bounds.all());
            whole.can_be_empty = whole.can_be_empty || next.can_be_empty;
            absorb(whole, next);
        }
        return whole;
    }

    const pattern_syntax& syntax_;
    std::vector<alternatives> groups_;
};

} // namespace

detail::class_members members_of(detail::character_set<> set) {
    detail::class_members members{.ranges = {},
                                  .is_inverted = set.bounds.empty() || set.bounds.back() == detail::end_of_text};
    if (members.is_inverted) set.invert();
    for (int at = 0; at != set.bounds.size; at += 2)
        members.ranges.emplace_back(set.bounds[at], set.bounds[at + 1] - 1);
    return members;
}

pattern_text pattern_in(const pattern_syntax& syntax, std::string_view pattern, bool ignores_case) {
    pattern_text_builder build(syntax);
    build.ignores_case = ignores_case;
    build.open();
    detail::pattern_reader<detail::character_set<>, pattern_text_builder> reader(build, pattern);
    while (!reader.rest.empty() && !build.problem) reader.read_piece();
    return build.whole();
}

} // namespace unleft::command
