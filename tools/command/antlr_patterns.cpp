#include "antlr_patterns.hpp"

#include <unleft/lex/rules/pattern_reader.hpp>

#include <utility>
#include <vector>

namespace unleft::command {
namespace {

/// Takes the place of the builder of code, and writes the parts of a pattern as a reader meets them.
class lexer_rule_builder : public detail::pattern_builder<> {
public:
    /// ANTLR takes no empty set, and no loop over what can be empty.
    bool is_legal = true;

    int depth() const { return static_cast<int>(groups_.size()); }
    bool has_operand() const { return !groups_.back().back().empty(); }

    void add_character(detail::code_point code) {
        parts().push_back({'\'' + detail::antlr_character(static_cast<char32_t>(code)) + '\'', false, true});
    }

    void add_set(const detail::character_set<>& set) {
        is_legal = is_legal && !set.bounds.empty();
        if (is_legal) parts().push_back({antlr_set(members_of(set)), false, false});
    }

    void repeat(int least, int most, bool is_lazy) {
        const part operand = parts().back();
        parts().pop_back();
        const bool is_loop = most == unbounded;
        is_legal = is_legal && !(is_loop && operand.can_be_empty);
        const std::string lazy = is_lazy ? "?" : "";
        for (int copy = is_loop ? 1 : 0; copy < least; ++copy) parts().push_back(operand);
        if (is_loop) parts().push_back({operand.text + (least == 0 ? '*' : '+') + lazy, least == 0, false});
        for (int copy = least; copy < most; ++copy) parts().push_back({operand.text + '?' + lazy, true, false});
    }

    void open() { groups_.emplace_back(1); }

    void next_alternative() { groups_.back().emplace_back(); }

    void close() {
        const part group = joined(groups_.back());
        groups_.pop_back();
        parts().push_back({'(' + group.text + ')', group.can_be_empty, false});
    }

    /// Without brackets, a command would belong to the last alternative only, and a literal to the parser's too.
    std::string text() const {
        const alternatives& whole = groups_.front();
        const bool is_literal = std::ranges::all_of(whole.front(), &part::is_literal);
        return whole.size() > 1 || is_literal ? '(' + joined(whole).text + ')' : joined(whole).text;
    }

private:
    struct part {
        std::string text;
        bool can_be_empty;
        bool is_literal;
    };
    using alternatives = std::vector<std::vector<part>>;

    std::vector<part>& parts() { return groups_.back().back(); }

    static part joined(const alternatives& group) {
        part whole{{}, false, false};
        for (const std::vector<part>& sequence : group) {
            if (&sequence != group.data()) whole.text += " | ";
            for (const part& next : sequence) {
                const bool is_first = &next == sequence.data();
                if (!is_first && next.is_literal && (&next - 1)->is_literal)
                    whole.text.replace(whole.text.size() - 1, 1, next.text, 1);
                else
                    whole.text += (is_first ? "" : " ") + next.text;
            }
            whole.can_be_empty = whole.can_be_empty || std::ranges::all_of(sequence, &part::can_be_empty);
        }
        return whole;
    }

    std::vector<alternatives> groups_;
};

} // namespace

detail::class_members members_of(detail::character_set<> set) {
    detail::class_members members{.ranges = {}, .is_inverted = set.bounds.back() == detail::end_of_text};
    if (members.is_inverted) set.invert();
    for (int at = 0; at != set.bounds.size; at += 2)
        members.ranges.emplace_back(set.bounds[at], set.bounds[at + 1] - 1);
    return members;
}

std::optional<std::string> as_lexer_rule(std::string_view pattern) {
    lexer_rule_builder build;
    build.open();
    detail::pattern_reader<detail::character_set<>, lexer_rule_builder> reader(build, pattern);
    while (!reader.rest.empty() && build.is_legal && !build.problem) reader.read_piece();
    if (!build.is_legal || build.problem) return std::nullopt;
    return build.text();
}

} // namespace unleft::command
