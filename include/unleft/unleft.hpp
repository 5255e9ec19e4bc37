#pragma once

// Everything but the adapters in ext/.

#include <unleft/meta/grammar.hpp>
#include <unleft/meta/hana.hpp>
#include <unleft/meta/metafunctions.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/set_types.hpp>
#include <unleft/meta/symbols.hpp>
#include <unleft/meta/traits.hpp>
#include <unleft/parse/parser.hpp>
