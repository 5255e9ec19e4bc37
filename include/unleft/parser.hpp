#pragma once

// Grammars and `unleft::parser`.

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/meta/fault_messages.hpp>
#include <unleft/parse/options/mistakes.hpp>
#include <unleft/parse/options/options.hpp>

#include <unleft/meta/grammar.hpp>
#include <unleft/parse/parser.hpp>
