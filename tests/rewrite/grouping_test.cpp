// Levels of precedence on random operator grammars, with the library's parser as the judge.
#include <helpers/derivations.hpp>
#include <helpers/grammars.hpp>
#include <helpers/ordered_choice.hpp>
#include <helpers/sentences.hpp>

#include <unleft/rewrite/levels/precedence_levels.hpp>

#include <array>

namespace unleft::test {
namespace {

using detail::flat_grammar;

struct table_shape {
    notation written_in = notation::plain;
    bool is_declared = true;
    bool has_loose_prefix = true; // and `%prec`, which can make any last operand loose
    bool has_own_rules = true;
};

/// A rule `e` with infix, prefix, postfix, ternary and bracketing operators, and sentences of it.
class random_operators {
public:
    random_operators(dice& random, const table_shape& shape) : random_(random), shape_(shape) {
        for (int count = random.roll(1, 4); count != 0; --count)
            levels_.push_back(std::string(pick(std::array{"%left", "%left", "%right", "%nonassoc"})) + " l" +
                              std::to_string(count));
        for (int count = random.roll(2, 6); count != 0; --count) add_operator();
    }

    std::string text() const {
        if (shape_.written_in == notation::antlr) return "grammar g;\ne : N" + alternatives_ + " | L e R ;\n" + rules_;
        std::string declarations;
        for (const std::string& level : levels_) declarations += level + '\n';
        return (shape_.is_declared ? declarations + "%right tightest" + tightest_ + '\n' : "") + "e -> N | L e R" +
               alternatives_ + '\n' + rules_;
    }

    std::string sentence(int depth) { // NOLINT(misc-no-recursion)
        if (depth == 0 || random_.chance(15)) return "N";
        std::string words;
        for (const std::string& symbol : pick(forms_))
            words += (words.empty() ? "" : " ") + (symbol == "e" ? sentence(depth - 1) : symbol);
        return words;
    }

private:
    template <class Range>
    const Range::value_type& pick(const Range& range) {
        return range[static_cast<std::size_t>(random_.roll(0, static_cast<int>(range.size()) - 1))];
    }

    std::string new_token() { return "T" + std::to_string(++tokens_); }

    std::string new_operator(bool is_prefix) {
        std::string token = new_token();
        std::string& level = levels_[static_cast<std::size_t>(random_.roll(0, static_cast<int>(levels_.size()) - 1))];
        (is_prefix && !shape_.has_loose_prefix ? tightest_ : level) += ' ' + token;
        return token;
    }

    void add_operator() {
        const bool is_antlr = shape_.written_in == notation::antlr;
        const int kind = random_.roll(0, 7);
        const bool is_prefix = kind == 3 || kind == 4;
        const std::string token = new_operator(is_prefix);
        std::vector<std::string> form{"e", token, "e"};
        if (kind == 0) form = {"e", token};
        if (kind == 1) form = {"e", token, "e", new_token()};
        if (kind == 2 && (shape_.has_loose_prefix || is_antlr)) form = {"e", token, "e", new_operator(false), "e"};
        if (is_prefix) form = {token, "e"};
        forms_.push_back(form);

        const std::string name = "r" + std::to_string(forms_.size());
        if (!is_antlr && form.size() <= 3 && random_.chance(25)) {
            const std::string second = new_operator(is_prefix);
            rules_ += "op_" + name + " -> " + token + " | " + second + '\n';
            forms_.push_back(form);
            forms_.back()[is_prefix ? 0 : 1] = second;
            form[is_prefix ? 0 : 1] = "op_" + name;
        }
        std::string body = is_antlr && random_.chance(30) ? " <assoc=right>" : "";
        for (const std::string& symbol : form) body += ' ' + symbol;
        if (!is_antlr && shape_.is_declared && shape_.has_loose_prefix && random_.chance(20))
            body += " %prec l" + std::to_string(random_.roll(1, static_cast<int>(levels_.size())));
        const bool is_apart = shape_.has_own_rules && random_.chance(30);
        if (is_apart) rules_ += name + " ->" + body + '\n';
        alternatives_ += " |" + (is_apart ? ' ' + name : body);
    }

    dice& random_;
    table_shape shape_;
    std::vector<std::string> levels_;
    std::string tightest_;
    std::string alternatives_;
    std::string rules_;
    std::vector<std::vector<std::string>> forms_{{"L", "e", "R"}};
    int tokens_ = 0;
};

/// Returns how many sentences the parser refused.
int compare_with_parser(dice& random, const table_shape& shape) {
    random_operators table(random, shape);
    INFO(table.text());
    const flat_grammar g = grammar_of(table.text(), shape.written_in);
    const flat_grammar result = made_top_down(g);
    INFO(text_of(result), warnings_of(result));
    REQUIRE_NOTHROW(check_markers(g, with_levels(g), random));
    REQUIRE_NOTHROW(check_markers(g, result, random));
    REQUIRE(warnings_of(result).empty());
    const flat_grammar levels = with_precedence_levels(g, {.groups_undeclared = false});
    const bool is_exact = warnings_of(levels).empty();
    if (!is_exact) REQUIRE(warnings_of(levels) == holds("`%nonassoc` is not enforced"));
    if (!shape.has_loose_prefix) REQUIRE((is_exact && !has_ll1_conflict(result)));

    const detail::sentence_parser parser(g);
    int refused = 0;
    for (int count = 0; count != 30; ++count) {
        const std::string sentence = table.sentence(1 + (count % 4));
        INFO(sentence);
        const std::string tree = parsed(parser, sentence);
        const bool is_refused = tree.starts_with("error");
        refused += is_refused ? 1 : 0;
        if (is_exact || !is_refused) REQUIRE(by_ordered_choice(result, sentence) == (is_refused ? "refused" : tree));
    }
    return refused;
}

int compare_many(const table_shape& shape) {
    dice random(4);
    int refused = 0;
    for (int round = 0; round != rounds(200); ++round) refused += compare_with_parser(random, shape);
    return refused;
}

} // namespace

TEST_CASE("with prefix operators that bind tightest, the result is LL(1) and groups as the parser does") {
    CHECK(compare_many({.has_loose_prefix = false}) > 50);
}

TEST_CASE("with any declarations, ordered choice groups as the parser does") {
    CHECK(compare_many({}) > 50);
}

TEST_CASE("with nothing declared, ordered choice groups as the parser does") {
    CHECK(compare_many({.is_declared = false}) == 0);
}

TEST_CASE("with ANTLR's order of alternatives, ordered choice groups as the parser does") {
    CHECK(compare_many({.written_in = notation::antlr, .has_own_rules = false}) == 0);
}

} // namespace unleft::test
