# What the scripts of this folder share: a scratch folder, and commands whose outcome is checked.

execute_process(COMMAND mktemp -d OUTPUT_VARIABLE scratch OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
set(build "${CMAKE_COMMAND}" --build "${scratch}/build")
set(settings "-DCMAKE_CXX_COMPILER=${CXX}" -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON -DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON)
if(BOOST)
    list(APPEND settings "-DUNLEFT_BOOST_INCLUDE_DIR=${BOOST}")
endif()

function(fail reason)
    file(REMOVE_RECURSE "${scratch}")
    message(NOTICE "${output}")
    message(FATAL_ERROR "${reason}")
endfunction()

# Leaves what the command printed in `output`.
function(run expected)
    execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
    if((expected STREQUAL PASSES AND NOT status EQUAL 0) OR (expected STREQUAL FAILS AND status EQUAL 0))
        fail("status ${status} from: ${ARGN}")
    endif()
    set(output "${output}" PARENT_SCOPE)
endfunction()

function(expect text)
    string(FIND "${output}" "${text}" position)
    if(position EQUAL -1)
        fail("the output lacks: ${text}")
    endif()
endfunction()

# Installs the library alone, and moves it, since an install must not depend on its place.
macro(install_library)
    run(PASSES "${CMAKE_COMMAND}" -S "${CHECKOUT}" -B "${scratch}/library" -G "${GENERATOR}" ${settings}
        -DBUILD_TESTING=OFF -DUNLEFT_BUILD_COMMAND=OFF)
    run(PASSES "${CMAKE_COMMAND}" --install "${scratch}/library" --prefix "${scratch}/installed")
    file(RENAME "${scratch}/installed" "${scratch}/moved")
    list(APPEND settings "-DCMAKE_PREFIX_PATH=${scratch}/moved")
endmacro()

function(write_precompiled_program)
    file(WRITE "${scratch}/project/list.bnf" "list -> list x | x")
    file(WRITE "${scratch}/project/main.cpp" [[
        #include <items.hpp>
        #include <cstdio>
        static_assert(sizeof(items::unleft_precompiled) != 0);
        int main() { std::puts(unleft::text_v<items>.data()); }
    ]])
endfunction()

# After a first build, an edit to the grammar must reach the program.
function(check_precompiled_program)
    run(PASSES "${scratch}/build/app")
    expect("list -> list x | x")
    file(WRITE "${scratch}/project/list.bnf" "list -> list y | y")
    run(PASSES ${build})
    run(PASSES "${scratch}/build/app")
    expect("list -> list y | y")
endfunction()
