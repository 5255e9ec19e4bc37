// A predictive grammar of 200 productions, for a language of Modula's family. Its actions add up the numbers in a
// module, and count one for each node that they make.
#include <unleft/unleft.hpp>

#include <string_view>

namespace modules {

struct language : unleft::grammar<R"(
    module -> 'MODULE' name ; imports block name .
    imports -> imports import | ε
    import -> 'IMPORT' names ; | 'FROM' name 'IMPORT' names ;
    names -> names , name | name
    block -> declarations 'BEGIN' statements 'END' | declarations 'END'
    declarations -> declarations declaration | ε
    declaration -> 'CONST' constants | 'TYPE' types | 'VAR' variables | procedure ; | 'EXCEPTION' names ;
        | 'LABEL' names ;
    constants -> constants constant | constant
    constant -> name = expression ; | name : type = expression ;
    types -> types name = type ; | name = type ;
    variables -> variables variable | variable
    variable -> names : type ; | names : type := expression ;
    procedure -> heading ; block name | heading ; 'FORWARD' | heading ; 'EXTERNAL' number
    heading -> 'PROCEDURE' name signature | 'INLINE' 'PROCEDURE' name signature
    signature -> ( formals ) returns raises | ( ) returns raises
    formals -> formals ; formal | formal
    formal -> names : type | 'VAR' names : type | 'READONLY' names : type | 'OUT' names : type
    returns -> : qualified | ε
    raises -> 'RAISES' { names } | 'RAISES' 'ANY' | ε
    qualified -> qualified :: name | name
    type -> qualified | basic | 'ARRAY' 'OF' type | 'ARRAY' bounds 'OF' type | 'RECORD' fields 'END'
        | 'SET' 'OF' type | 'POINTER' 'TO' type | 'FILE' 'OF' type | 'MAP' type 'TO' type | 'PACKED' type | ( names )
        | bounds | 'PROCEDURE' signature | 'OBJECT' fields 'METHODS' methods 'END' | 'UNION' variants 'END'
    basic -> 'INTEGER' | 'CARDINAL' | 'REAL' | 'BOOLEAN' | 'CHAR' | 'TEXT' | 'ADDRESS' | 'BYTE' | 'BITS' number
        | 'LONGINT' | 'LONGREAL' | 'ROOT'
    bounds -> [ expression .. expression ]
    fields -> fields variable | ε
    methods -> methods method | ε
    method -> name signature ; | 'OVERRIDE' name := qualified ;
    variants -> variants variant | variant
    variant -> 'WHEN' labels => fields
    statements -> statements statement ; | ε
    statement -> designator | designator := expression | designator += expression | designator -= expression
        | designator *= expression | 'IF' expression 'THEN' statements elsifs otherwise 'END'
        | 'CASE' expression 'OF' cases otherwise 'END' | 'TYPECASE' expression 'OF' handlers otherwise 'END'
        | 'WHILE' expression 'DO' statements 'END' | 'REPEAT' statements 'UNTIL' expression | 'LOOP' statements 'END'
        | 'FOR' name := expression 'TO' expression step 'DO' statements 'END'
        | 'FOR' name 'IN' expression 'DO' statements 'END' | 'WITH' bindings 'DO' statements 'END'
        | 'LOCK' designator 'DO' statements 'END' | 'TRY' statements 'EXCEPT' handlers otherwise 'END'
        | 'TRY' statements 'FINALLY' statements 'END' | 'RAISE' qualified | 'RAISE' qualified ( expression ) | 'RETURN'
        | 'RETURN' expression | 'EXIT' | 'CONTINUE' | 'GOTO' name | 'ASSERT' expression | 'EVAL' expression
        | 'DISPOSE' designator | 'INC' designator | 'DEC' designator | 'READ' designator | 'WRITE' expressions
        | 'DECLARE' block | 'HALT' | 'YIELD' expression | 'AWAIT' designator
    elsifs -> elsifs 'ELSIF' expression 'THEN' statements | ε
    otherwise -> 'ELSE' statements | ε
    cases -> cases 'WHEN' labels => statements | ε
    labels -> labels , range | range
    range -> expression | expression .. expression
    handlers -> handlers handler | ε
    handler -> 'WHEN' qualified => statements | 'WHEN' qualified ( name ) => statements
    step -> 'BY' expression | ε
    bindings -> bindings , name = expression | name = expression
    expressions -> expressions , expression | expression
    expression -> expression 'OR' conjunction | expression 'XOR' conjunction | conjunction
    conjunction -> conjunction 'AND' negation | negation
    negation -> 'NOT' negation | relation
    relation -> sum | sum = sum | sum <> sum | sum < sum | sum <= sum | sum > sum | sum >= sum | sum 'IN' sum
        | sum 'IS' qualified
    sum -> sum + term | sum - term | sum & term | term
    term -> term * signed | term / signed | term 'DIV' signed | term 'MOD' signed | term 'SHL' signed
        | term 'SHR' signed | signed
    signed -> - signed | + signed | power
    power -> factor ** signed | factor
    factor -> number | designator | ( expression ) | { } | { labels } | 'NIL' | 'TRUE' | 'FALSE' | @ designator
        | 'NEW' qualified | 'SIZE' ( type ) | 'FIRST' ( type ) | 'LAST' ( type ) | 'ABS' ( expression )
        | 'ORD' ( expression ) | 'MIN' ( expressions ) | 'MAX' ( expressions ) | 'ROUND' ( expression )
        | 'FLOOR' ( expression ) | 'LENGTH' ( expression ) | 'VAL' ( type , expression )
    designator -> qualified | designator . name | designator [ expressions ] | designator ^ | designator ( )
        | designator ( expressions )
)"> {};

struct make_node {
    static constexpr long weight(long child) { return child; }
    static constexpr long weight(std::string_view /*name*/) { return 0; }

    constexpr long operator()(auto... children) const { return (1 + ... + weight(children)); }
};
constexpr make_node node;

constexpr auto parser = unleft::parser<language, long>(
    unleft::token<"number">(unleft::integer<long>), unleft::token<"name">(unleft::identifier),
    unleft::on<"module -> 'MODULE' name ; imports block name .">(node), unleft::on<"imports -> imports import">(node),
    unleft::on<"imports -> ε">(node), unleft::on<"import -> 'IMPORT' names ;">(node),
    unleft::on<"import -> 'FROM' name 'IMPORT' names ;">(node), unleft::on<"names -> names , name">(node),
    unleft::on<"names -> name">(node), unleft::on<"block -> declarations 'BEGIN' statements 'END'">(node),
    unleft::on<"block -> declarations 'END'">(node), unleft::on<"declarations -> declarations declaration">(node),
    unleft::on<"declarations -> ε">(node), unleft::on<"declaration -> 'CONST' constants">(node),
    unleft::on<"declaration -> 'TYPE' types">(node), unleft::on<"declaration -> 'VAR' variables">(node),
    unleft::on<"declaration -> procedure ;">(node), unleft::on<"declaration -> 'EXCEPTION' names ;">(node),
    unleft::on<"declaration -> 'LABEL' names ;">(node), unleft::on<"constants -> constants constant">(node),
    unleft::on<"constant -> name = expression ;">(node), unleft::on<"constant -> name : type = expression ;">(node),
    unleft::on<"types -> types name = type ;">(node), unleft::on<"types -> name = type ;">(node),
    unleft::on<"variables -> variables variable">(node), unleft::on<"variable -> names : type ;">(node),
    unleft::on<"variable -> names : type := expression ;">(node), unleft::on<"procedure -> heading ; block name">(node),
    unleft::on<"procedure -> heading ; 'FORWARD'">(node), unleft::on<"procedure -> heading ; 'EXTERNAL' number">(node),
    unleft::on<"heading -> 'PROCEDURE' name signature">(node),
    unleft::on<"heading -> 'INLINE' 'PROCEDURE' name signature">(node),
    unleft::on<"signature -> ( formals ) returns raises">(node), unleft::on<"signature -> ( ) returns raises">(node),
    unleft::on<"formals -> formals ; formal">(node), unleft::on<"formal -> names : type">(node),
    unleft::on<"formal -> 'VAR' names : type">(node), unleft::on<"formal -> 'READONLY' names : type">(node),
    unleft::on<"formal -> 'OUT' names : type">(node), unleft::on<"returns -> : qualified">(node),
    unleft::on<"returns -> ε">(node), unleft::on<"raises -> 'RAISES' { names }">(node),
    unleft::on<"raises -> 'RAISES' 'ANY'">(node), unleft::on<"raises -> ε">(node),
    unleft::on<"qualified -> qualified :: name">(node), unleft::on<"qualified -> name">(node),
    unleft::on<"type -> 'ARRAY' 'OF' type">(node), unleft::on<"type -> 'ARRAY' bounds 'OF' type">(node),
    unleft::on<"type -> 'RECORD' fields 'END'">(node), unleft::on<"type -> 'SET' 'OF' type">(node),
    unleft::on<"type -> 'POINTER' 'TO' type">(node), unleft::on<"type -> 'FILE' 'OF' type">(node),
    unleft::on<"type -> 'MAP' type 'TO' type">(node), unleft::on<"type -> 'PACKED' type">(node),
    unleft::on<"type -> 'PROCEDURE' signature">(node),
    unleft::on<"type -> 'OBJECT' fields 'METHODS' methods 'END'">(node),
    unleft::on<"type -> 'UNION' variants 'END'">(node), unleft::on<"basic -> 'INTEGER'">(node),
    unleft::on<"basic -> 'CARDINAL'">(node), unleft::on<"basic -> 'REAL'">(node),
    unleft::on<"basic -> 'BOOLEAN'">(node), unleft::on<"basic -> 'CHAR'">(node), unleft::on<"basic -> 'TEXT'">(node),
    unleft::on<"basic -> 'ADDRESS'">(node), unleft::on<"basic -> 'BYTE'">(node),
    unleft::on<"basic -> 'BITS' number">(node), unleft::on<"basic -> 'LONGINT'">(node),
    unleft::on<"basic -> 'LONGREAL'">(node), unleft::on<"basic -> 'ROOT'">(node),
    unleft::on<"bounds -> [ expression .. expression ]">(node), unleft::on<"fields -> fields variable">(node),
    unleft::on<"fields -> ε">(node), unleft::on<"methods -> methods method">(node), unleft::on<"methods -> ε">(node),
    unleft::on<"method -> name signature ;">(node), unleft::on<"method -> 'OVERRIDE' name := qualified ;">(node),
    unleft::on<"variants -> variants variant">(node), unleft::on<"variant -> 'WHEN' labels => fields">(node),
    unleft::on<"statements -> statements statement ;">(node), unleft::on<"statements -> ε">(node),
    unleft::on<"statement -> designator := expression">(node),
    unleft::on<"statement -> designator += expression">(node),
    unleft::on<"statement -> designator -= expression">(node),
    unleft::on<"statement -> designator *= expression">(node),
    unleft::on<"statement -> 'IF' expression 'THEN' statements elsifs otherwise 'END'">(node),
    unleft::on<"statement -> 'CASE' expression 'OF' cases otherwise 'END'">(node),
    unleft::on<"statement -> 'TYPECASE' expression 'OF' handlers otherwise 'END'">(node),
    unleft::on<"statement -> 'WHILE' expression 'DO' statements 'END'">(node),
    unleft::on<"statement -> 'REPEAT' statements 'UNTIL' expression">(node),
    unleft::on<"statement -> 'LOOP' statements 'END'">(node),
    unleft::on<"statement -> 'FOR' name := expression 'TO' expression step 'DO' statements 'END'">(node),
    unleft::on<"statement -> 'FOR' name 'IN' expression 'DO' statements 'END'">(node),
    unleft::on<"statement -> 'WITH' bindings 'DO' statements 'END'">(node),
    unleft::on<"statement -> 'LOCK' designator 'DO' statements 'END'">(node),
    unleft::on<"statement -> 'TRY' statements 'EXCEPT' handlers otherwise 'END'">(node),
    unleft::on<"statement -> 'TRY' statements 'FINALLY' statements 'END'">(node),
    unleft::on<"statement -> 'RAISE' qualified">(node),
    unleft::on<"statement -> 'RAISE' qualified ( expression )">(node), unleft::on<"statement -> 'RETURN'">(node),
    unleft::on<"statement -> 'RETURN' expression">(node), unleft::on<"statement -> 'EXIT'">(node),
    unleft::on<"statement -> 'CONTINUE'">(node), unleft::on<"statement -> 'GOTO' name">(node),
    unleft::on<"statement -> 'ASSERT' expression">(node), unleft::on<"statement -> 'EVAL' expression">(node),
    unleft::on<"statement -> 'DISPOSE' designator">(node), unleft::on<"statement -> 'INC' designator">(node),
    unleft::on<"statement -> 'DEC' designator">(node), unleft::on<"statement -> 'READ' designator">(node),
    unleft::on<"statement -> 'WRITE' expressions">(node), unleft::on<"statement -> 'DECLARE' block">(node),
    unleft::on<"statement -> 'HALT'">(node), unleft::on<"statement -> 'YIELD' expression">(node),
    unleft::on<"statement -> 'AWAIT' designator">(node),
    unleft::on<"elsifs -> elsifs 'ELSIF' expression 'THEN' statements">(node), unleft::on<"elsifs -> ε">(node),
    unleft::on<"otherwise -> 'ELSE' statements">(node), unleft::on<"otherwise -> ε">(node),
    unleft::on<"cases -> cases 'WHEN' labels => statements">(node), unleft::on<"cases -> ε">(node),
    unleft::on<"labels -> labels , range">(node), unleft::on<"range -> expression .. expression">(node),
    unleft::on<"handlers -> handlers handler">(node), unleft::on<"handlers -> ε">(node),
    unleft::on<"handler -> 'WHEN' qualified => statements">(node),
    unleft::on<"handler -> 'WHEN' qualified ( name ) => statements">(node), unleft::on<"step -> 'BY' expression">(node),
    unleft::on<"step -> ε">(node), unleft::on<"bindings -> bindings , name = expression">(node),
    unleft::on<"bindings -> name = expression">(node), unleft::on<"expressions -> expressions , expression">(node),
    unleft::on<"expression -> expression 'OR' conjunction">(node),
    unleft::on<"expression -> expression 'XOR' conjunction">(node),
    unleft::on<"conjunction -> conjunction 'AND' negation">(node), unleft::on<"negation -> 'NOT' negation">(node),
    unleft::on<"relation -> sum = sum">(node), unleft::on<"relation -> sum <> sum">(node),
    unleft::on<"relation -> sum < sum">(node), unleft::on<"relation -> sum <= sum">(node),
    unleft::on<"relation -> sum > sum">(node), unleft::on<"relation -> sum >= sum">(node),
    unleft::on<"relation -> sum 'IN' sum">(node), unleft::on<"relation -> sum 'IS' qualified">(node),
    unleft::on<"sum -> sum + term">(node), unleft::on<"sum -> sum - term">(node), unleft::on<"sum -> sum & term">(node),
    unleft::on<"term -> term * signed">(node), unleft::on<"term -> term / signed">(node),
    unleft::on<"term -> term 'DIV' signed">(node), unleft::on<"term -> term 'MOD' signed">(node),
    unleft::on<"term -> term 'SHL' signed">(node), unleft::on<"term -> term 'SHR' signed">(node),
    unleft::on<"signed -> - signed">(node), unleft::on<"signed -> + signed">(node),
    unleft::on<"power -> factor ** signed">(node), unleft::on<"factor -> { }">(node),
    unleft::on<"factor -> { labels }">(node), unleft::on<"factor -> 'NIL'">(node), unleft::on<"factor -> 'TRUE'">(node),
    unleft::on<"factor -> 'FALSE'">(node), unleft::on<"factor -> @ designator">(node),
    unleft::on<"factor -> 'NEW' qualified">(node), unleft::on<"factor -> 'SIZE' ( type )">(node),
    unleft::on<"factor -> 'FIRST' ( type )">(node), unleft::on<"factor -> 'LAST' ( type )">(node),
    unleft::on<"factor -> 'ABS' ( expression )">(node), unleft::on<"factor -> 'ORD' ( expression )">(node),
    unleft::on<"factor -> 'MIN' ( expressions )">(node), unleft::on<"factor -> 'MAX' ( expressions )">(node),
    unleft::on<"factor -> 'ROUND' ( expression )">(node), unleft::on<"factor -> 'FLOOR' ( expression )">(node),
    unleft::on<"factor -> 'LENGTH' ( expression )">(node), unleft::on<"factor -> 'VAL' ( type , expression )">(node),
    unleft::on<"designator -> designator . name">(node), unleft::on<"designator -> designator [ expressions ]">(node),
    unleft::on<"designator -> designator ^">(node), unleft::on<"designator -> designator ( )">(node),
    unleft::on<"designator -> designator ( expressions )">(node));

long weigh(std::string_view text) { // NOLINT(misc-use-internal-linkage): the compiler must not drop it
    const auto result = parser.parse(text);
    return result ? *result : -1;
}

} // namespace modules
