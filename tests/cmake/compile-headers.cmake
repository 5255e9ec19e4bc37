# Compiles each header at or under HEADERS on its own.
cmake_minimum_required(VERSION 3.21...3.31)

set(headers "${HEADERS}")
if(IS_DIRECTORY "${HEADERS}")
    file(GLOB_RECURSE headers "${HEADERS}/*.hpp")
endif()
foreach(header IN LISTS headers)
    file(WRITE "${WORK}/alone.cpp" "#include \"${header}\"\n")
    execute_process(COMMAND ${COMPILER} -fsyntax-only "${WORK}/alone.cpp" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
