# ThreadSanitizer cannot be linked with the other sanitizers, so this program does without the helpers.
if("threads" IN_LIST UNLEFT_SLOW_TESTS)
    add_executable(shared_parser "${CMAKE_CURRENT_LIST_DIR}/shared_parser.cpp")
    _unleft_own_program(shared_parser)
    target_compile_options(shared_parser PRIVATE -fno-sanitize=all -fsanitize=thread)
    target_link_options(shared_parser PRIVATE -fno-sanitize=all -fsanitize=thread)
    target_link_libraries(shared_parser PRIVATE test_settings)
    add_test(NAME threads/shared_parser COMMAND shared_parser)
endif()
