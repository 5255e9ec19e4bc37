# Compiles the ```cpp blocks of PAGE. A block that begins with #include begins a file; any other continues it.
cmake_minimum_required(VERSION 3.21...3.31)

function(compile text)
    file(WRITE "${WORK}/snippets.cpp" "${text}")
    # A snippet declares things in order to show them.
    execute_process(COMMAND ${COMPILER} ${FLAGS} -Wno-unused -fsyntax-only "${WORK}/snippets.cpp"
        COMMAND_ERROR_IS_FATAL ANY)
endfunction()

file(READ "${PAGE}" rest)
set(seen "")
set(program "")
while(TRUE)
    string(FIND "${rest}" "\n```cpp\n" begin)
    if(begin EQUAL -1)
        break()
    endif()
    math(EXPR begin "${begin} + 8")
    string(SUBSTRING "${rest}" 0 ${begin} skipped)
    string(SUBSTRING "${rest}" ${begin} -1 rest)
    string(APPEND seen "${skipped}")
    string(REGEX REPLACE "[^\n]+" "" seen "${seen}")
    string(LENGTH "${seen}\n" line)

    string(FIND "${rest}" "\n```" end)
    string(SUBSTRING "${rest}" 0 ${end} snippet)
    if(snippet MATCHES "^#include" AND NOT program STREQUAL "")
        compile("${program}")
        set(program "")
    endif()
    string(APPEND program "#line ${line} \"${PAGE}\"\n${snippet}\n")
endwhile()

if(program STREQUAL "")
    message(FATAL_ERROR "${PAGE} has no snippet")
endif()
compile("${program}")
