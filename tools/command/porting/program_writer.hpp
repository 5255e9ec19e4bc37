#pragma once

#include <command/commands.hpp>
#include <command/porting/parameter_types.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/reading/notation_choice.hpp>
#include <command/writing/cpp/cpp_text.hpp>
#include <command/writing/yacc/c_names.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace unleft::command {

/// Writes the program that `unleft skeleton` prints.
class program_writer {
public:
    program_writer(const grammar_file& file, const detail::divided_file& divided,
                   const detail::skeleton_options& options, const arguments& args)
        : file_(file), divided_(divided), options_(options), args_(args), g_(options.grammar()),
          names_(names_beside(args.struct_name)), types_(options, names_), parser_name_(names_.fresh("parser")) {}

    std::string program(bool is_lossy) const {
        return std::string(introduction) + includes() + grammar() + aliases() + parser(is_lossy) + main_function() +
               other_code();
    }

private:
    static constexpr std::size_t line_length = 120;
    static constexpr std::string_view introduction =
        "// Begun by `unleft skeleton`, for you to finish. It parses standard input.\n";

    static detail::name_pool names_beside(const std::string& struct_name) {
        detail::name_pool names;
        names.claim(struct_name.substr(0, struct_name.find(':')));
        return names;
    }

    std::string includes() const {
        return std::string("#include <unleft/parser.hpp>\n") +
               (args_.with.empty() ? "" : "\n#include <unleft/notation/common/added_declarations.hpp>\n") +
               "\n#include <iostream>\n#include <iterator>\n#include <string>\n#include <string_view>\n\n";
    }

    /// `--start` and `--with` take the form that CMake's `START` and `WITH` give them.
    std::string grammar() const {
        constexpr std::size_t longest_portable = 65'535; // bytes of a string literal, before -Wpedantic warns
        const std::string declarations =
            portable_text(std::string_view(file_.text.whole_text()).substr(file_.text.text().size()));
        std::string literal = raw_cpp_literal(divided_.grammar);
        std::string members;
        if (!args_.with.empty()) {
            literal += " \"\\0\" // the declarations from --with\n" + raw_cpp_literal(declarations);
            members += "\n    static constexpr int unleft_own_size = static_cast<int>(unleft_text.rfind('\\0'));";
        }
        if (args_.start)
            members += "\n    static constexpr std::string_view unleft_start = " + cpp_literal(*args_.start) + ';';
        const std::string notation_name(notation_names[static_cast<int>(file_.written_in)].first);
        std::string definition = struct_definition(
            args_.struct_name, " : unleft::grammar<" + literal + ", unleft::notation::" + notation_name + "> {" +
                                   members + (members.empty() ? "" : "\n") + "};\n");
        if (divided_.grammar.size() + declarations.size() < longest_portable) return definition;
        return "#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n" + definition;
    }

    std::string aliases() const {
        if (types_.aliases.empty()) return {};
        std::string text = "\n// Placeholders: put your own types here.\n";
        for (const auto& [name, declaration] : types_.aliases)
            text += cpp_comment(declaration, "") + "using " + name + " = std::string_view;\n";
        return text;
    }

    std::string parser(bool is_lossy) const {
        std::vector<std::string> options;
        if (is_lossy)
            options.emplace_back(
                "\n    // Port what the parser's warnings() lists, such as a predicate, and then remove this option.\n"
                "    unleft::lossy");
        const char* heading =
            "\n    // Placeholders: each matches the token's name or alias. Put your own patterns or matchers here.\n";
        for (const auto& [terminal, pattern] : options_.tokens)
            options.push_back(std::exchange(heading, "") + ("    unleft::token<" + cpp_literal(g_.name(terminal))) +
                              ">(unleft::pattern<" + cpp_literal(pattern) + ">)");
        heading = "\n    // No lexer rule gives these. Make them in a filter, and call parse(text, tokens).\n";
        for (const detail::symbol_id terminal : options_.bound().without_lexer_rule)
            options.push_back(std::exchange(heading, "") +
                              ("    unleft::filter_token<" + cpp_literal(g_.name(terminal))) + '>');
        heading = "\n    // The rules whose values the old actions set or use. The others have none.\n";
        for (const detail::symbol_id rule : g_.rules)
            if (options_.has_value(rule))
                options.push_back(std::exchange(heading, "") + ("    unleft::value<" + cpp_literal(g_.name(rule))) +
                                  ", " + types_[rule] + '>');
        for (const detail::action_placeholder& action : options_.actions) options.push_back(on(action));

        // A function of the C library would hide a struct of its name.
        const std::string key = detail::is_taken_in_c(args_.struct_name) ? "struct " : "";
        std::string text = "\nconstexpr auto " + parser_name_ + " = unleft::parser<" + key + args_.struct_name + ">(";
        for (const std::string& option : options) text.append(&option == options.data() ? "" : ",\n").append(option);
        return text + ");\n";
    }

    std::string on(const detail::action_placeholder& action) const {
        const detail::symbol_id rule = g_.productions[action.production].head;
        const detail::slice<detail::item> body = g_.written_body(action.production);
        const bool is_yacc = file_.written_in == notation::yacc;
        const bool passes_first = is_yacc && action.old.empty() && body.size != 0 && !types_[body[0]].empty();

        std::string heading = "\n";
        if (const std::string& remark = options_.old_of(rule).remark; !remark.empty())
            heading += cpp_comment("This " + remark + '.', "    ");
        if (action.serves_several)
            heading += "    // Several alternatives have these symbols, and share this action.\n";

        std::vector<std::string> parameters;
        for (int index = 0; index != body.size; ++index) {
            if (types_[body[index]].empty()) continue;
            const std::string name = is_yacc ? '$' + std::to_string(index + 1) : identifier_for(g_, body[index]);
            parameters.push_back(types_[body[index]] + (passes_first && index == 0 ? " first" : " /*" + name + "*/"));
        }

        std::string statements;
        for (const auto& [where, text] : action.old) statements += old_comment(where, text, "        ");
        if (action.old.empty())
            statements += is_yacc ? "        // It had no action, which means $$ = $1.\n"
                                  : "        // It had no action at its end.\n";
        if (!types_[rule].empty()) statements += passes_first ? "        return first;\n" : "        return {};\n";

        return heading +
               call("    unleft::on<" + cpp_literal(action.pattern) + ">([](", parameters,
                    types_[rule].empty() ? ") {" : ") -> " + types_[rule] + " {") +
               '\n' + statements + "    })";
    }

    /// On one line if they fit, and else with a line for each parameter.
    static std::string call(const std::string& before, const std::vector<std::string>& parameters,
                            const std::string& after) {
        const auto joined = [&](std::string_view first, std::string_view between) {
            std::string text = before;
            for (const std::string& parameter : parameters)
                text.append(&parameter == parameters.data() ? first : between).append(parameter);
            return text + after;
        };
        const std::string line = joined("", ", ");
        return line.size() <= line_length ? line : joined("\n            ", ",\n            ");
    }

    std::string old_comment(detail::place where, std::string_view code, std::string_view indentation) const {
        return cpp_comment(file_.text.file_and_line(where) + ':', indentation) + cpp_comment(code, indentation);
    }

    std::string main_function() const {
        return "\nint main() {\n"
               "    const std::string text(std::istreambuf_iterator<char>(std::cin), {});\n"
               "    const auto result = " +
               parser_name_ +
               ".parse(text);\n"
               "    if (!result) std::cerr << result.error().report(text, \"<stdin>\");\n"
               "    return result ? 0 : 1;\n"
               "}\n";
    }

    std::string other_code() const {
        std::string text = divided_.other_code.empty() ? "" : "\n// The rest of the old code.\n";
        for (const auto& [where, code] : divided_.other_code) text += '\n' + old_comment(where, code, "");
        return text;
    }

    const grammar_file& file_;
    const detail::divided_file& divided_;
    const detail::skeleton_options& options_;
    const arguments& args_;
    const detail::flat_grammar& g_;
    detail::name_pool names_;
    detail::parameter_types types_;
    std::string parser_name_;
};

} // namespace unleft::command
