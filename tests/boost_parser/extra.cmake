if(NOT UNLEFT_BOOST_PARSER_INCLUDE_DIR)
    return()
endif()

# The tests that X3 runs too. Each parse would be compiled a second time for tracing, which `boost_parser/host` tries.
if("boost_parser" IN_LIST UNLEFT_SLOW_TESTS)
    add_executable(attributed_boost_tests "${CMAKE_CURRENT_SOURCE_DIR}/ext/attributed_test.cpp")
    _unleft_own_program(attributed_boost_tests)
    _unleft_use_boost_parser(attributed_boost_tests)
    target_link_libraries(attributed_boost_tests PRIVATE test_helpers)
    target_compile_definitions(attributed_boost_tests PRIVATE UNLEFT_TEST_BOOST_PARSER BOOST_PARSER_DISABLE_TRACE)
    set_target_properties(attributed_boost_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # the linter needs it once
    add_test(NAME boost_parser/attributed COMMAND attributed_boost_tests)
endif()

_unleft_use_boost_parser(boost_parser_tests)

if("errors" IN_LIST UNLEFT_SLOW_TESTS)
    list(INSERT compiler 1 "${boost_parser_flag}")
    foreach(case IN ITEMS TOKEN_WITHOUT_A_PARSER OWN_SKIPPER)
        string(TOLOWER "${case}" lower)
        add_script_test(compile_errors/boost_parser/${lower} expect-error.cmake "-DCASE=FAIL_${case}"
            "-DSOURCE=${CMAKE_CURRENT_LIST_DIR}/mistakes.cpp" "-DSTANDARD=${CMAKE_CXX_STANDARD}"
            -DEXTRA_PERCENT=${extra_percent})
    endforeach()
    list(REMOVE_AT compiler 1)
    target_sources(boost_parser_tests PRIVATE "${CMAKE_CURRENT_LIST_DIR}/mistakes.cpp") # for the twins
endif()
