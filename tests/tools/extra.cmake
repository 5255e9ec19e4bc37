add_executable(before_and_after "${PROJECT_SOURCE_DIR}/tools/demo/before_and_after.cpp")
_unleft_own_program(before_and_after)
unleft_add_grammar(before_and_after NAME your_grammar FILE "${PROJECT_SOURCE_DIR}/tools/demo/expressions.bnf")
add_test(NAME tools/demo COMMAND before_and_after)
set_tests_properties(tools/demo PROPERTIES PASS_REGULAR_EXPRESSION "#   E -> E \\+ T \\| T\n.*\nE' -> \\+ T E' \\| ε\n")

set(environment "CXX=${CMAKE_CXX_COMPILER}")
if(UNLEFT_BOOST_INCLUDE_DIR AND NOT UNLEFT_BOOST_INCLUDE_DIR IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
    list(APPEND environment "CXXFLAGS=-isystem${UNLEFT_BOOST_INCLUDE_DIR}")
endif()

function(add_run_test name argument expected)
    add_test(NAME tools/run/${name} COMMAND "${PROJECT_SOURCE_DIR}/tools/run" "${argument}")
    set_tests_properties(tools/run/${name} PROPERTIES
        ENVIRONMENT "${environment}" PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

add_run_test(missing_file absent.bnf "absent.bnf:1:1: error: cannot read this file")
add_run_test(refused_text "${PROJECT_SOURCE_DIR}/tests/package/consumer/direct.txt" "use notation::compact")

# The largest real grammar is rewritten within the compiler's default limits.
if(EXISTS "${UNLEFT_SHARED_DIR}/grammars/postgres.bnf")
    add_run_test(postgres "${UNLEFT_SHARED_DIR}/grammars/postgres.bnf" "# After:\n.*\nstmtmulti' -> ")
else()
    message(STATUS "There is no ${UNLEFT_SHARED_DIR}/grammars/postgres.bnf, so a generated grammar stands in for it")
    include("${CMAKE_CURRENT_LIST_DIR}/like-sql.cmake")
    write_grammar_like_sql("${CMAKE_CURRENT_BINARY_DIR}/like_sql.bnf")
    add_run_test(like_sql "${CMAKE_CURRENT_BINARY_DIR}/like_sql.bnf" "# After:\n.*\nitem_list_205' -> ")
endif()
