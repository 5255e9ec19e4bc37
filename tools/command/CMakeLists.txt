find_package(CLI11 2 QUIET)
find_package(ICU QUIET COMPONENTS uc)
find_package(nlohmann_json 3.9 QUIET)

function(_unleft_require target library package)
    if(NOT TARGET ${target})
        message(FATAL_ERROR "The unleft command needs ${library}. Install it (on Debian, ${package}), "
                            "or take the library alone: pass -DUNLEFT_BUILD_COMMAND=OFF, and leave out PRECOMPILE.")
    endif()
endfunction()
_unleft_require(CLI11::CLI11 "CLI11 2" libcli11-dev)
_unleft_require(ICU::uc ICU libicu-dev)
_unleft_require(nlohmann_json::nlohmann_json "nlohmann/json 3.9" nlohmann-json3-dev)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(unleft_command ${sources})
add_executable(unleft::command ALIAS unleft_command)
set_target_properties(unleft_command PROPERTIES
    OUTPUT_NAME unleft EXPORT_NAME command RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
_unleft_own_program(unleft_command)
target_link_libraries(unleft_command PRIVATE CLI11::CLI11 ICU::uc nlohmann_json::nlohmann_json)
target_compile_definitions(unleft_command PRIVATE "UNLEFT_VERSION=\"${PROJECT_VERSION}\"")

# Optimised unless a build type says otherwise. main.cpp only reads the arguments, and CLI11 is slow to optimise.
target_compile_options(unleft_command PRIVATE "$<$<CONFIG:>:-O2>")
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:>:-O0>")
_unleft_compile_together(unleft_command)
