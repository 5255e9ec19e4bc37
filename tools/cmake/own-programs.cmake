# How the project's own programs are compiled. None of this reaches a user of the library.

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD MATCHES "^(98|11|14|17)$")
    set(CMAKE_CXX_STANDARD 20)
endif()

# Older versions of CMake do not know the flag.
if(CMAKE_CXX_STANDARD EQUAL 26 AND NOT CMAKE_CXX26_STANDARD_COMPILE_OPTION)
    set(CMAKE_CXX26_STANDARD_COMPILE_OPTION -std=c++26)
endif()

set(_unleft_warnings)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    set(_unleft_warnings -Wall -Wextra -Wpedantic)
    if(UNLEFT_WERROR)
        list(APPEND _unleft_warnings -Werror)
    endif()
endif()

function(_unleft_own_program target)
    target_link_libraries(${target} PRIVATE unleft::unleft)
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/tools") # for <command/…>
    target_compile_options(${target} PRIVATE ${_unleft_warnings})
endfunction()

# Most of a source's cost, for the compiler and for the linter, is in the headers and the code that all of them share.
function(_unleft_compile_together target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
        UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
endfunction()
