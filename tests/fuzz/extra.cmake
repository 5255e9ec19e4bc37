target_sources(fuzz_tests PRIVATE "${CMAKE_CURRENT_LIST_DIR}/checks.cpp")

# So that the compilers and the linter see the entry point too.
add_library(fuzz_entry_point OBJECT "${CMAKE_CURRENT_LIST_DIR}/target.cpp")
_unleft_own_program(fuzz_entry_point)
target_link_libraries(fuzz_entry_point PRIVATE test_settings)
target_compile_definitions(fuzz_entry_point PRIVATE "UNLEFT_FUZZ_TARGET=\"parser\"")
