#pragma once

#include <unleft/grammar/flat_grammar.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace unleft::command {

inline constexpr detail::place top_of_file{.offset = detail::none, .line = 1};

/// A grammar's text as UTF-8, and the files that it came from. Turns a place in the text into a report.
class source {
public:
    /// `-` is standard input. `encoding` is for each file that has no byte-order mark. Throws `bad_input`.
    source(const std::string& path, std::string encoding);

    /// Appends the files that an ANTLR grammar imports, depth first and each once; and then the lexer grammar that its
    /// `tokenVocab` names, with those that it imports. Throws `bad_input`.
    void append_imports();

    /// For when the grammar has been read. Throws `bad_input`.
    void append_declarations(const std::string& path);

    /// Adds what has been appended so to a grammar.
    void add_declarations_to(detail::flat_grammar& g) const;

    /// The grammar itself.
    const std::string& text() const { return declarations_.empty() ? text_ : grammar_text_; }

    /// With the files of declarations, which places can lie in too.
    const std::string& whole_text() const { return text_; }

    /// The grammar without the lexer grammar of `tokenVocab`. Empty if there is none.
    std::string text_without_vocabulary() const { return text_.substr(0, vocabulary_at_); }

    const std::string& name() const { return files_.front().name; }

    /// The bytes of `text` that come from the first file.
    int own_size() const;

    /// UTF-8 in the encoding of the first file. Throws `bad_input`.
    std::string encoded(const std::string& utf8) const;

    /// `file:line`, without the file's folder.
    std::string file_and_line(detail::place where) const;

    /// `file:line:column: severity: message`, as one line.
    std::string heading(detail::place where, std::string_view severity, std::string_view message) const;

    /// The heading, the line of the text, and the fix.
    std::string report(const detail::diagnostic& problem) const;

    /// Throws `bad_input` if there is a problem.
    void refuse_if(const detail::diagnostic& problem) const;

private:
    struct file {
        std::string name;
        int offset;
        int lines_before;
        std::string encoding;
    };

    void append(const std::string& path);
    void append_imports_of(std::size_t first);
    std::string_view text_of(std::size_t index) const;
    const file& file_at(detail::place where) const;
    int column_of(int offset) const;

    std::string encoding_;
    std::string text_;
    std::vector<file> files_;
    std::size_t vocabulary_at_ = 0;
    std::vector<std::size_t> declarations_; // among the files
    std::string grammar_text_;
    int lines_ = 0;
    std::vector<int> columns_; // at the start of each block, so that many reports on one long line stay cheap
};

} // namespace unleft::command
