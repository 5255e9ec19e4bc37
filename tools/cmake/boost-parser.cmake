# Finds Boost.Parser for the tests and benchmarks. It came with Boost 1.87. Where the system's Boost is older,
# tools/install-packages puts a newer one into build-boost, which only the programs that need it see.

find_path(UNLEFT_BOOST_PARSER_INCLUDE_DIR boost/parser/parser.hpp
    HINTS ${UNLEFT_BOOST_INCLUDE_DIR} "${PROJECT_SOURCE_DIR}/build-boost/include"
    DOC "The folder that holds boost/parser/parser.hpp")
if(NOT UNLEFT_BOOST_PARSER_INCLUDE_DIR)
    message(STATUS "Skipping the tests, the example and the benchmark of Boost.Parser: its headers were not found. "
        "Run `tools/install-packages boost-parser`, or set UNLEFT_BOOST_PARSER_INCLUDE_DIR.")
endif()

function(_unleft_use_boost_parser target)
    target_include_directories(${target} SYSTEM BEFORE PRIVATE "${UNLEFT_BOOST_PARSER_INCLUDE_DIR}")
endfunction()
