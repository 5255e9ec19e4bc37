# Projects that find the package, or keep their grammars, in less usual ways.
cmake_minimum_required(VERSION 3.21...3.31)
include("${CMAKE_CURRENT_LIST_DIR}/steps.cmake")
install_library()

# Configures the project `name`, whose CMakeLists.txt ends in `text`. Further arguments go to CMake.
macro(configure name)
    file(WRITE "${scratch}/${name}/CMakeLists.txt" "cmake_minimum_required(VERSION 3.21)\nproject(${name} CXX)\n${text}")
    run(PASSES "${CMAKE_COMMAND}" -S "${scratch}/${name}" -B "${scratch}/${name}-build" -G "${GENERATOR}" ${ARGN})
endmacro()

# A subdirectory finds the package, and gives its parent's target a grammar from a path with signs in it.
set(grammars "${scratch}/parent/sub/it's #1 for $5")
file(COPY "${CMAKE_CURRENT_LIST_DIR}/consumer/Importer.g4" "${CMAKE_CURRENT_LIST_DIR}/consumer/Imported.g4"
    DESTINATION "${grammars}")
file(WRITE "${scratch}/parent/main.cpp" "#include <words.hpp>\nint main() {}\n")
file(WRITE "${scratch}/parent/sub/Disguised.g4" "grammar Disguised; path : (path '/') N | N ;")
file(WRITE "${scratch}/parent/sub/lists.bnf" "S -> L | ( L , y )\nL -> L , x | x\n")
file(WRITE "${scratch}/parent/sub/CMakeLists.txt" [=[
    find_package(unleft REQUIRED)
    unleft_add_grammar(app NAME words FILE [[it's #1 for $5/Importer.g4]])
    unleft_check_grammar(NAME misspelt FILE [[it's #1 for $5/Importer.g4]] START wrod)
    unleft_check_grammar(NAME disguised FILE Disguised.g4 REQUIRE no_indirect_left_recursion)
    unleft_check_grammar(NAME undecided FILE lists.bnf REQUIRE predictive)
    set_target_properties(misspelt disguised undecided PROPERTIES EXCLUDE_FROM_ALL TRUE)
]=])
set(text "add_executable(app main.cpp)\nadd_subdirectory(sub)")
configure(parent ${settings})
set(build "${CMAKE_COMMAND}" --build "${scratch}/parent-build")
run(PASSES ${build})
run(PASSES ${build})
if(output MATCHES "Reading the grammar")
    fail("the grammar is read again, though nothing has changed")
endif()
file(APPEND "${grammars}/Imported.g4" "// an edit\n")
run(PASSES ${build} --target _unleft_app_words)
expect("Reading the grammar")
run(FAILS ${build} --target misspelt)
expect("wrod")
run(FAILS ${build} --target disguised)
expect("left-recursive")
run(FAILS ${build} --target undecided)
expect("L -> L , x")

# A grammar that the build generates, and grammars that come only after the first build.
file(WRITE "${scratch}/late/Main.g4" "parser grammar Main;\noptions { tokenVocab = Words; }\nimport More;\ns : A ;")
set(text [[
    find_package(unleft REQUIRED OPTIONAL_COMPONENTS command)
    message("command: ${unleft_command_FOUND}")
    add_library(app INTERFACE)
    unleft_add_grammar(app NAME late FILE Main.g4)
    unleft_add_grammar(app NAME made FILE made.bnf)
    add_custom_command(OUTPUT made.bnf COMMAND "${CMAKE_COMMAND}" -E touch made.bnf)
]])
configure(late ${settings})
expect("command: FALSE")
set(build "${CMAKE_COMMAND}" --build "${scratch}/late-build" --target _unleft_app_late _unleft_app_made)
run(PASSES ${build})
expect("late-build/made.bnf")
foreach(name IN ITEMS More Words)
    file(WRITE "${scratch}/late/${name}.g4" "${name}")
    run(PASSES ${build})
    file(READ "${scratch}/late-build/unleft_grammars/app/late.hpp" output)
    string(HEX "${name}" escapes)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escapes "${escapes}")
    expect("\"${escapes}\"")
endforeach()

# A component that is asked for must be there.
set(text [[
    foreach(component IN ITEMS command typo)
        find_package(unleft COMPONENTS ${component})
        message("${component}: ${unleft_FOUND}")
    endforeach()
]])
configure(components ${settings})
expect("command: 0")
expect("typo: 0")

# Boost's versioned layout goes before the system's Boost, and its newest version first.
foreach(version IN ITEMS 1_84 1_100)
    file(WRITE "${scratch}/boost/include/boost-${version}/boost/hana.hpp" "")
endforeach()
set(text [[
    find_package(unleft REQUIRED)
    find_package(unleft REQUIRED)
    message("Hana is in ${UNLEFT_BOOST_INCLUDE_DIR}")
]])
configure(versioned ${settings} -UUNLEFT_BOOST_INCLUDE_DIR "-DBoost_ROOT=${scratch}/boost")
expect("Hana is in ${scratch}/boost/include/boost-1_100")

# An optional package that is not found changes nothing.
set(text [[
    set(CMAKE_MODULE_PATH mine)
    find_package(unleft)
    message("found: ${unleft_FOUND}, modules: ${CMAKE_MODULE_PATH}.")
]])
configure(optional ${settings} -DCMAKE_DISABLE_FIND_PACKAGE_UnleftHana=ON)
expect("found: 0, modules: mine.")
expect("Boost.Hana")

file(REMOVE_RECURSE "${scratch}")
