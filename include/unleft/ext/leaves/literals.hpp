#pragma once

#include <unleft/parse/lex/lexicon.hpp>
#include <unleft/parse/typed/configuration.hpp>

namespace unleft::detail {

/// The terminals of an adapter that match their own text.
template <class Config>
struct literals_task {
    static constexpr ready<lexicon> start() {
        lexicon words;
        add_literals(words, Config::source::value, bound<Config>.has_own_text);
        return {words};
    }

    static constexpr const lexicon& get() { return outcome<literals_task>.value; }
};

} // namespace unleft::detail
