#pragma once

// Grammars, metafunctions and traits: all of unleft.hpp but the parser. It is cheaper to compile.

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/meta/fault_messages.hpp>

#include <unleft/meta/grammar.hpp>
#include <unleft/meta/hana.hpp>
#include <unleft/meta/metafunctions.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/set_types.hpp>
#include <unleft/meta/symbols.hpp>
#include <unleft/meta/traits.hpp>
