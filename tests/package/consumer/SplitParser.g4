parser grammar SplitParser;
options { tokenVocab = SplitLexer; }
sum : sum '+' NUMBER | NUMBER ;
