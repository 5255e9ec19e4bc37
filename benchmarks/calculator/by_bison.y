%code requires {
#include <cursor.hpp>
#include <workloads.hpp>
}

%code {
static int calculator_lex(std::uint64_t* value, cursor& in, int& depth) {
    const char c = in.peek();
    if (cursor::is_digit(c)) return in.number(*value) ? NUMBER : CALCULATOR_UNDEF;
    if (in.at == in.end) return CALCULATOR_EOF;
    ++in.at;
    depth += (c == '(') - (c == ')');
    return c <= 0 || depth > most_nesting ? int{CALCULATOR_UNDEF} : int{c};
}

static void calculator_error(std::uint64_t&, cursor&, int&, const char*) {}
}

%define api.pure full
%define api.prefix {calculator_}
%define api.value.type {std::uint64_t}
%parse-param {std::uint64_t& result}
%param {cursor& in} {int& depth}
%token NUMBER

%%

all: sum { result = $1; } ;
sum: sum '+' product { $$ = $1 + $3; } | sum '-' product { $$ = $1 - $3; } | product ;
product: product '*' factor { $$ = $1 * $3; } | factor ;
factor: '(' sum ')' { $$ = $2; } | NUMBER ;

%%

bool calculator::by_bison(std::string_view text, std::uint64_t& value) {
    cursor in(text);
    int depth = 0;
    return calculator_parse(value, in, depth) == 0;
}
