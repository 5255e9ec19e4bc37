# From text, by the grammars' own token rules.

add_benchmark(lexing lexing.cpp)

set(grammars "${UNLEFT_SHARED_DIR}/grammars")
if(NOT EXISTS "${grammars}/JavaParser.g4")
    return()
endif()

add_executable(check_lua check_lua.cpp)
_unleft_own_program(check_lua)
unleft_add_grammar(check_lua NAME lua FILE "${grammars}/lua54.ebnf"
                   WITH "${PROJECT_SOURCE_DIR}/tests/helpers/lua_declarations.txt")

add_benchmark(java java.cpp)
unleft_add_grammar(benchmark_java NAME java FILE "${grammars}/JavaParser.g4")

# The peer is optional. conda-forge has it as `antlr` and `antlr-cpp-runtime`.
set(UNLEFT_ANTLR_DIR "" CACHE PATH "Where ANTLR 4 and its C++ runtime are installed")
if(NOT UNLEFT_ANTLR_DIR)
    return()
endif()
find_program(UNLEFT_ANTLR antlr4 PATHS "${UNLEFT_ANTLR_DIR}/bin" NO_DEFAULT_PATH REQUIRED)
find_library(UNLEFT_ANTLR_RUNTIME libantlr4-runtime.a PATHS "${UNLEFT_ANTLR_DIR}/lib" NO_DEFAULT_PATH REQUIRED)

# Its two predicates are Java code, and unleft drops them too.
file(READ "${grammars}/JavaParser.g4" rules)
string(REGEX REPLACE "superClass *= *[A-Za-z]+;|{ this[^}]*}\\?" "" rules "${rules}")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/JavaParser.g4.new" "${rules}")
configure_file("${CMAKE_CURRENT_BINARY_DIR}/JavaParser.g4.new" JavaParser.g4 COPYONLY)
configure_file("${grammars}/JavaLexer.g4" JavaLexer.g4 COPYONLY)
add_custom_command(OUTPUT JavaLexer.cpp JavaParser.cpp
    DEPENDS "${CMAKE_CURRENT_BINARY_DIR}/JavaLexer.g4" "${CMAKE_CURRENT_BINARY_DIR}/JavaParser.g4"
    COMMAND "${UNLEFT_ANTLR}" -Dlanguage=Cpp -no-listener JavaLexer.g4 JavaParser.g4)

add_library(antlr_java STATIC EXCLUDE_FROM_ALL JavaLexer.cpp JavaParser.cpp)
target_include_directories(antlr_java SYSTEM PUBLIC "${CMAKE_CURRENT_BINARY_DIR}" "${UNLEFT_ANTLR_DIR}/include/antlr4-runtime")
target_compile_features(antlr_java PUBLIC cxx_std_17)
target_link_libraries(antlr_java PUBLIC "${UNLEFT_ANTLR_RUNTIME}")
target_link_libraries(benchmark_java PRIVATE antlr_java)
target_compile_definitions(benchmark_java PRIVATE WITH_ANTLR)
