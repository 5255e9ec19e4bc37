add_executable(stop_and_resume "${CMAKE_CURRENT_LIST_DIR}/stop_and_resume.cpp")
_unleft_own_program(stop_and_resume)
target_link_libraries(stop_and_resume PRIVATE test_helpers)
add_test(NAME meta/stop_and_resume COMMAND stop_and_resume)

# The constants of a grammar in an unnamed namespace must not swell a program that is built without optimisation.
add_script_test(meta/program_size program-size.cmake "-DSOURCE=${PROJECT_SOURCE_DIR}/docs/examples/combinators.cpp"
    -DMOST_BYTES=2000000)

if(EXISTS "${UNLEFT_SHARED_DIR}/programs/c11.tokens")
    add_executable(real_combinators "${CMAKE_CURRENT_LIST_DIR}/real_combinators.cpp")
    _unleft_own_program(real_combinators)
    target_link_libraries(real_combinators PRIVATE test_helpers)
    unleft_add_grammar(real_combinators NAME lua FILE "${UNLEFT_SHARED_DIR}/grammars/lua54.bnf")
    unleft_add_grammar(real_combinators NAME c11 FILE "${UNLEFT_SHARED_DIR}/grammars/c11.bnf")
    add_test(NAME meta/real_combinators COMMAND real_combinators)
else()
    message(STATUS "Skipping meta/real_combinators: there is no ${UNLEFT_SHARED_DIR}/programs/c11.tokens")
endif()
