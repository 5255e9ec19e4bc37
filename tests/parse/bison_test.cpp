// Precedence, with Bison as the judge.

#include "bison_judge.hpp"

#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>
#include <helpers/sentences.hpp>

#include <unleft/analysis/lr/contested_steps.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace unleft::test {
namespace {

using detail::flat_grammar;
using words = std::vector<std::string>;

std::string joined(const words& parts) {
    std::string text;
    for (const std::string& part : parts) text += (text.empty() ? "" : " ") + part;
    return text;
}

enum class difficulty : unsigned char {
    plain,   // binary, prefix, postfix, ternary and bracketing operators, some in rules of their own
    tangled, // also productions that begin one another, optional operands, empty rules, and statements around it all
};

/// Operators on random levels.
class operator_grammar {
public:
    struct production {
        std::string head;
        words body;
        std::string precedence;
    };

    std::string start = "e";
    std::vector<std::pair<std::string, words>> levels;
    std::vector<production> productions;
    words terminals;

    operator_grammar(dice& random, difficulty kind) : random_(random) {
        for (int count = random.roll(1, 4); count != 0; --count)
            levels.emplace_back(
                words{"%left", "%left", "%right", "%nonassoc"}[static_cast<std::size_t>(random.roll(0, 3))],
                words{new_terminal()});
        productions.push_back({start, {new_terminal()}, ""});
        productions.push_back({start, {new_terminal(), start, new_terminal()}, ""});
        for (int count = kind == difficulty::plain ? random.roll(2, 6) : random.roll(1, 3); count != 0; --count)
            add_operator();
        if (kind == difficulty::plain) return;
        for (int count = random.roll(1, 3); count != 0; --count) add_tangle();
        if (random.chance(25)) add_statements();
    }

    std::string text() const {
        std::string out = "%start " + start + "\n";
        for (const auto& [directive, names] : levels) out += directive + " " + joined(names) + "\n";
        for (const production& p : productions) out += p.head + " -> " + joined(p.body) + p.precedence + "\n";
        return out;
    }

private:
    std::string new_terminal() { return terminals.emplace_back("t" + std::to_string(terminals.size())); }
    words& some_level() {
        return levels[static_cast<std::size_t>(random_.roll(0, static_cast<int>(levels.size()) - 1))].second;
    }
    std::string new_operator() { return some_level().emplace_back(new_terminal()); }

    std::string new_rule() { return "r" + std::to_string(rule_count_++); }
    std::string some_precedence(int percent) { return random_.chance(percent) ? " %prec " + some_level().front() : ""; }

    /// As it is, or in a rule of its own.
    void add(production p) {
        if (random_.chance(30)) {
            const std::string own = new_rule();
            productions.push_back({p.head, {own}, ""});
            p.head = own;
        }
        productions.push_back(p);
    }

    void add_tangle() {
        const std::string op = spare_binary_.empty() || random_.chance(70) ? new_operator() : spare_binary_;
        const words front = random_.chance(50) ? words{op} : words{start, op}; // prefix, or infix
        const auto add_with = [&](const words& rest) {
            words body = front;
            body.insert(body.end(), rest.begin(), rest.end());
            add({start, body, some_precedence(30)});
        };
        const std::string helper = new_rule();
        switch (random_.roll(0, 5)) {
            case 0: add_with({start}), add_with({start, new_operator(), start}); break;
            case 1: add_with({start, new_operator()}), add_with({start}); break;
            case 2: add_with({}), add_with({start}); break;
            case 3:
                add_with({helper});
                productions.push_back({helper, {}, some_precedence(100)});
                productions.push_back({helper, {start}, some_precedence(100)});
                break;
            case 4:
                add_with({start, helper});
                productions.push_back({helper, {}, some_precedence(100)});
                if (random_.chance(70)) productions.push_back({helper, {new_operator(), start}, some_precedence(30)});
                break;
            default: add_with({start}), add_with({start, new_operator(), start, new_terminal()}), add_with({});
        }
        if (front.size() == 1 && random_.chance(50)) add({start, {start, op, start}, ""});
    }

    /// Here an operator's token follows an operand in some places only.
    void add_statements() {
        const std::string expression = std::exchange(start, "s");
        const std::string keyword = new_operator();
        productions.push_back({start, {expression}, ""});
        add({start, {keyword, start}, some_precedence(30)});
        add({start, {keyword, start, new_operator(), start}, some_precedence(30)});
        add({start, {new_operator(), expression}, some_precedence(30)});
        add({start, {new_terminal(), start, some_level().back(), new_terminal()}, ""});
    }

    void add_operator() {
        production p{.head = start, .body = {}, .precedence = some_precedence(25)};
        const int form = random_.roll(0, 7);
        if (form == 0) {
            p.body = {start, new_operator()};
        } else if (form == 1) {
            p.body = {start, new_operator(), start, new_terminal()};
        } else if (form == 2) {
            p.body = {start, new_operator(), start, new_operator(), start};
        } else if (form <= 4) {
            p.body = {spare_binary_.empty() ? new_operator() : spare_binary_, start};
            spare_binary_.clear();
        } else {
            spare_binary_ = new_operator();
            p.body = {start, spare_binary_, start};
        }
        add(p);
    }

    dice& random_;
    int rule_count_ = 0;
    std::string spare_binary_; // may also become a prefix operator, as `-` does
};

/// Makes up sentences: at random near the root, and below that by the lowest trees.
class sentence_maker {
public:
    /// A rule other than the start symbol is chosen at random only with this chance, once the depth allows it.
    sentence_maker(const flat_grammar& g, dice& random, int other_rules_percent)
        : g_(g), random_(random), lowest_(find_productive(g)), other_rules_percent_(other_rules_percent) {}

    /// One in ten lacks a token.
    bison_judge::sentence next(int depth) {
        bison_judge::sentence made;
        derive(g_.start, depth, made);
        if (!made.empty() && random_.chance(10))
            made.erase(made.begin() + random_.roll(0, static_cast<int>(made.size()) - 1));
        return made;
    }

private:
    void derive(detail::symbol_id symbol, int depth, bison_judge::sentence& made) { // NOLINT(misc-no-recursion)
        if (g_.is_terminal(symbol)) return made.push_back(symbol);
        const detail::symbol_entry& rule = g_.symbols[symbol];
        const bool is_free = depth > 0 && (symbol == g_.start || random_.chance(other_rules_percent_));
        for (const detail::symbol_id child :
             g_.written_body(is_free ? rule.first + random_.roll(0, rule.count - 1) : lowest_[symbol]))
            derive(child, depth - 1, made);
    }

    const flat_grammar& g_;
    dice& random_;
    detail::witnesses lowest_;
    int other_rules_percent_;
};

std::string shape_of(tree::node node) { // NOLINT(misc-no-recursion)
    if (node.is_terminal()) return ".";
    std::string shape = "(" + std::string(node.name());
    for (std::size_t child = 0; child != node.size(); ++child) shape += " " + shape_of(node[child]);
    return shape + ")";
}

std::string spelled(const flat_grammar& g, const bison_judge::sentence& terminals) {
    words names;
    for (const detail::symbol_id terminal : terminals) names.emplace_back(g.name(terminal));
    return joined(names);
}

std::string answer_of(const detail::sentence_parser& parser, const std::string& sentence) {
    const result<tree> whole = parser.parse(sentence);
    std::string answer = whole ? shape_of(whole->root()) : "error";
    // The search must agree.
    const result<tree> front =
        parser.parse(sentence, detail::extent::longest_prefix, detail::sentence_parser::engine::gll);
    REQUIRE_MESSAGE((front && front.consumed() == sentence.size() ? shape_of(front->root()) : "error") == answer,
                    sentence);
    return answer;
}

struct tally {
    int grammars = 0;
    int predictive = 0;
    int sentences = 0;
    int refused = 0;
};

/// Compares verdicts and trees on each of some random grammars in which Bison has no conflict left.
tally compare_with_bison(std::uint32_t seed, std::size_t count, difficulty kind) {
    dice random(seed);
    std::vector<flat_grammar> grammars;
    while (grammars.size() != count) grammars.push_back(grammar_of(operator_grammar(random, kind).text()));
    bison_judge judge(grammars, "ielr");

    tally total;
    std::vector<std::pair<std::string, std::string>> ours; // the answer, and the question
    for (std::size_t number = 0; number != count; ++number) {
        if (judge.has_conflict(number)) continue;
        const flat_grammar& g = grammars[number];
        const std::string text = text_of(g);
        INFO(text);
        const detail::sentence_parser parser(g);
        CHECK(parser.warnings().size() == 0);
        ++total.grammars;
        total.predictive += parser.tables().is_predictive ? 1 : 0;
        sentence_maker maker(g, random, 100);
        for (int turn = 0; turn != 50; ++turn) {
            const bison_judge::sentence terminals = maker.next(random.roll(2, 4));
            judge.ask(number, terminals);
            ours.emplace_back(answer_of(parser, spelled(g, terminals)), text + spelled(g, terminals));
        }
    }

    std::istringstream theirs(judge.answers());
    for (const auto& [answer, question] : ours) {
        std::string line;
        std::getline(theirs, line);
        INFO(question);
        REQUIRE(answer == line);
        ++total.sentences;
        total.refused += line == "error" ? 1 : 0;
    }
    return total;
}

/// A few rules of any shape over a, b, c and d, with levels for most of those.
flat_grammar any_grammar_with_levels(dice& random) {
    for (;;) {
        std::string text;
        for (const char* token : {"a", "b", "c", "d"}) {
            if (text.empty() || random.chance(60))
                text += words{"\n%left", "\n%right", "\n%nonassoc"}[index(random.roll(0, 2))];
            if (text.find(" a") == std::string::npos || random.chance(90)) (text += ' ') += token;
        }
        const grammar_shape shape{
            .rules = 3, .alternatives = 4, .terminals = 4, .empty_percent = 8, .rule_percent = 45};
        flat_grammar g = grammar_of(text + '\n' + random_grammar(random, shape).text());
        if (g.problem) continue;
        // Bison's parser may never end for a grammar with a cycle, and it reports no conflict in a rule that is not
        // used.
        const detail::buffer<int> is_used = find_reachable(g);
        const auto is_useless = [&](const detail::production& p) {
            return is_used[p.head] == 0 || (g.length(p) == 1 && g.left_edge(p) == p.head);
        };
        if (std::ranges::none_of(g.productions, is_useless) && !find_troubles(g, find_left_corners(g)).any) return g;
    }
}

struct question {
    std::size_t grammar;
    std::string sentence;
};

/// Requires Bison's tree for each sentence that Bison accepts. Returns how many it has compared.
int compare_trees(const bison_judge& judge, const std::vector<flat_grammar>& grammars,
                  const std::vector<question>& questions) {
    std::istringstream theirs(judge.answers());
    std::optional<detail::sentence_parser> parser;
    std::size_t parsed_by = grammars.size();
    int accepted = 0;
    for (const auto& [number, sentence] : questions) {
        std::string line;
        REQUIRE(std::getline(theirs, line));
        if (line == "error") continue;
        if (std::exchange(parsed_by, number) != number || !parser) parser.emplace(grammars[number]);
        // Bison does not report a conflict that `%nonassoc` keeps its parser from reaching.
        if (parser->warnings().first_loss) continue;
        INFO((grammars[number].written < 100 ? text_of(grammars[number]) : ""), sentence);
        REQUIRE(answer_of(*parser, sentence) == line);
        ++accepted;
    }
    return accepted;
}

/// Such as `e -> e op e`, which has the level of the operator here, and none in Bison.
bool has_further_levels(const flat_grammar& g) {
    const detail::operator_table operators = find_operators(g, find_nullable(g));
    for (detail::production_id id = 0; id != g.written; ++id)
        if (operators.has_precedence(id) && level_of_production(g, g.productions[id]) == 0) return true;
    return false;
}

/// A yacc file gets Bison's trees whatever its conflicts, and any other grammar if it has none.
int compare_any_grammars(int seed, bool is_yacc) {
    dice random(static_cast<std::uint32_t>(seed));
    std::vector<flat_grammar> grammars;
    while (grammars.size() != 250) grammars.emplace_back(any_grammar_with_levels(random)).prefers_shift = is_yacc;
    bison_judge judge(grammars, is_yacc ? "ielr" : "lalr"); // where conflicts are left, LALR(1) adds its own
    std::vector<question> questions;
    for (std::size_t number = 0; number != grammars.size(); ++number) {
        if (judge.has_conflict(number) && (!is_yacc || has_further_levels(grammars[number]))) continue;
        sentence_maker maker(grammars[number], random, 100);
        for (int turn = 0; turn != 12; ++turn) {
            const bison_judge::sentence terminals = maker.next(random.roll(2, 4));
            judge.ask(number, terminals);
            questions.push_back({number, spelled(grammars[number], terminals)});
        }
    }
    return compare_trees(judge, grammars, questions);
}

/// Takes random steps as an LR parser can. Returns them if they derive a sentence.
detail::lr_steps random_derivation(const detail::rule_table& rules, detail::lr0_automaton& states, dice& random) {
    detail::lr_stack stack(rules, states);
    detail::lr_steps steps;
    while (steps.size != 40 && !(stack.can_shift(detail::lr_stack::no_token) && random.chance(40))) {
        std::vector<detail::item> possible;
        for (const detail::production_id id : stack.reductions()) possible.push_back(~id);
        for (detail::symbol_id symbol = 0; symbol != rules.symbol_levels.size; ++symbol)
            if (std::ranges::count(rules.head, symbol) == 0 && stack.can_shift(symbol)) possible.push_back(symbol);
        if (possible.empty()) break;
        steps.push(possible[index(random.roll(0, static_cast<int>(possible.size()) - 1))]);
        stack.take(steps.back());
    }
    return stack.can_shift(detail::lr_stack::no_token) ? steps : detail::lr_steps();
}

bool has_contested_step(const detail::contested_steps& contested, const detail::lr_steps& steps) {
    detail::symbol_id token = detail::none;
    for (int at = steps.size; at-- != 0;) {
        if (steps[at] >= 0) token = steps[at];
        if (contested.has_step(steps[at], token)) return true;
    }
    return false;
}

} // namespace

TEST_CASE("a derivation without a contested step is the one that an LR parser chooses") {
    dice random(1);
    int spared = 0;
    int rejected = 0;
    for (int turn = 0; turn != rounds(300); ++turn) {
        flat_grammar g = any_grammar_with_levels(random);
        g.prefers_shift = turn % 2 == 0;
        const detail::rule_table rules = rule_table_of(g);
        const detail::contested_steps contested(rules);
        REQUIRE(contested.are_known());
        detail::lr0_automaton states(rules);
        for (int walk = 0; walk != 30; ++walk) {
            const detail::lr_steps steps = random_derivation(rules, states, random);
            if (steps.size < 3) continue;
            const bool is_chosen = judge_derivation(rules, states, steps.all()) == detail::standing::chosen;
            rejected += is_chosen ? 0 : 1;
            if (has_contested_step(contested, steps)) continue;
            REQUIRE_MESSAGE(is_chosen, text_of(g));
            ++spared;
        }
    }
    CHECK(spared > 500);
    CHECK(rejected > 200);
}

TEST_CASE("a tree is still Bison's after the parser has read enough to find the conflicts") {
    flat_grammar g = grammar_of("L -> L S | S\n S -> A c | B c d | B c | x\n B -> a\n A -> a");
    g.prefers_shift = true;
    const detail::sentence_parser parser(g);
    const std::string before = answer_of(parser, "x a c");
    std::string many = "a c d";
    for (int statement = 0; statement != 150'000; ++statement) many += " x";
    REQUIRE(parser.parse(many));
    REQUIRE(parser.parse(many));
    const result<tree> after = parser.parse("x a c");
    REQUIRE(after);
    CHECK(shape_of(after->root()) == before);
}

TEST_CASE("in grammars of any shape, each sentence that Bison accepts gets Bison's tree") {
    for (int seed = 1; seed <= rounds(1); ++seed) {
        CHECK(compare_any_grammars(seed, false) > 800);
        CHECK(compare_any_grammars(seed, true) > 1500);
    }
}

TEST_CASE("on random operator grammars one token decides, and the trees are Bison's") {
    const tally total = compare_with_bison(1, 120, difficulty::plain);
    CHECK(total.grammars == 120);
    CHECK(total.predictive == 120);
    CHECK(total.refused > 300);
    CHECK(total.refused < 3000);
}

TEST_CASE("where productions begin one another or operands are optional, the verdicts and trees are Bison's") {
    for (int seed = 1; seed <= rounds(1); ++seed) {
        const tally total = compare_with_bison(static_cast<std::uint32_t>(seed), 200, difficulty::tangled);
        CHECK(total.grammars > 100);
        CHECK(total.refused > total.sentences / 20);
        CHECK(total.refused < total.sentences / 2);
    }
}

TEST_CASE("PostgreSQL's statements and expressions get Bison's trees" * doctest::skip(lacks_shared())) {
    std::vector<flat_grammar> grammars{grammar_of(read_file(shared_path("grammars/postgres_precedence.bnf")))};
    const flat_grammar& g = grammars[0];
    bison_judge judge(grammars, "lalr");
    std::vector<question> questions;
    const auto ask = [&](const std::string& sentence) {
        bison_judge::sentence terminals;
        std::istringstream line(sentence);
        for (std::string word; line >> word;) terminals.push_back(find_symbol(g, word, true));
        judge.ask(0, terminals);
        questions.push_back({0, sentence});
    };
    ask("SELECT ( ( SELECT ICONST ) ) [ ICONST ]");
    std::istringstream statements(read_file(shared_path("programs/postgres.tokens")));
    int skipped = 0;
    for (std::string line; std::getline(statements, line);)
        if (line.find("( ( SELECT") != std::string::npos || (skipped += rounds(1)) % 30 < rounds(1)) ask(line);

    flat_grammar expressions = g;
    expressions.start = find_symbol(g, "a_expr");
    dice random(1);
    for (const int other_rules_percent : {20, 100}) {
        sentence_maker maker(expressions, random, other_rules_percent);
        for (int turn = 0; turn != rounds(400); ++turn)
            ask("SELECT " + spelled(g, maker.next(random.roll(2, 5))) + " ;");
    }
    CHECK(compare_trees(judge, grammars, questions) > 900);
}

} // namespace unleft::test
