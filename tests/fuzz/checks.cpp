#include <fuzz/checks.hpp>

#include <fuzz/token_checks.hpp>
#include <helpers/repairs.hpp>
#include <helpers/results.hpp>

#include <command/parsing/sentence_parser.hpp>
#include <unleft/notation/common/report.hpp>
#include <unleft/unleft.hpp>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

namespace unleft::test {
namespace fuzz {

using detail::flat_grammar;

static void check_round_trip(const flat_grammar& g) {
    const std::string text(view(print(g)));
    const flat_grammar again = detail::read<notation::plain>(text);
    require(!again.problem, "the printed text is refused: " + std::string(view(again.problem.message)), text);
    require(same_rules(g, again), "the printed text reads back as another grammar", text);
}

static bool check_reader(notation written_in, const std::string& text) {
    const flat_grammar g = detail::read(text, written_in);
    if (g.problem) {
        require(!g.problem.message.empty() && !g.problem.fix.empty(), "an error lacks its message or its fix");
        require(g.problem.where.line >= 1 && g.problem.where.offset <= detail::length(text), "an error has no place");
        require(view(rendered(g.problem, "file", text)).starts_with("file:"), "an error is not rendered");
        return false;
    }
    check_round_trip(g);
    if (!g.token_rules.empty()) check_token_rules(g, text);
    const flat_grammar rewritten = without_left_recursion(g);
    if (rewritten.problem) return true;
    require(!find_left_corners(rewritten).is_left_recursive(), "left recursion remains", text);
    check_round_trip(rewritten);
    check_round_trip(left_factored(rewritten));
    return true;
}

/// The terminals of a sentence that `choices` steers, quoted. Once they are used up it takes the shortest way.
static bool derive_sentence(const flat_grammar& g, std::string_view choices, std::string& sentence) {
    const detail::witnesses shortest = find_productive(g);
    std::vector<detail::item> pending{g.start};
    for (int steps = 0; !pending.empty(); ++steps) {
        const detail::item next = pending.back();
        pending.pop_back();
        if (steps == 150 || (g.is_rule(next) && shortest[next] == detail::none)) return false;
        if (g.is_terminal(next) && g.name(next).find_first_of(" \t\n\r\v\f") != std::string_view::npos) return false;
        if (g.is_terminal(next)) (sentence += g.name(next)) += ' ';
        if (!g.is_rule(next)) continue;
        const auto bodies = g.alternatives_of(next);
        const auto body = g.body(choices.empty() ? g.productions[shortest[next]]
                                                 : bodies[static_cast<unsigned char>(choices.front()) % bodies.size]);
        choices.remove_prefix(choices.empty() ? 0 : 1);
        pending.insert(pending.end(), std::make_reverse_iterator(body.end()), std::make_reverse_iterator(body.begin()));
    }
    return true;
}

static void check_backtracking(const detail::sentence_parser& parser, const std::string& sentence) {
    using engine = detail::sentence_parser::engine;
    for (const detail::extent how_far : {detail::extent::whole_input, detail::extent::longest_prefix}) {
        const std::string ours = in_full(parser.parse(sentence, how_far, engine::backtracking));
        if (ours.ends_with(": undecided")) continue;
        const std::string searched = in_full(parser.parse(sentence, how_far, engine::gll));
        require(ours == searched || searched.find("too many readings") != std::string::npos,
                "backtracking and the search disagree", (sentence + "\n").append(ours).append("\n").append(searched));
    }
}

static void check_recovery(const detail::sentence_parser& parser, const std::string& sentence) {
    // Quotes, and spaces in names, keep a tree's leaves from being read back word for word.
    const std::string_view names = view(parser.tables().name_characters);
    const bool has_plain_words = sentence.find_first_of("'\"<") == std::string::npos &&
                                 names.find_first_of(" \t\n\r\v\f") == std::string_view::npos;
    const std::string broken = broken_promise(parser, sentence, has_plain_words);
    require(broken.empty(), broken, sentence);
}

/// Whether the sentence is accepted. Every engine must agree.
static bool check_sentence(const detail::sentence_parser& parser, const std::string& sentence) {
    check_backtracking(parser, sentence);
    check_recovery(parser, sentence);
    const result<tree> whole = parser.parse(sentence);
    const result<tree> front = parser.parse(sentence, detail::extent::longest_prefix);
    if (!whole)
        require(whole.error().offset() <= sentence.size() && !whole.error().message().empty(), "an error has no place");
    if (!whole && whole.error().message().find("too ") != std::string::npos) return true; // a limit
    const bool is_all = front && sentence.find_first_not_of(" \t\n\r\v\f", front.consumed()) == std::string::npos;
    require(whole.has_value() == is_all, "the engines disagree", sentence);
    if (whole && parser.tables().is_predictive)
        require(whole->to_string() == front->to_string(), "the engines' trees differ", sentence);
    return whole.has_value();
}

struct values : grammar<R"(
    %nonassoc '<' '<='
    %left '+'
    list -> e ',' list | e
    e -> e '<' e | e '<=' e | e '+' e | '(' list ')' | int | real | name | string | 'nil'
)"> {};

constexpr auto count_one = [](auto... /*token*/) { return std::size_t{1}; };
constexpr auto add = [](std::size_t left, std::string_view /*sign*/, std::size_t right) { return left + right; };

constexpr auto operand_counter = parser<values, std::size_t>(
    token<"int">(integer<short>), token<"real">(real<float>), token<"name">(identifier),
    token<"string">(quoted<'"', '\\'>), skip(space, line_comment<"#">, block_comment<"/*", "*/">), max_depth<20>,
    on<"list -> e _ list">(add), on<"e -> e _ e">(add), on<"e -> int">(count_one), on<"e -> real">(count_one),
    on<"e -> name">(count_one), on<"e -> string">(count_one), on<"e -> nil">(count_one));

/// Direct code against the walk and backtracking. The text is copied so that reading past its end is noticed.
static void check_templates(const std::string& input) {
    const std::vector<char> bytes(input.begin(), input.end());
    const std::string_view text(bytes.data(), bytes.size());
    const auto direct = operand_counter.parse(text);
    const auto walked = operand_counter.tree(text);
    const auto searched = operand_counter.parse_prefix(text);
    require(direct.has_value() == walked.has_value(), "direct code and the walk disagree");
    if (direct) require(searched && *searched == *direct, "direct code and backtracking disagree");
    if (!direct)
        require(direct.error().offset() == walked.error().offset(),
                "direct code and the walk fail at different places");

    const auto mended = operand_counter.recover(text);
    require(mended.errors().empty() == direct.has_value(), "recovery and direct code disagree");
    if (direct) require(mended.has_value() && *mended == *direct, "recovery gives a sentence another value");
    if (!direct)
        require(mended.errors().front().offset() == direct.error().offset() && !direct.error().report(text).empty(),
                "recovery begins at another error");
}

/// A plain grammar, a line with `%%`, and then text: a sentence, the choices for another, and the templates' input.
static bool check_parser(const std::string& input) {
    constexpr std::size_t longest_sentence = 120; // ambiguity may cost its cube
    const std::size_t gap = std::min(input.find("%%\n"), input.size());
    const std::string text = input.substr(std::min(gap + 3, input.size()));
    check_templates(text);

    flat_grammar g = detail::read<notation::plain>(input.substr(0, gap));
    if (g.problem) return false;
    g.is_ordered = g.levels.empty() && gap % 4 == 0; // as if it came from ANTLR
    const detail::sentence_parser parser(g);
    if (parser.problem()) return false;
    check_sentence(parser, text.substr(0, longest_sentence));
    if (std::string sentence; derive_sentence(g, text, sentence))
        require(check_sentence(parser, sentence) || !g.levels.empty(), "a sentence of the language is refused",
                sentence);
    return true;
}

} // namespace fuzz

bool check_input(std::string_view target, const std::string& input) {
    constexpr std::string_view notations[] = {"plain", "compact", "ebnf", "yacc", "antlr", "indented", "gbnf"};
    const auto* const found = std::ranges::find(notations, target);
    if (target == "pattern") return fuzz::check_pattern(input);
    if (found == std::end(notations)) return fuzz::check_parser(input);
    return fuzz::check_reader(static_cast<notation>(found - std::begin(notations)), input);
}

} // namespace unleft::test
