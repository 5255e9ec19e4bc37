# Every test is found by its place and its name. docs/developing.md has the conventions.

find_package(doctest REQUIRED)
find_package(Threads REQUIRED)
find_path(UNLEFT_PEGTL_INCLUDE_DIR tao/pegtl.hpp REQUIRED)

get_filename_component(shared "${PROJECT_SOURCE_DIR}/../shared" ABSOLUTE)
set(UNLEFT_SHARED_DIR "${shared}" CACHE PATH "Large grammars; the tests that need them are skipped without it")

foreach(kind IN ITEMS errors headers optimised package pegtl4 public random stack threads)
    if(NOT kind IN_LIST UNLEFT_SLOW_TESTS)
        message(STATUS "Skipping the slow tests `${kind}`: they are not in UNLEFT_SLOW_TESTS")
    endif()
endforeach()

add_library(test_settings INTERFACE)
target_include_directories(test_settings INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_include_directories(test_settings SYSTEM INTERFACE "${UNLEFT_PEGTL_INCLUDE_DIR}")
target_link_libraries(test_settings INTERFACE unleft::unleft doctest::doctest Threads::Threads)
target_compile_definitions(test_settings INTERFACE
    DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    "UNLEFT_SHARED_DIR=\"${UNLEFT_SHARED_DIR}\""
    "UNLEFT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Below 1 GB it need not collect garbage, which takes a tenth of its time.
    target_compile_options(test_settings INTERFACE --param=ggc-min-heapsize=1000000)
endif()
if(TARGET unleft_command)
    target_compile_definitions(test_settings INTERFACE "UNLEFT_COMMAND=\"$<TARGET_FILE:unleft_command>\"")
endif()

file(GLOB sources CONFIGURE_DEPENDS helpers/*.cpp)
add_library(test_helpers STATIC ${sources})
_unleft_own_program(test_helpers)
_unleft_compile_together(test_helpers)
set_source_files_properties(helpers/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # it must include doctest first
target_link_libraries(test_helpers PUBLIC test_settings)

# One doctest program for each folder.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*_test.cpp)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
if(NOT TARGET unleft_command)
    list(REMOVE_ITEM folders command)
endif()
if(NOT EXISTS "${UNLEFT_SHARED_DIR}/programs/c11.tokens")
    message(STATUS "Skipping the tests in real/: there is no ${UNLEFT_SHARED_DIR}/programs/c11.tokens")
    list(REMOVE_ITEM folders real)
endif()
foreach(folder IN LISTS folders)
    set(sources ${test_files})
    list(FILTER sources INCLUDE REGEX "^${folder}/")
    add_executable(${folder}_tests ${sources})
    _unleft_own_program(${folder}_tests)
    _unleft_compile_together(${folder}_tests)
    target_link_libraries(${folder}_tests PRIVATE test_helpers)
    foreach(source IN LISTS sources)
        string(REGEX REPLACE "_test\\.cpp$" "" name "${source}")
        add_test(NAME ${name} COMMAND ${folder}_tests "--source-file=*/${source}")
        set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
    endforeach()
endforeach()
if(TARGET command_tests)
    add_dependencies(command_tests unleft_command)
endif()

file(GLOB examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/examples/*.cpp")
foreach(source IN LISTS examples)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(example_${name} "${source}")
    _unleft_own_program(example_${name})
    target_include_directories(example_${name} SYSTEM PRIVATE "${UNLEFT_PEGTL_INCLUDE_DIR}")
    add_test(NAME examples/${name} COMMAND example_${name})
endforeach()

include(cmake/compiler-tests.cmake)

file(GLOB extras CONFIGURE_DEPENDS */extra.cmake)
foreach(extra IN LISTS extras)
    include("${extra}")
endforeach()
