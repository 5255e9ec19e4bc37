find_package(CLI11 2 QUIET)
if(NOT CLI11_FOUND)
    message(FATAL_ERROR "The unleft command needs CLI11 2. Install it (on Debian, libcli11-dev), "
                        "or pass -DUNLEFT_BUILD_COMMAND=OFF for the library alone.")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(unleft_command ${sources})
set_target_properties(unleft_command PROPERTIES OUTPUT_NAME unleft RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
_unleft_own_program(unleft_command)
target_link_libraries(unleft_command PRIVATE CLI11::CLI11)
target_compile_definitions(unleft_command PRIVATE "UNLEFT_VERSION=\"${PROJECT_VERSION}\"")

# Optimised unless a build type says otherwise. main.cpp only reads the arguments, and CLI11 is slow to optimise.
target_compile_options(unleft_command PRIVATE "$<$<CONFIG:>:-O2>")
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:>:-O0>")
_unleft_compile_together(unleft_command)
