if(TARGET command_tests)
    # For the skeletons. Sanitizers would double the time that they take to compile.
    set(words ${compiler} -Werror)
    list(FILTER words EXCLUDE REGEX "sanitize")
    list(JOIN words "' '" words)
    target_compile_definitions(command_tests PRIVATE "UNLEFT_COMPILER=\"'${words}'\"")
endif()
