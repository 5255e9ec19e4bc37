parser grammar Imported;
word : BEFORE ;
