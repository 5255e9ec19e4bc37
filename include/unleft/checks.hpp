#pragma once

// Grammars, and all that a build can ask about them: the traits, the `assert_` functions, `accepts_v` and
// `same_sentences_v`.

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/meta/fault_messages.hpp>

#include <unleft/check/questions.hpp>
#include <unleft/meta/grammar.hpp>
#include <unleft/meta/set_types.hpp>
#include <unleft/meta/traits.hpp>
