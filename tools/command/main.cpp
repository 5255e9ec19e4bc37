// The `unleft` command: its arguments, and its exit status. docs/reference/command.md describes it.
#include <command/commands.hpp>
#include <command/output.hpp>
#include <command/reading/decoder.hpp>
#include <command/reading/notation_choice.hpp>
#include <command/writing/cpp/cpp_text.hpp>

#include <CLI/CLI.hpp>

#include <map>
#include <new>
#include <sstream>

namespace unleft::command {
namespace {

class command_line {
public:
    command_line() {
        app_.set_version_flag("--version", "unleft " UNLEFT_VERSION);
        app_.require_subcommand(0, 1);
        app_.footer("FILE may be - for standard input.\n"
                    "Exit status: 0 fine, 1 a check or a sentence failed, 2 bad input or usage.");

        CLI::App& rewrite = add("rewrite", "Print the grammar without left recursion", run_rewrite);
        add_rewrite_options(rewrite);
        rewrite.add_flag("--factor", args_.factor, "Left-factor the result")->excludes("--top-down");
        add_choice(rewrite, "--allow", args_.allow_direct, {{"direct", true}},
                   "Leave the recursion that ANTLR accepts");
        rewrite.get_option("--allow")->excludes("--top-down");
        add_output_options(rewrite);
        rewrite.get_option("--loops")->excludes("--no-empty-tails");

        add_output_options(add("factor", "Print the grammar left-factored", run_factor));
        add_output_options(add("print", "Print the grammar as it was read", run_print));

        CLI::App& check = add("check", "Report left recursion, useless rules and likely typos", run_check);
        check.get_option("FILE")->expected(1, -1)->allow_extra_args();
        check.add_flag("--ll1", args_.ll1, "Also report LL(1) conflicts, each with a shortest input");
        check.add_flag("--predictive", args_.predictive,
                       "Report where one token does not decide for unleft's parser. Left recursion is then no fault");
        add_choice(check, "--allow", args_.allow_direct, {{"direct", true}}, "Pass the recursion that ANTLR accepts");
        check.add_flag("--werror", args_.werror, "Fail on a warning too");

        CLI::App& ambiguity = add("ambiguity", "Search for a sentence that has two trees", run_ambiguity);
        add_effort(ambiguity);
        ambiguity.add_option("--sentence", args_.sentence, "Look at just this sentence of terminals")
            ->excludes("--effort");

        CLI::App& compare = add("compare", "Search for a sentence that only one of two grammars derives", run_compare);
        compare.get_option("FILE")->expected(2)->description("The two grammars");
        add_effort(compare);
        compare
            .add_option("--same", args_.same_terminals, "A terminal of the first grammar, and its name in the second")
            ->allow_extra_args(false);

        add_rewrite_options(
            add("explain", "Show the rewrite step by step, then FIRST, FOLLOW and the LL(1) table", run_explain));
        add("graph", "Print the left-corner graph for Graphviz", run_graph);

        add_struct_name(
            add("precompile", "Print a C++ header with the compiler's work on the grammar done", run_precompile))
            .required();

        CLI::App& skeleton =
            add("skeleton", "Print a C++ program with a place for each action of a Bison or ANTLR file", run_skeleton);
        add_struct_name(skeleton).description("The name of the grammar's struct, such as sql or acme::sql; by default, "
                                              "sql_grammar for sql.y");
        skeleton.callback([this] {
            if (args_.struct_name.empty()) args_.struct_name = struct_name_for(args_.files.front());
        });

        CLI::App& parse = add("parse", "Parse text files, or sentences of terminals", run_parse);
        parse.add_option("INPUT", args_.inputs,
                         "Text files to parse; without any, each line of standard input is a sentence of terminals");
        add_choice(parse, "--format", args_.format,
                   {{"tree", output_format::tree},
                    {"json", output_format::json},
                    {"dot", output_format::dot},
                    {"tokens", output_format::tokens},
                    {"none", output_format::none}},
                   "By default, tree");
        add_encoding(parse, "--input-encoding", args_.input_encoding, "Of the inputs, if the grammar has another");
        parse.add_flag("--recover", args_.recover, "Go on after a syntax error");
        parse.add_option("--max-depth", args_.max_depth, "How deeply an input may nest")
            ->capture_default_str()
            ->check(CLI::Range(0, 1'000'000'000));
    }

    int run(int count, const char* const* words) {
        try {
            read_literally({words + 1, words + count});
        } catch (const CLI::Success& help_or_version) {
            std::ostringstream text;
            app_.exit(help_or_version, text);
            write_result(text.str());
            return status_fine;
        } catch (const CLI::ParseError& error) {
            return refuse_usage(error.what());
        }
        if (args_.loops && (args_.to == notation::plain || args_.to == notation::yacc))
            return refuse_usage("--loops needs a notation that has loops: add --to ebnf, --to gbnf or --to antlr");
        if (!app_.get_subcommands().empty()) return actions_.at(app_.get_subcommands().front())(args_);
        write_remark(app_.help());
        return refuse_usage("a subcommand is required");
    }

private:
    using action = int (*)(const arguments&);

    /// CLI11 takes a word in brackets, such as the class `[0-9]`, for a list. A null character, which no argument can
    /// hold, hides the closing bracket from it.
    void read_literally(std::vector<std::string> words) {
        for (std::string& word : words)
            if (word.ends_with(']')) word += '\0';
        const auto restore = [](const std::string& word) { return word.substr(0, word.find('\0')); };
        for (CLI::App* call : app_.get_subcommands({}))
            for (CLI::Option* option : call->get_options()) option->transform(restore);
        app_.parse(std::vector(words.rbegin(), words.rend()));
    }

    static int refuse_usage(const std::string& problem) {
        write_remark("unleft: error: " + problem +
                     "\n  `unleft --help` lists the subcommands, and `unleft SUBCOMMAND "
                     "--help` their options\n");
        return status_bad_input;
    }

    template <class Value>
    static void add_choice(CLI::App& call, const std::string& name, Value& value,
                           const std::map<std::string, Value>& choices, const std::string& help) {
        std::vector<std::string> names;
        names.reserve(choices.size());
        for (const auto& choice : choices) names.push_back(choice.first);
        call.add_option_function<std::string>(
                name, [&value, choices](const std::string& chosen) { value = choices.at(chosen); }, help)
            ->check(CLI::IsMember(names));
    }

    template <class Name>
    static void add_encoding(CLI::App& call, const std::string& flag, Name& name, const std::string& help) {
        call.add_option(flag, name, help)->type_name("NAME")->check(problem_with_encoding);
    }

    CLI::App& add(const std::string& name, const std::string& help, action act) {
        CLI::App& call = *app_.add_subcommand(name, help);
        actions_[&call] = act;
        call.add_option("FILE", args_.files, "The grammar")->required()->expected(1)->allow_extra_args(false);
        std::map<std::string, std::optional<notation>> notations;
        for (const auto& [spelling, value] : notation_names) notations.emplace(spelling, value);
        add_choice(call, "--notation", args_.written_in, notations, "By default, told from the name and the content");
        call.add_option("--start", args_.start, "The start symbol; by default, the one that the file gives");
        call.add_option("--with", args_.with, "A file of declarations to add, such as %left and %pattern")
            ->type_name("FILE")
            ->allow_extra_args(false);
        add_encoding(call, "--encoding", args_.encoding, "Of the files without a byte-order mark; by default, UTF-8");
        call.add_flag("--lossy", args_.lossy, "Where something would be lost, warn and go on instead of refusing");
        return call;
    }

    CLI::Option& add_struct_name(CLI::App& call) {
        return *call.add_option("--name", args_.struct_name,
                                "The name of the grammar's struct, such as sql or acme::sql")
                    ->check(problem_with_struct_name);
    }

    void add_effort(CLI::App& call) {
        call.add_option("--effort", args_.effort, "Multiplies the budget of the search; by default, 1")
            ->check(CLI::Range(1, 100));
    }

    void add_output_options(CLI::App& call) {
        add_choice(call, "--to", args_.to,
                   {{"plain", notation::plain},
                    {"ebnf", notation::ebnf},
                    {"gbnf", notation::gbnf},
                    {"yacc", notation::yacc},
                    {"antlr", notation::antlr}},
                   "By default, plain. In the file's own notation, only the changed rules are written anew");
        call.add_flag("--loops", args_.loops, "Write T ('+' T)* in place of a tail rule");
    }

    void add_rewrite_options(CLI::App& call) {
        add_choice(
            call, "--method", args_.how,
            {{"automatic", method::automatic}, {"textbook", method::textbook}, {"left-corner", method::left_corner}},
            "By default, automatic");
        call.add_option("--order", args_.order, "The rules to substitute first, as A,B")
            ->delimiter(',')
            ->allow_extra_args(false);
        call.add_flag("--no-empty-tails", args_.no_empty_tails,
                      "Write A -> b | b A' instead of giving A' an empty alternative");
        call.add_flag("--top-down", args_.top_down,
                      "For ordered choice: also turn precedence into rules, factor through rules, and order")
            ->excludes("--method", "--order", "--no-empty-tails");
    }

    CLI::App app_{"Removes left recursion from context-free grammars, and checks them.", "unleft"};
    arguments args_;
    std::map<const CLI::App*, action> actions_;
};

} // namespace
} // namespace unleft::command

int main(int count, char** words) {
    using namespace unleft::command;
    try {
        const int status = command_line().run(count, words);
        finish_results();
        return status;
    } catch (const bad_input& error) {
        write_remark(error.what());
    } catch (const std::bad_alloc&) {
        write_remark("unleft: error: out of memory\n  split the grammar, or allow the command more\n");
    } catch (const std::exception& error) {
        write_remark("unleft: error: ");
        write_remark(error.what());
        write_remark("\n");
    }
    return status_bad_input;
}
