#pragma once

#include <unleft/notation/antlr/antlr_reader.hpp>
#include <unleft/notation/common/reader_job.hpp>
#include <unleft/notation/ebnf/ebnf_reader.hpp>
#include <unleft/notation/ebnf/gbnf_reader.hpp>
#include <unleft/notation/indented/indented_reader.hpp>
#include <unleft/notation/plain/plain_reader.hpp>
#include <unleft/notation/yacc/yacc_reader.hpp>
#include <unleft/support/job.hpp>

#include <string_view>
#include <utility>

namespace unleft {

/// How a grammar's text is written. docs/reference/notations.md describes each.
enum class notation : unsigned char { plain, compact, ebnf, yacc, antlr, indented, gbnf };

namespace detail {

/// The job that reads `text`, which must be followed by a null character.
/// `State` is a parameter so that a reader is compiled only where its notation is used.
template <notation Notation, class State = reader_state>
constexpr auto start_reading(std::string_view text) {
    if constexpr (Notation == notation::ebnf)
        return reading<ebnf_reader<State>>(text);
    else if constexpr (Notation == notation::yacc)
        return reading<yacc_reader<State>>(text);
    else if constexpr (Notation == notation::antlr)
        return reading<antlr_reader<State>>(text);
    else if constexpr (Notation == notation::indented)
        return reading<indented_reader<State>>(text);
    else if constexpr (Notation == notation::gbnf)
        return reading<gbnf_reader<State>>(text);
    else
        return reading<plain_reader>(text, Notation == notation::compact);
}

template <notation Notation>
constexpr flat_grammar read(std::string_view text) {
    return std::move(finished(start_reading<Notation>(text)).grammar());
}

/// For a notation that is chosen at run time. A template, so that only its callers compile every reader.
template <class Notation>
constexpr flat_grammar read(std::string_view text, Notation chosen) {
    switch (chosen) {
        case Notation::compact: return read<Notation::compact>(text);
        case Notation::ebnf: return read<Notation::ebnf>(text);
        case Notation::yacc: return read<Notation::yacc>(text);
        case Notation::antlr: return read<Notation::antlr>(text);
        case Notation::indented: return read<Notation::indented>(text);
        case Notation::gbnf: return read<Notation::gbnf>(text);
        default: return read<Notation::plain>(text);
    }
}

} // namespace detail
} // namespace unleft
