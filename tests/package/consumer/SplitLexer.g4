lexer grammar SplitLexer;
PLUS : '+' ;
NUMBER : [0-9]+ ;
SPACE : ' ' -> skip ;
