#pragma once

// Everything but the adapters in ext/.

#include <unleft/parse/parser.hpp>
#include <unleft/rewriting.hpp>
