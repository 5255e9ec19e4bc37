#pragma once

// Grammars, `top_down_t` and the traits: what your own combinators need.

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/meta/fault_messages.hpp>

#include <unleft/meta/grammar.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/symbols.hpp>
#include <unleft/meta/top_down.hpp>
#include <unleft/meta/traits.hpp>
