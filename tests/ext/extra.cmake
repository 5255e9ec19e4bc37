# An adapter must not drag the compiler's constants into a program that is built without optimisation.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    add_script_test(ext/program_size program-size.cmake "-DSOURCE=${PROJECT_SOURCE_DIR}/docs/examples/x3.cpp"
        -DMOST_BYTES=20000000)
endif()
