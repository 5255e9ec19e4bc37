// Parsers for the grammars of Lua and C, on programs that other people wrote.

#include <helpers/files.hpp>
#include <helpers/lua_tokens.hpp>
#include <helpers/reference.hpp>

#include <c11.hpp>
#include <lua_bnf.hpp>
#include <lua_ebnf.hpp>

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

namespace unleft::test {
namespace {

std::vector<std::string> lines_of(const std::string& text) {
    std::istringstream in(text);
    std::vector<std::string> lines;
    for (std::string line; std::getline(in, line);) lines.push_back(line);
    return lines;
}

std::vector<source_range> brackets_and_ends(const tree& program) {
    std::vector<source_range> found;
    for (std::vector<tree::node> pending{program.root()}; !pending.empty();) {
        const tree::node node = pending.back();
        pending.pop_back();
        for (std::size_t child = 0; child != node.size(); ++child) pending.push_back(node[child]);
        if (node.is_terminal() && detail::is_one_of(node.name(), {"(", ")", "[", "]", "{", "}", "end"}))
            found.push_back(node.range());
    }
    return found;
}

/// Names the tokens of preprocessed C as c11.bnf does. A name is a type from the end of its `typedef` on.
class c_lexer {
public:
    std::vector<std::string> tokens;

    explicit c_lexer(std::string_view rest) {
        while (!rest.empty()) rest.remove_prefix(scan(rest));
    }

private:
    std::size_t scan(std::string_view rest) {
        if (rest.front() <= ' ') return 1;
        if (const std::size_t size = identifier(rest).length)
            return add(name_of(std::string(rest.substr(0, size))), size);
        if (integer<long>(rest).length != 0) return add("I_CONSTANT", detail::end_of_word(rest, 0));
        if (const std::size_t size = quoted<'\'', '\\'>(rest).length) return add("I_CONSTANT", size);
        if (const std::size_t size = quoted<'"', '\\'>(rest).length) return add("STRING_LITERAL", size);
        for (const auto& [text, name] : operators_)
            if (rest.starts_with(text)) return add(name, text.size());
        depth_ += (rest.front() == '{' ? 1 : 0) - (rest.front() == '}' ? 1 : 0);
        if (rest.front() == ';' && depth_ == typedef_depth_) {
            types_.insert(last_name_);
            typedef_depth_ = -1;
        }
        return add(std::string(1, rest.front()), 1);
    }

    std::string name_of(const std::string& word) {
        if (word == "typedef") typedef_depth_ = depth_;
        std::string capitals = word;
        for (char& c : capitals) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : '_';
        if (keywords_.find(" " + word + " ") != std::string::npos) return capitals;
        last_name_ = word;
        const bool is_tag = tokens.back() == "STRUCT" || tokens.back() == "UNION" || tokens.back() == "ENUM";
        return types_.contains(word) && !is_tag ? "TYPEDEF_NAME" : "IDENTIFIER";
    }

    std::size_t add(const std::string& name, std::size_t size) {
        tokens.push_back(name);
        return size;
    }

    std::string keywords_ =
        " break case char const continue default do else enum extern for goto if int long return short "
        "signed sizeof static struct switch typedef union unsigned void while ";
    std::map<std::string, std::string> operators_{{"->", "PTR_OP"},     {"++", "INC_OP"},     {"--", "DEC_OP"},
                                                  {"<=", "LE_OP"},      {">=", "GE_OP"},      {"==", "EQ_OP"},
                                                  {"!=", "NE_OP"},      {"&&", "AND_OP"},     {"||", "OR_OP"},
                                                  {"*=", "MUL_ASSIGN"}, {"+=", "ADD_ASSIGN"}, {"-=", "SUB_ASSIGN"}};
    std::set<std::string> types_;
    std::string last_name_;
    int depth_ = 0;
    int typedef_depth_ = -1;
};

} // namespace

TEST_CASE("Lua's grammar accepts Penlight, and agrees with luac when a bracket or an end is missing") {
    const scratch_folder folder;
    const std::vector<std::string> paths = lines_of(run_shell(folder, "ls /usr/share/lua/5.1/pl/*.lua").out);
    REQUIRE(paths.size() > 30);

    dice random(1);
    std::string ours;
    std::string command = "for f in";
    for (const std::string& path : paths) {
        INFO(path);
        const std::string text = read_file(path);
        CHECK(lua_parser<lua_bnf>.parse(text));
        const result<tree> program = lua_parser<lua_ebnf>.tree(text);
        REQUIRE_MESSAGE(program, (program ? "" : program.error().message()));

        const std::vector<source_range> places = brackets_and_ends(*program);
        for (int copy = 0; copy != 3; ++copy) {
            std::string changed = text;
            const source_range gap =
                places[static_cast<std::size_t>(random.roll(0, static_cast<int>(places.size()) - 1))];
            if (copy != 0) changed.replace(gap.begin, gap.end - gap.begin, " ");
            command += " " + folder.write(std::to_string(ours.size()) + ".lua", changed);
            ours += lua_parser<lua_ebnf>.parse(changed) ? '+' : '-';
        }
    }
    CHECK(run_shell(folder, command + "; do luac5.4 -p $f && printf + || printf -; done").out == ours);
}

TEST_CASE("C11's grammar accepts the parser that Bison writes") {
    const scratch_folder folder;
    folder.write("list.y", "%%\nlist: list 'x' | %empty;\n");
    folder.write("stdint.h", "typedef int int_least8_t; typedef int int_least16_t; typedef long size_t;\n"
                             "typedef int uint_least8_t; typedef int uint_least16_t; typedef long ptrdiff_t;\n");
    const process_result made = run_shell(
        folder,
        "bison -o list.c list.y && touch limits.h stddef.h stdlib.h && cc -E -P -undef -std=c11 -nostdinc -I. list.c");
    REQUIRE_MESSAGE(made.status == 0, made.err);
    std::vector<std::string> tokens = c_lexer(made.out).tokens;
    CHECK(tokens.size() > 1500);

    constexpr auto c = parser<c11>();
    const auto itself = [](const std::string& token) { return std::string_view(token); };
    const result<void> whole = c.parse_tokens(tokens, itself);
    CHECK_MESSAGE(whole, (whole ? "" : whole.error().message()));
    tokens.pop_back();
    CHECK(c.parse_tokens(tokens, itself).error().offset() == tokens.size());
}

} // namespace unleft::test
