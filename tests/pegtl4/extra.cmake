# Debian has only PEGTL 3.
set(pegtl4 "${UNLEFT_SHARED_DIR}/pegtl4/include")
if(NOT "pegtl4" IN_LIST UNLEFT_SLOW_TESTS)
    return()
elseif(NOT EXISTS "${pegtl4}/tao/pegtl.hpp")
    message(STATUS "Skipping the tests with PEGTL 4: there is no ${pegtl4}")
    return()
endif()

add_executable(pegtl4_tests "${CMAKE_CURRENT_SOURCE_DIR}/ext/pegtl_test.cpp")
_unleft_own_program(pegtl4_tests)
target_include_directories(pegtl4_tests SYSTEM BEFORE PRIVATE "${pegtl4}")
target_link_libraries(pegtl4_tests PRIVATE test_helpers)
set_target_properties(pegtl4_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # the linter needs it once
add_test(NAME ext/pegtl4 COMMAND pegtl4_tests)
