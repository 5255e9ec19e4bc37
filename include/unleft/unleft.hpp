#pragma once

// Everything but the adapters in ext/.

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/meta/fault_messages.hpp>
#include <unleft/parse/actions/mistakes.hpp>
#include <unleft/parse/options.hpp>

#include <unleft/check/questions.hpp>
#include <unleft/parse/parser.hpp>
#include <unleft/rewriting.hpp>
