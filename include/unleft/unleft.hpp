#pragma once

// Everything but the adapters in ext/.

#include <unleft/parser.hpp>

#include <unleft/checks.hpp>
#include <unleft/rewriting.hpp>
