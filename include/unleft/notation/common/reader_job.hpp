#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/notation/common/builder.hpp>
#include <unleft/notation/common/scanner.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/stored_types.hpp>

#include <cassert>
#include <initializer_list>
#include <string_view>
#include <type_traits>

namespace unleft::detail {

/// What every reader works on: the scanner, the builder, and the next lexeme to read.
struct reader_state {
    scanner scan;
    builder build;
    int next = 0;

    /// The last lexeme has the kind `end`.
    constexpr const lexeme& current() const { return scan.lexemes.data[next]; }
    constexpr const lexeme& ahead(int distance) const {
        return scan.lexemes.data[smaller(next + distance, scan.lexemes.size - 1)];
    }
    constexpr std::string_view text_of(const lexeme& l) const {
        return l.name == none ? std::string_view{} : build.g.names[l.name];
    }
    constexpr bool is(const lexeme& l, lexeme_kind kind, std::string_view text) const {
        return l.kind == kind && text_of(l) == text;
    }

    /// The lexeme's character if it is punctuation of one byte, else 0.
    constexpr char sign_at(int index) const {
        const lexeme& l = scan.lexemes.data[index];
        return l.kind == lexeme_kind::punctuation && l.end == l.where.offset + 1 ? scan.text[l.where.offset] : '\0';
    }

    constexpr void warn(place where, std::string_view message, std::initializer_list<std::string_view> names = {}) {
        scan.surcharge += costs::byte_of_warning * length(message);
        build.g.warnings.add(where, message, names);
    }

    /// Code that bears on the language or the trees. The rules can be rewritten without it, but not parsed.
    constexpr void note_ignored_code(place where, std::string_view problem, std::string_view code) {
        scan.surcharge += costs::byte_of_loss * length(problem);
        build.g.warnings.add_loss(fault::ignored_code, where, problem, "let the rules say it instead", {code});
    }

    /// Text whose likelier reading has been taken. The rules can be rewritten so, but a parser should not rest on a
    /// guess.
    constexpr void note_guess(place where, std::string_view problem, std::string_view fix, std::string_view text) {
        scan.surcharge += costs::byte_of_loss * length(problem);
        build.g.warnings.add_loss(fault::two_readings, where, problem, fix, {text});
    }

    constexpr void refuse(fault kind, const lexeme& at, std::string_view problem, std::string_view fix) {
        build.g.problem.report(kind, at.where, problem, fix,
                               {at.kind == lexeme_kind::end ? "the end" : scan.source(at)});
    }

    /// A reader may hide this, to look at the finished grammar.
    constexpr void review() {}

    constexpr auto stored(auto& keep) { return keep(scan, build); }
};

/// The job that reads a text in the notation of `Reader`, which is a `reader_state` with these members:
///
/// - `scan_lexeme()` scans one lexeme or comment; the scanner stands at its first character.
/// - `survey()` looks over all the lexemes. It returns false to have the text scanned again.
/// - `read_some()` reads a little, at most one declaration or alternative. It returns false at the end.
/// - `cost_per_byte` and `cost_per_lexeme` are the costs (grammar/costs.hpp) of scanning and reading usual text.
/// - `check()` looks at the whole, just before the builder finishes.
template <class Reader>
class reading {
public:
    /// `text` must be followed by a null character. The reader is built in place, as moving it is costly.
    template <class... Arguments>
    constexpr explicit reading(std::string_view text, Arguments... for_reader) : reader_(for_reader...) {
        int limit = limits::text_size;
        if (std::is_constant_evaluated()) limit = limits::compile_time_text_size;
        reader_.scan.text = text.data();
        if (text.size() > static_cast<std::size_t>(limit))
            grammar().problem.report(fault::text_too_long, {.offset = 0, .line = 1},
                                     "the text is longer than {0} bytes",
                                     "split the grammar, or remove comments and code from it",
                                     {view(decimal(static_cast<unsigned>(limit)))});
        else
            reader_.scan.size = length(text);
    }

    constexpr flat_grammar& grammar() { return reader_.build.g; }
    constexpr const flat_grammar& grammar() const { return reader_.build.g; }

    /// At run time it still has its lexemes when the job is done.
    constexpr reader_state& state() { return reader_; }

    constexpr bool done() const { return phase_ == phase::done || grammar().problem; }

    constexpr long long next_cost() const {
        const int bytes = smaller(bytes_per_step, reader_.scan.size - reader_.scan.at);
        const int lexemes = reader_.scan.lexemes.size;
        const long long for_names = costs::name_to_read * grammar().names.size();
        switch (phase_) {
            case phase::scan: // dense text costs more, and the last stretch tells how dense this one is
                return (Reader::cost_per_byte * static_cast<long long>(bytes)) + last_density_;
            case phase::read:
                return (Reader::cost_per_lexeme + (for_names / lexemes)) * smaller(lexemes_per_step, lexemes);
            default: return (costs::lexeme_in_pass * lexemes) + (for_names / 3);
        }
    }

    constexpr void advance() {
        reader_.scan.surcharge = 0;
        switch (phase_) {
            case phase::scan:
                last_density_ = -density();
                scan_some();
                last_density_ += density();
                return;
            case phase::survey: phase_ = reader_.survey() ? phase::read : restart_scan(); return;
            case phase::read: return read_some();
            case phase::check:
                reader_.check();
                phase_ = phase::finish;
                return;
            default:
                reader_.build.finish();
                if (!grammar().problem) reader_.review();
                phase_ = phase::done;
                return;
        }
    }

    constexpr void resume() {
        if (phase_ != phase::scan) reader_.build.resume();
    }

    constexpr auto stored(auto& keep) {
        if (done()) reader_.scan.lexemes = {};
        return keep(reader_);
    }

private:
    enum class phase : unsigned char { scan, survey, read, check, finish, done };

    // Small enough for a careful stage, and large enough that the steps themselves cost little.
    static constexpr int bytes_per_step = 4096;
    static constexpr int lexemes_per_step = 1024;

    /// What the lexemes so far have cost, beyond their bytes.
    constexpr long long density() const {
        return (costs::lexeme_to_scan * reader_.scan.lexemes.size) + (costs::name_to_intern * grammar().names.size());
    }

    constexpr void scan_some() {
        scanner& scan = reader_.scan;
        const fault& problem = grammar().problem.kind;
        for (const int stop = scan.at + bytes_per_step;
             scan.at + (scan.surcharge / Reader::cost_per_byte) < stop && problem == fault::no_fault;) {
            scan.skip_space();
            if (scan.at == scan.size) {
                assert(scan.text[scan.at] == '\0' && "a null character follows the text");
                scan.emit(lexeme_kind::end, none, scan.here());
                phase_ = phase::survey;
                return;
            }
            reader_.scan_lexeme();
        }
    }

    constexpr phase restart_scan() {
        reader_.scan = {.text = reader_.scan.text, .size = reader_.scan.size, .at = 0, .line = 1, .lexemes = {}};
        return phase::scan;
    }

    constexpr void read_some() {
        const fault& problem = grammar().problem.kind;
        // A reader may work without moving on, so its calls are counted too.
        int calls = smaller(lexemes_per_step, reader_.scan.lexemes.size);
        for (const int stop = reader_.next + lexemes_per_step;
             reader_.next < stop && calls-- > reader_.scan.surcharge / Reader::cost_per_lexeme &&
             problem == fault::no_fault;) {
            if (reader_.read_some()) continue;
            phase_ = phase::check;
            return;
        }
    }

    Reader reader_;
    phase phase_ = phase::scan;
    long long last_density_ = 0;
};

} // namespace unleft::detail
