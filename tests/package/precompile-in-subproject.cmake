# With FetchContent, PRECOMPILE has the command built, also for a target in another folder.
cmake_minimum_required(VERSION 3.21...3.31)
include("${CMAKE_CURRENT_LIST_DIR}/steps.cmake")

write_precompiled_program()
file(WRITE "${scratch}/project/CMakeLists.txt" [[
    cmake_minimum_required(VERSION 3.21)
    project(user CXX)
    include(FetchContent)
    FetchContent_Declare(unleft SOURCE_DIR "${CHECKOUT}")
    FetchContent_MakeAvailable(unleft)
    add_executable(app main.cpp)
    add_subdirectory(grammars)
]])
file(WRITE "${scratch}/project/grammars/CMakeLists.txt" "unleft_add_grammar(app NAME items FILE ../list.bnf PRECOMPILE)")
run(PASSES "${CMAKE_COMMAND}" -S "${scratch}/project" -B "${scratch}/build" -G "${GENERATOR}" ${settings}
    "-DCHECKOUT=${CHECKOUT}" -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=OFF -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-g0)
run(PASSES ${build})
check_precompiled_program()

file(REMOVE_RECURSE "${scratch}")
