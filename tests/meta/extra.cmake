add_executable(stop_and_resume "${CMAKE_CURRENT_LIST_DIR}/stop_and_resume.cpp")
_unleft_own_program(stop_and_resume)
target_link_libraries(stop_and_resume PRIVATE test_helpers)
add_test(NAME meta/stop_and_resume COMMAND stop_and_resume)

# The constants of a grammar in an unnamed namespace must not swell a program that is built without optimisation.
add_script_test(meta/program_size program-size.cmake "-DSOURCE=${PROJECT_SOURCE_DIR}/docs/examples/combinators.cpp"
    -DMOST_BYTES=2000000)
