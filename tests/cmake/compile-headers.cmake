# Compiles each header at or under HEADERS on its own. ALL is the folder of all headers.
cmake_minimum_required(VERSION 3.21...3.31)

set(headers "${HEADERS}")
if(IS_DIRECTORY "${HEADERS}")
    file(GLOB_RECURSE headers "${HEADERS}/*.hpp")
endif()

# A header is on its own, too, where another begins by including it.
file(GLOB_RECURSE all "${ALL}/*.hpp")
foreach(header IN LISTS all)
    file(STRINGS "${header}" first REGEX "^#include" LIMIT_COUNT 1)
    if(first MATCHES "<unleft/(.*)>")
        list(REMOVE_ITEM headers "${ALL}/${CMAKE_MATCH_1}")
    endif()
endforeach()

foreach(header IN LISTS headers)
    set(command ${COMPILER})
    if(header MATCHES "/ext/boost_parser")
        if(NOT BOOST_PARSER)
            message(STATUS "Skipping ${header}: there is no Boost.Parser")
            continue()
        endif()
        list(INSERT command 1 "${BOOST_PARSER}")
    endif()
    file(WRITE "${WORK}/alone.cpp" "#include \"${header}\"\n")
    execute_process(COMMAND ${command} -fsyntax-only "${WORK}/alone.cpp" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
