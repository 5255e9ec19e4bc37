#pragma once

#include <unleft/grammar/diagnostic.hpp>

#include <map>
#include <set>
#include <string>
#include <vector>

namespace unleft::detail {

/// A piece of a parser generator's file, which the skeleton shows in a comment.
struct old_code {
    place where;
    std::string text;
};

/// What the code in a file says of one rule.
struct old_rule {
    std::map<int, std::vector<old_code>> actions; // by the number of the alternative
    bool has_value = false;
    std::string type;        // a name for that of its value; may be empty
    std::string declaration; // how the file gives that type
    std::string remark;      // for a rule that stands for an action: where that was
};

/// A grammar whose actions have been taken out of its text. Symbols go by name, as reading that text numbers them anew.
struct divided_file {
    std::string grammar;
    std::map<std::string, old_rule, std::less<>> rules;
    std::set<std::string, std::less<>> tokens_with_values;
    std::vector<old_code> other_code; // it belongs to no alternative
};

} // namespace unleft::detail
