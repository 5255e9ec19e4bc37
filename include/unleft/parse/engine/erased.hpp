#pragma once

#include <unleft/parse/derivation/sink.hpp>

// A lexer and a sink behind pointers to functions, for use at run time. An engine that takes these is compiled once
// for all parsers, and has a short name: g++ takes long to mangle one that holds a large parser's options.
namespace unleft::detail {

template <bool CountsTokens>
struct kind_of_position {};

template <>
struct kind_of_position<true> {
    static constexpr bool counts_tokens = true;
};

template <bool CountsTokens>
class any_lexer : public kind_of_position<CountsTokens> {
public:
    template <class Lexer>
    explicit any_lexer(const Lexer* lexer) : lexer_(lexer), look_(&look_with<Lexer>) {}

    lookahead look(position at) const { return look_(lexer_, at); }

private:
    template <class Lexer>
    static lookahead look_with(const void* lexer, position at) {
        return static_cast<const Lexer*>(lexer)->look(at);
    }

    const void* lexer_;
    lookahead (*look_)(const void*, position);
};

template <class Lexer>
using erased_lexer = any_lexer<requires { Lexer::counts_tokens; }>;

class any_sink {
public:
    template <derivation_sink Sink>
    explicit any_sink(Sink* sink) : sink_(sink), take_(&take_with<Sink>) {}

    bool shift(token_kind kind, source_range range) const { return take_(sink_, kind, none, range); }
    bool reduce(int production, int skipped, source_range range) const {
        return take_(sink_, production, skipped, range);
    }

private:
    template <class Sink>
    static bool take_with(void* erased, int number, int skipped, source_range range) {
        Sink& sink = *static_cast<Sink*>(erased);
        return skipped == none ? sink.shift(number, range) : sink.reduce(number, skipped, range);
    }

    void* sink_;
    bool (*take_)(void*, int, int, source_range);
};

} // namespace unleft::detail
