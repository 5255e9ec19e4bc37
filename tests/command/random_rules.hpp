#pragma once

#include <helpers/reference.hpp>

#include <string>
#include <vector>

namespace unleft::test {

/// Grammars with brackets, in the syntax that EBNF and ANTLR share. The rules are r1, r2, …
struct random_rules {
    dice& random;
    std::vector<std::string> terminals;
    int rules = random.roll(1, 3);

    std::string terminal() { return ' ' + terminals[index(random.roll(1, static_cast<int>(terminals.size())) - 1)]; }

    std::string body(int depth) { // NOLINT(misc-no-recursion)
        std::string text;
        for (int count = random.roll(1, 3); count != 0; --count) {
            if (depth != 0 && random.chance(25)) {
                text += " (" + body(depth - 1);
                text += " |" + body(depth - 1) + " )";
            } else {
                text += random.chance(50) ? " r" + std::to_string(random.roll(1, rules)) : terminal();
            }
            if (random.chance(25)) text += "?*+"[random.roll(0, 2)];
        }
        return text;
    }

    /// The last alternative of each rule is its first two terminals.
    std::string text(int depth) {
        std::string all;
        for (int rule = 1; rule <= rules; ++rule) {
            all += 'r' + std::to_string(rule) + " :" + body(depth);
            all += " |" + body(depth - 1) + " | " + terminals[0] + ' ' + terminals[1] + " ;\n";
        }
        return all;
    }
};

} // namespace unleft::test
