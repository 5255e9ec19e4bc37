#include <command/limits.hpp>
#include <command/writing/ebnf/gbnf_refusals.hpp>

#include <command/reading/notation_choice.hpp>

#include <charconv>
#include <set>

namespace unleft::command {
namespace {

using detail::lexeme_kind;

class gbnf_review {
public:
    explicit gbnf_review(const grammar_file& file) : text_(read_with_lexemes(file.text.text(), notation::gbnf)) {}

    std::vector<detail::diagnostic> run() {
        if (!text_.build.is_defined(text_.build.g.names.find("root")))
            report(0, "llama.cpp needs a rule that is named `root`", "add one, as in `root ::= {0}`");
        for (int index = 0; kind_at(index) != lexeme_kind::end && std::ssize(found_) < limits::reports; ++index) {
            if (index != 0) check_line_break(index);
            check_lexeme(index);
            depth_ += (text_.sign_at(index) == '(' ? 1 : 0) - (text_.sign_at(index) == ')' ? 1 : 0);
        }
        return std::move(found_);
    }

private:
    static constexpr int least_refused_count = 2000; // llama.cpp's limit

    lexeme_kind kind_at(int index) const { return text_.scan.lexemes[index].kind; }
    std::string_view source_of(int index) const { return text_.scan.source(text_.scan.lexemes[index]); }

    void report(int index, std::string_view problem, std::string_view fix) {
        found_.emplace_back().report(detail::fault::unsupported, text_.scan.lexemes[index].where, problem, fix,
                                     {source_of(index)});
    }

    /// A line break ends a rule, except in brackets and after `::=` or `|`.
    void check_line_break(int index) {
        const bool starts_line = text_.scan.lexemes[index - 1].where.line != text_.scan.lexemes[index].where.line;
        const bool goes_on =
            depth_ != 0 || kind_at(index - 1) == lexeme_kind::arrow || kind_at(index - 1) == lexeme_kind::bar;
        const bool is_head = kind_at(index + 1) == lexeme_kind::arrow;
        if (is_head && goes_on)
            report(index - 1, "llama.cpp reads the next rule as the alternative after this `{0}`",
                   R"(write "" for an empty one)");
        else if (is_head && !starts_line)
            report(index, "llama.cpp wants the rule `{0}` to begin a line", "put a line break before it");
        else if (!is_head && starts_line && !goes_on)
            report(index, "for llama.cpp the rule has ended with the line before this `{0}`",
                   "end that line with `|`, or put brackets around the rule's body");
    }

    void check_lexeme(int index) {
        const std::string_view source = source_of(index);
        const bool is_count = index != 0 && detail::contains("{,", text_.sign_at(index - 1));
        int count = least_refused_count; // unless it fits
        if (is_count && kind_at(index) == lexeme_kind::word) {
            std::from_chars(source.data(), source.data() + source.size(), count);
            if (count >= least_refused_count)
                report(index, "llama.cpp does not count up to {0}", "stay below 2000, or use `*`");
        } else if (kind_at(index) == lexeme_kind::word && detail::contains(source, '_') &&
                   named_.insert(source).second) {
            report(index, "llama.cpp's names have no `_`, so it refuses `{0}`",
                   "write `-` instead, as `--to gbnf` does");
        } else if (source == R"("")" && detail::contains("?*+{", text_.sign_at(index + 1))) {
            report(index + 1, "llama.cpp finds nothing before this `{0}` to repeat", "remove it");
        }
    }

    detail::reader_state text_;
    std::vector<detail::diagnostic> found_;
    std::set<std::string_view> named_;
    int depth_ = 0;
};

} // namespace

std::vector<detail::diagnostic> gbnf_refusals(const grammar_file& file) {
    return gbnf_review(file).run();
}

} // namespace unleft::command
