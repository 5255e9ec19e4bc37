# A user's project. It asks for an old CMake and for no C++ standard, so that unleft must bring what it needs.
cmake_minimum_required(VERSION 3.14)
project(consumer LANGUAGES CXX)

if(UNLEFT_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(unleft GIT_REPOSITORY "${UNLEFT_GIT_URL}" GIT_TAG main)
    FetchContent_MakeAvailable(unleft)
    if(TARGET unleft_command OR TARGET test_helpers)
        message(FATAL_ERROR "a subproject must not build the command or the tests")
    endif()
else()
    find_package(unleft 0.1 REQUIRED)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Werror)

add_executable(app main.cpp)
target_link_libraries(app unleft::unleft)
unleft_add_grammar(app NAME awkward FILE awkward.bnf)
unleft_add_grammar(app NAME importer FILE Importer.g4 START word)
unleft_add_grammar(app NAME split FILE SplitParser.g4 WITH comments.txt)

unleft_check_grammar(NAME types_ok FILE types.bnf REQUIRE no_left_recursion ll1)
unleft_check_grammar(NAME direct_ok FILE direct.txt NOTATION compact REQUIRE no_indirect_left_recursion predictive)
