# Writes a grammar of the shape of PostgreSQL's, and a little larger than its 3,401 productions and 9,037 symbols:
# long lists of keywords, a rule of operators, and many statements with options and left-recursive lists.
function(write_grammar_like_sql path)
    set(text "script -> script ';' statement | statement\n")
    string(APPEND text "expression -> name | '(' expression ')'\n")
    string(APPEND text "name -> IDENT | unreserved_keyword\nlabel -> IDENT | label_keyword\n")
    foreach(n RANGE 1 60)
        string(APPEND text "expression -> expression OPERATOR_${n} expression\n")
    endforeach()
    foreach(n RANGE 1 450)
        string(APPEND text "unreserved_keyword -> WORD_${n}\nlabel_keyword -> WORD_${n}\n")
    endforeach()
    foreach(n RANGE 1 205)
        math(EXPR m "${n} + 205")
        string(APPEND text
            "statement -> statement_${n}\n"
            "statement_${n} -> CREATE WORD_${n} name option_${n} '(' item_list_${n} ')'\n"
            "  | ALTER WORD_${n} name SET item_list_${n} | ALTER WORD_${n} name RENAME TO name | DROP WORD_${n} name\n"
            "option_${n} -> WITH WORD_${m} | WORD_${m} | %empty\n"
            "item_list_${n} -> item_${n} | item_list_${n} ',' item_${n}\n"
            "item_${n} -> name | label '=' expression | WORD_${m} expression\n")
    endforeach()
    file(WRITE "${path}" "${text}")
endfunction()
