#include <command/reading/source.hpp>

#include <command/reading/decoder.hpp>
#include <command/reading/input.hpp>

#include <command/reading/antlr_imports.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/notation/common/added_declarations.hpp>
#include <unleft/notation/common/report.hpp>

#include <algorithm>
#include <filesystem>
#include <set>

namespace unleft::command {
namespace {

constexpr std::size_t block = 1024;
constexpr std::string_view between_files = " \n"; // the space keeps a last CR a line of its own
constexpr std::size_t text_limit = detail::limits::text_size;

/// UTF-32 takes up to four times the bytes. No more is read, as the input may have no end.
constexpr std::size_t most_bytes = 4 * (text_limit + 1);

/// Counts lines and columns as the scanner does.
struct position {
    int lines = 0;
    int column = 1;

    void pass(std::string_view text, std::size_t at) {
        const detail::character next = detail::first_character(text.substr(at, 4));
        if (next.size == 0) return;
        if (next.code == '\n' || next.code == '\r' || detail::is_wide_line_break(next.code)) {
            lines += next.code == '\r' && text.substr(at + 1).starts_with('\n') ? 0 : 1;
            column = 1;
        } else if (next.code != 0xFEFF) {
            ++column;
        }
    }
};

/// The library's messages also serve its metafunctions, so they name no flags.
std::string with_flags(std::string_view fix) {
    std::string text(fix);
    for (const auto& [words, flag] :
         {std::pair<std::string_view, std::string_view>{"choose the notation", "use --notation"},
          {"use the method", "use --method"}})
        if (const std::size_t at = text.find(words); at != std::string::npos) text.replace(at, words.size(), flag);
    return text;
}

} // namespace

source::source(const std::string& path, std::string encoding) : encoding_(std::move(encoding)) {
    append(path);
}

void source::append(const std::string& path) {
    const std::string name = path == "-" ? "<stdin>" : path;
    std::string bytes = read_bytes(path, name, most_bytes, "a grammar");
    decoder decoding(encoding_);
    if (bytes.size() <= most_bytes) bytes = decoding.decode(std::move(bytes)); // or the reader refuses its length

    const std::size_t begin = text_.size();
    position reached{.lines = lines_, .column = column_of(static_cast<int>(begin))};
    const std::string_view separator = files_.empty() ? "" : between_files;
    text_.append(separator).append(bytes);
    for (std::size_t at = begin; at <= text_.size(); ++at) {
        if (at == begin + separator.size())
            files_.push_back({name, static_cast<int>(at), reached.lines, decoding.encoding()});
        if (at == block * columns_.size()) columns_.push_back(reached.column);
        if (at != text_.size()) reached.pass(text_, at);
    }
    lines_ = reached.lines;
}

void source::append_imports() {
    const std::string vocabulary = detail::references_in(text_).vocabulary;
    append_imports_of(0);
    if (vocabulary.empty() || detail::has_lexer_grammar(text_)) return;
    // Without it the grammar can still be checked and rewritten. Parsing text says what is missing.
    const std::filesystem::path path = std::filesystem::path(name()).replace_filename(vocabulary + ".g4");
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return;
    vocabulary_at_ = text_.size();
    append(path.string());
    append_imports_of(files_.size() - 1);
}

void source::append_declarations(const std::string& path) {
    if (declarations_.empty()) grammar_text_ = text_;
    declarations_.push_back(files_.size());
    append(path);
    if (text_.size() > text_limit)
        throw bad_input(heading({.offset = files_.back().offset, .line = files_.back().lines_before + 1}, "error",
                                "with this file the text is longer than " + std::to_string(text_limit) + " bytes") +
                        "  give a file of declarations only\n");
}

void source::add_declarations_to(detail::flat_grammar& g) const {
    for (const std::size_t index : declarations_) {
        const std::string text =
            text_.substr(0, static_cast<std::size_t>(files_[index].offset) + text_of(index).size());
        for (detail::added_declarations lines(text,
                                              {.offset = files_[index].offset, .line = files_[index].lines_before + 1});
             !lines.done() && !g.problem;)
            lines.read_line(g);
    }
}

void source::append_imports_of(std::size_t first) {
    const std::filesystem::path folder = std::filesystem::path(name()).parent_path();
    std::set<std::string> seen{std::filesystem::path(files_[first].name).stem().string()};
    std::vector<std::string> pending;
    for (std::size_t scanned = first; text_.size() <= text_limit;) {
        if (scanned != files_.size()) {
            const std::vector<std::string> names = detail::references_in(text_of(scanned++)).imports;
            pending.insert(pending.end(), names.rbegin(), names.rend());
        }
        if (pending.empty()) return;
        const std::string next = pending.back();
        pending.pop_back();
        if (!seen.insert(next).second) continue;
        // It may hold only lexer rules. If a parser rule is missing, the reader says so.
        const std::filesystem::path path = folder / (next + ".g4");
        if (std::error_code ignored; std::filesystem::exists(path, ignored))
            append(path.string());
        else
            write_remark(heading(top_of_file, "warning", "the imported grammar " + path.string() + " is not there"));
    }
}

int source::own_size() const {
    return files_.size() == 1 ? detail::length(text_) : files_[1].offset - detail::length(between_files);
}

std::string source::encoded(const std::string& utf8) const {
    const std::string& encoding = files_.front().encoding;
    if (std::optional<std::string> bytes = encode(utf8, encoding)) return *std::move(bytes);
    throw bad_input(
        heading(top_of_file, "error", "the new rules hold a character that " + encoding + " does not have") +
        "  save this file as UTF-8\n");
}

std::string_view source::text_of(std::size_t index) const {
    const int end = index + 1 == files_.size() ? detail::length(text_) : files_[index + 1].offset;
    return detail::part(text_, files_[index].offset, end);
}

int source::column_of(int offset) const {
    if (offset <= 0) return 1;
    const std::size_t end = std::min(static_cast<std::size_t>(offset), text_.size());
    position reached{.lines = 0, .column = columns_[end / block]};
    for (std::size_t at = end - (end % block); at != end; ++at) reached.pass(text_, at);
    return reached.column;
}

const source::file& source::file_at(detail::place where) const {
    return *std::prev(std::ranges::upper_bound(files_, std::max(where.offset, 0), {}, &file::offset));
}

std::string source::file_and_line(detail::place where) const {
    const file& in = file_at(where);
    return std::filesystem::path(in.name).filename().string() + ':' + std::to_string(where.line - in.lines_before);
}

std::string source::heading(detail::place where, std::string_view severity, std::string_view message) const {
    const file& in = file_at(where);
    detail::text_buffer out;
    detail::write_heading(out, in.name, where.line - in.lines_before, column_of(where.offset), severity, message);
    return std::string(view(out << '\n'));
}

std::string source::report(const detail::diagnostic& problem) const {
    const int skipped = std::max(0, problem.where.offset - static_cast<int>(block));
    const detail::source_line line(detail::part(text_, skipped, detail::length(text_)), problem.where.offset - skipped);
    detail::place where = problem.where;
    std::string message(view(problem.message));
    std::string fix = with_flags(view(problem.fix));
    // A literal or a class also ends at a stray byte, and is then not closed.
    const std::size_t stray = find_stray_byte(
        std::string_view(text_).substr(std::min(static_cast<std::size_t>(where.offset), text_.size()), block));
    const bool is_stray = stray < line.after.size() && (stray == 0 || problem.kind == detail::fault::unclosed);
    if (is_stray) {
        where.offset += static_cast<int>(stray);
        message = "this is not text in " + file_at(where).encoding;
        fix = how_to_name_an_encoding;
    } else if (problem.kind == detail::fault::not_text) {
        fix = "remove it, or " + std::string(how_to_name_an_encoding);
    }
    detail::text_buffer details;
    detail::write_details(details, line, fix);
    return heading(where, "error", message).append(view(details << '\n').substr(1));
}

void source::refuse_if(const detail::diagnostic& problem) const {
    if (problem) throw bad_input(report(problem));
}

} // namespace unleft::command
