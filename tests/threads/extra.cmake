# ThreadSanitizer cannot be linked with the other sanitizers, so this program does without the helpers.
add_executable(shared_parser "${CMAKE_CURRENT_LIST_DIR}/shared_parser.cpp")
_unleft_own_program(shared_parser)
target_compile_options(shared_parser PRIVATE -fno-sanitize=all -fsanitize=thread)
target_link_options(shared_parser PRIVATE -fno-sanitize=all -fsanitize=thread)
target_link_libraries(shared_parser PRIVATE test_settings)
if("threads" IN_LIST UNLEFT_SLOW_TESTS)
    add_test(NAME threads/shared_parser COMMAND shared_parser)
else()
    # The target stays, so that tools/lint finds how to compile it.
    set_target_properties(shared_parser PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
