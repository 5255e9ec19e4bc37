# add_parse_program(NAME SOURCE [FLAG...])
function(add_parse_program name source)
    add_executable(parse_${name} "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${source}")
    _unleft_own_program(parse_${name})
    target_compile_options(parse_${name} PRIVATE ${ARGN})
    target_link_libraries(parse_${name} PRIVATE test_helpers)
    add_test(NAME parse/${name} COMMAND parse_${name})
endfunction()

add_parse_program(without_allocation without_allocation.cpp)

# The sanitizers would change the frames and the code that these are about.
if("stack" IN_LIST UNLEFT_SLOW_TESTS)
    add_parse_program(small_stack_O0 small_stack.cpp -O0 -fno-sanitize=all)
    add_parse_program(small_stack_O2 small_stack.cpp -O2 -fno-sanitize=all)
    set_target_properties(parse_small_stack_O2 PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # the linter needs it once
endif()
if("optimised" IN_LIST UNLEFT_SLOW_TESTS)
    add_parse_program(optimised_descent optimised_descent.cpp -O2 -fno-sanitize=all)
endif()
if("random" IN_LIST UNLEFT_SLOW_TESTS)
    target_compile_definitions(parse_tests PRIVATE UNLEFT_MANY_RANDOM_GRAMMARS)
endif()
