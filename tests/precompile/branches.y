%token IF ELSE ID
%nonassoc '<'
%left '+'
%%
program : statement | program statement ;
statement : IF value statement | IF value statement ELSE statement | value ';' | error ';' ;
value : value '<' value | value '+' value | ID ;
