# The parsers are generated from the large grammars, and take minutes to compile. So only `benchmarks/run` builds them.

add_executable(generate_race generate.cpp)
_unleft_own_program(generate_race)

add_library(races_main OBJECT races.cpp)
_unleft_own_program(races_main)
target_include_directories(races_main PUBLIC "${PROJECT_SOURCE_DIR}/benchmarks")
target_link_libraries(races_main PUBLIC benchmark::benchmark)

if(NOT EXISTS "${UNLEFT_SHARED_DIR}/programs/c11.tokens")
    return()
endif()

add_executable(benchmark_languages EXCLUDE_FROM_ALL)
target_link_libraries(benchmark_languages PRIVATE races_main unleft::unleft)

function(add_race name grammar notation tokens result)
    add_custom_command(OUTPUT ${name}.cpp ${name}.y DEPENDS generate_race "${grammar}"
        COMMAND generate_race ${name} "${grammar}" ${notation} "${UNLEFT_SHARED_DIR}/programs/${tokens}" ${result})
    unleft_add_grammar(benchmark_languages NAME ${name} FILE "${grammar}" NOTATION ${notation} ${ARGN})
    target_sources(benchmark_languages PRIVATE ${name}.cpp)
    # An ANTLR grammar is not LALR(1).
    if(NOT notation STREQUAL "antlr")
        add_custom_command(OUTPUT ${name}.tab.cpp DEPENDS ${name}.y
            COMMAND "${BISON_EXECUTABLE}" -Wnone -o ${name}.tab.cpp ${name}.y)
        target_sources(benchmark_languages PRIVATE ${name}.tab.cpp)
    endif()
endfunction()

set(grammars "${UNLEFT_SHARED_DIR}/grammars")
file(READ "${grammars}/JavaParser.g4" parser_rules)
file(READ "${grammars}/JavaLexer.g4" lexer_rules)
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/Java.g4.new" "${parser_rules}${lexer_rules}")
configure_file("${CMAKE_CURRENT_BINARY_DIR}/Java.g4.new" Java.g4 COPYONLY)

add_race(c11 "${grammars}/c11.y" yacc c11.tokens verdict)
add_race(c11_tree "${grammars}/c11.y" yacc c11.tokens tree)
add_race(postgres "${grammars}/postgres_precedence.bnf" plain postgres.tokens verdict)
if(TARGET unleft::command)
    add_race(postgres_precompiled "${grammars}/postgres_precedence.bnf" plain postgres.tokens verdict PRECOMPILE)
endif()
add_race(java "${CMAKE_CURRENT_BINARY_DIR}/Java.g4" antlr java.tokens verdict)
add_custom_target(race_sources DEPENDS c11.cpp c11_tree.cpp postgres.cpp)
