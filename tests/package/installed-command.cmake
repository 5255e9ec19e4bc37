# Installs the build in BUILD, and has another project run the command by its target, and for PRECOMPILE.
cmake_minimum_required(VERSION 3.21...3.31)
include("${CMAKE_CURRENT_LIST_DIR}/steps.cmake")

run(PASSES "${CMAKE_COMMAND}" --install "${BUILD}" --prefix "${scratch}/installed")
file(WRITE "${scratch}/project/CMakeLists.txt" [[
    cmake_minimum_required(VERSION 3.21)
    project(user CXX)
    find_package(unleft REQUIRED COMPONENTS command)
    add_custom_target(rewritten ALL COMMAND unleft::command rewrite "${PROJECT_SOURCE_DIR}/list.bnf")
    add_executable(app main.cpp)
    unleft_add_grammar(app NAME items FILE list.bnf PRECOMPILE)
]])
write_precompiled_program()
run(PASSES "${CMAKE_COMMAND}" -S "${scratch}/project" -B "${scratch}/build" -G "${GENERATOR}" ${settings}
    "-DCMAKE_PREFIX_PATH=${scratch}/installed")
run(PASSES ${build})
expect("list -> x list'")
check_precompiled_program()

set(header "${scratch}/build/unleft_grammars/app/items.hpp")
file(READ "${header}" text)
string(REPLACE "_VERSION != " "_VERSION != 1" text "${text}")
file(WRITE "${header}" "${text}")
run(FAILS ${build})
expect("this header is from another version of the library")

file(REMOVE_RECURSE "${scratch}")
