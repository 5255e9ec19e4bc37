grammar Notes;
// It has all that a header must carry: precedence, a wildcard, a mode, a loss, and text such as "??/" \ or é.
notes : (sum ';' | '#' ~';' ';' | {allowed}? OPEN TEXT CLOSE)* EOF ;
sum : <assoc=right> sum '^' sum | sum '+' sum | NUMBER | WORD ;
NUMBER : [0-9]+ ;
WORD : [a-zé]+ ;
OPEN : '<' -> pushMode(INSIDE) ;
SPACE : [ \n]+ -> skip ;
mode INSIDE;
TEXT : ~'>'+ ;
CLOSE : '>' -> popMode ;
