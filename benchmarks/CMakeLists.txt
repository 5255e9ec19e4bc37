# benchmarks/run builds and runs these.

find_package(benchmark REQUIRED)
find_package(BISON 3.6 REQUIRED)
find_path(UNLEFT_PEGTL_INCLUDE_DIR tao/pegtl.hpp REQUIRED)

# Beside the tests they are compiled and never run, so a sanitizer would only cost time.
if(BUILD_TESTING)
    add_compile_options(-fno-sanitize=all)
endif()

function(add_benchmark name)
    add_executable(benchmark_${name} ${ARGN})
    _unleft_own_program(benchmark_${name})
    target_include_directories(benchmark_${name} PRIVATE "${PROJECT_SOURCE_DIR}/benchmarks" "${PROJECT_SOURCE_DIR}/tests")
    target_include_directories(benchmark_${name} SYSTEM PRIVATE "${UNLEFT_PEGTL_INCLUDE_DIR}")
    target_link_libraries(benchmark_${name} PRIVATE benchmark::benchmark)
endfunction()

set(parsers)
foreach(workload IN ITEMS calculator records)
    bison_target(${workload} ${workload}/by_bison.y "${CMAKE_CURRENT_BINARY_DIR}/${workload}.tab.cpp")
    # Bison's own code sets a counter that it never reads.
    set_source_files_properties(${BISON_${workload}_OUTPUT_SOURCE} PROPERTIES COMPILE_OPTIONS -Wno-unused-but-set-variable)
    list(APPEND parsers ${BISON_${workload}_OUTPUT_SOURCE})
    foreach(tool IN ITEMS hand unleft pegtl x3)
        list(APPEND parsers ${workload}/by_${tool}.cpp)
    endforeach()
endforeach()
add_benchmark(speed speed.cpp ${parsers})

set(UNLEFT_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH "Large grammars")
if(EXISTS "${UNLEFT_SHARED_DIR}/grammars/lua54.bnf")
    add_benchmark(scaling scaling.cpp)
    unleft_add_grammar(benchmark_scaling NAME lua FILE "${UNLEFT_SHARED_DIR}/grammars/lua54.bnf")
endif()

add_benchmark(adapters adapters/main.cpp adapters/in_pegtl.cpp adapters/in_x3.cpp)
if(UNLEFT_BOOST_PARSER_INCLUDE_DIR)
    # It stands apart, because its Boost may be another than X3's.
    add_library(benchmark_boost_parser OBJECT adapters/in_boost_parser.cpp)
    _unleft_own_program(benchmark_boost_parser)
    _unleft_use_boost_parser(benchmark_boost_parser)
    target_include_directories(benchmark_boost_parser PRIVATE "${PROJECT_SOURCE_DIR}/benchmarks")
    target_link_libraries(benchmark_adapters PRIVATE benchmark_boost_parser)
    target_compile_definitions(benchmark_adapters PRIVATE UNLEFT_HAS_BOOST_PARSER)
endif()

# Beside the tests they are only checked. To be timed, each parser must be optimised on its own.
if(BUILD_TESTING)
    _unleft_compile_together(benchmark_speed)
    _unleft_compile_together(benchmark_adapters)
endif()

add_subdirectory(languages)
add_subdirectory(recovery)
add_subdirectory(rewritten)
add_subdirectory(texts)

# benchmarks/run times the compiler on these. They are built here too, so that CI checks them.
add_library(benchmark_compile OBJECT compile/unit.cpp compile/rewrite.cpp compile/without_parser.cpp
    compile/caller.cpp compile/from_text.cpp)
_unleft_own_program(benchmark_compile)
target_include_directories(benchmark_compile PRIVATE "${PROJECT_SOURCE_DIR}/benchmarks")
target_include_directories(benchmark_compile SYSTEM PRIVATE "${UNLEFT_PEGTL_INCLUDE_DIR}")
unleft_add_grammar(benchmark_compile NAME measured FILE "${PROJECT_SOURCE_DIR}/tools/demo/expressions.bnf")
unleft_add_grammar(benchmark_compile NAME with_lexer FILE "${PROJECT_SOURCE_DIR}/docs/examples/json.g4")

add_library(benchmark_predictive OBJECT EXCLUDE_FROM_ALL compile/predictive.cpp) # too slow for every build
_unleft_own_program(benchmark_predictive)
