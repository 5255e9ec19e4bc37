# The same tests with PEGTL 4, but for the random grammars, which cost most.
if(NOT TARGET pegtl4_tests)
    return()
endif()
add_executable(pegtl4_rules_tests "${CMAKE_CURRENT_LIST_DIR}/grammars_test.cpp" "${CMAKE_CURRENT_LIST_DIR}/rewritten_test.cpp")
_unleft_own_program(pegtl4_rules_tests)
_unleft_compile_together(pegtl4_rules_tests)
target_include_directories(pegtl4_rules_tests SYSTEM BEFORE PRIVATE "${UNLEFT_SHARED_DIR}/pegtl4/include")
target_link_libraries(pegtl4_rules_tests PRIVATE test_helpers)
set_target_properties(pegtl4_rules_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # the linter needs them once
add_test(NAME pegtl_rules/pegtl4 COMMAND pegtl4_rules_tests)
