%code requires {
#include <cursor.hpp>
#include <workloads.hpp>
}

%code {
using records::mix;

static int records_lex(std::uint64_t* value, cursor& in, int& depth) {
    const char c = in.peek();
    if (cursor::is_letter(c)) {
        const std::string_view word = in.word();
        *value = word.size();
        return word == "let" ? LET : word == "nil" ? NIL : NAME;
    }
    if (cursor::is_digit(c)) return in.number(*value) ? NUMBER : RECORDS_UNDEF;
    if (c == '"') return in.string(*value) ? STRING : RECORDS_UNDEF;
    if (in.at == in.end) return RECORDS_EOF;
    ++in.at;
    depth += (c == '(' || c == '[') - (c == ')' || c == ']');
    return c <= 0 || depth > most_nesting ? int{RECORDS_UNDEF} : int{c};
}

static void records_error(std::uint64_t&, cursor&, int&, const char*) {}
}

%define api.pure full
%define api.prefix {records_}
%define api.value.type {std::uint64_t}
%parse-param {std::uint64_t& result}
%param {cursor& in} {int& depth}
%token LET NIL NAME NUMBER STRING

%%

all: file { result = $1; } ;
file: file LET NAME '=' value ';' { $$ = mix($1, mix($3, $5)); } | %empty { $$ = 0; } ;
value: path | STRING | NUMBER | NIL { $$ = 0; } | '[' list ']' { $$ = $2; } ;
path: path '.' NAME { $$ = mix($1, $3); } | path '(' list ')' { $$ = mix($1, $3); } | NAME ;
list: list ',' value { $$ = mix($1, $3); } | value ;

%%

bool records::by_bison(std::string_view text, std::uint64_t& value) {
    cursor in(text);
    int depth = 0;
    return records_parse(value, in, depth) == 0;
}
