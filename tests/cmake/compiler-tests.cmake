# The tests that run the compiler themselves: headers alone, the manual's snippets, and what must not compile.

separate_arguments(compiler NATIVE_COMMAND "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS}")
list(PREPEND compiler "${CMAKE_CXX_COMPILER}")
list(APPEND compiler ${CMAKE_CXX${CMAKE_CXX_STANDARD}_STANDARD_COMPILE_OPTION} ${_unleft_warnings}
    -fdiagnostics-color=never "-I${PROJECT_SOURCE_DIR}/include" "-I${CMAKE_CURRENT_SOURCE_DIR}")
foreach(folder IN ITEMS ${UNLEFT_BOOST_INCLUDE_DIR} ${UNLEFT_PEGTL_INCLUDE_DIR})
    if(NOT folder IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
        list(APPEND compiler "-isystem${folder}")
    endif()
endforeach()

# For the sources that need Boost.Parser. Where there is none it is empty, and they are skipped.
set(boost_parser_flag "")
if(UNLEFT_BOOST_PARSER_INCLUDE_DIR IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
    set(boost_parser_flag "-I${UNLEFT_BOOST_PARSER_INCLUDE_DIR}")
elseif(UNLEFT_BOOST_PARSER_INCLUDE_DIR)
    set(boost_parser_flag "-isystem${UNLEFT_BOOST_PARSER_INCLUDE_DIR}")
endif()

function(add_script_test name script)
    add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}" "-DCOMPILER=${compiler}" "-DBOOST_PARSER=${boost_parser_flag}"
        "-DWORK=${CMAKE_CURRENT_BINARY_DIR}/scratch/${name}" ${ARGN} -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${script}")
endfunction()

# Parsing a header is most of a short source's cost. The fixture `precompiled/NAME` does that once for all that begin
# with it: they are given `-include ${precompiled}/NAME.hpp`.
set(precompiled "${CMAKE_CURRENT_BINARY_DIR}/precompiled")
function(add_precompiled name header)
    file(CONFIGURE OUTPUT "${precompiled}/${name}.hpp" CONTENT "#include <${header}>\n")
    add_test(NAME precompiled/${name}
        COMMAND ${compiler} -x c++-header "${precompiled}/${name}.hpp" -o "${precompiled}/${name}.hpp.gch")
    set_tests_properties(precompiled/${name} PROPERTIES FIXTURES_SETUP precompiled/${name})
endfunction()
add_precompiled(unleft unleft/unleft.hpp)

set(include_dir "${PROJECT_SOURCE_DIR}/include/unleft")
add_script_test(headers/layers check-layers.cmake "-DHEADERS=${include_dir}")
if("headers" IN_LIST UNLEFT_SLOW_TESTS)
    file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${include_dir}" "${include_dir}/*")
    foreach(entry IN LISTS entries)
        add_script_test(headers/${entry} compile-headers.cmake "-DHEADERS=${include_dir}/${entry}" "-DALL=${include_dir}")
    endforeach()
endif()

# clang 14 is Debian 12's default. One build is enough to try it.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    find_program(UNLEFT_CLANG_14 clang++-14)
    if(UNLEFT_CLANG_14)
        add_test(NAME compilers/clang_14 COMMAND "${UNLEFT_CLANG_14}" -std=c++20 -fsyntax-only
            "-I${PROJECT_SOURCE_DIR}/include" "-idirafter${UNLEFT_BOOST_INCLUDE_DIR}"
            "${PROJECT_SOURCE_DIR}/docs/examples/calculator.cpp" "${CMAKE_CURRENT_SOURCE_DIR}/compile_errors/reading.cpp")
    else()
        message(STATUS "No clang++-14: the test compilers/clang_14 is skipped")
    endif()
endif()

file(GLOB_RECURSE pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md")
list(APPEND pages "${PROJECT_SOURCE_DIR}/README.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
foreach(page IN LISTS pages)
    file(STRINGS "${page}" fences REGEX "^```cpp")
    if(fences)
        get_filename_component(name "${page}" NAME_WE)
        add_script_test(snippets/${name} compile-snippets.cmake "-DPAGE=${page}"
            "-DPRECOMPILED=${precompiled}/unleft.hpp")
        set_tests_properties(snippets/${name} PROPERTIES FIXTURES_REQUIRED precompiled/unleft)
    endif()
endforeach()

# With this sanitizer, g++ refuses some constant expressions that it otherwise accepts.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    foreach(page IN ITEMS guide/5-parser reference/token-rules)
        get_filename_component(name "${page}" NAME)
        add_script_test(snippets/${name}/sanitized compile-snippets.cmake "-DPAGE=${PROJECT_SOURCE_DIR}/docs/${page}.md"
            -DFLAGS=-fsanitize=undefined)
    endforeach()
endif()

if(NOT "errors" IN_LIST UNLEFT_SLOW_TESTS)
    return()
endif()

add_precompiled(hana unleft/meta/hana.hpp)

set(extra_percent 0)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    set(extra_percent 10) # a later g++ quotes the source at every step of a trace
endif()

# Without a macro a file holds only the twins, so an ordinary build compiles them all at once.
file(GLOB error_files CONFIGURE_DEPENDS compile_errors/*.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${error_files})
if(error_files)
    add_library(compile_error_twins OBJECT ${error_files})
    _unleft_own_program(compile_error_twins)
    _unleft_compile_together(compile_error_twins)
    target_link_libraries(compile_error_twins PRIVATE test_settings)
    target_compile_options(compile_error_twins PRIVATE -fno-sanitize=all) # they are never run
endif()
foreach(source IN LISTS error_files)
    get_filename_component(name "${source}" NAME_WE)
    file(STRINGS "${source}" missed REGEX "^#.*defined.*FAIL_")
    if(missed)
        message(FATAL_ERROR "${source}: a case must begin with #ifdef FAIL_, or it is not run: ${missed}")
    endif()
    file(STRINGS "${source}" cases REGEX "^#ifdef FAIL_")
    list(TRANSFORM cases REPLACE "^#ifdef FAIL_([A-Za-z0-9_]+).*" "\\1")
    file(STRINGS "${source}" first REGEX "^#" LIMIT_COUNT 1)
    set(header "")
    if(first MATCHES "^#include <unleft/(meta/)?(unleft|hana)\\.hpp>")
        set(header ${CMAKE_MATCH_2})
    endif()
    foreach(case IN LISTS cases)
        string(TOLOWER "${case}" lower)
        add_script_test(compile_errors/${name}/${lower} expect-error.cmake "-DSOURCE=${source}" "-DCASE=FAIL_${case}"
            "-DSTANDARD=${CMAKE_CXX_STANDARD}" -DEXTRA_PERCENT=${extra_percent}
            "-DPRECOMPILED=$<$<BOOL:${header}>:${precompiled}/${header}.hpp>")
        if(header)
            set_tests_properties(compile_errors/${name}/${lower} PROPERTIES FIXTURES_REQUIRED precompiled/${header})
        endif()
    endforeach()
endforeach()
