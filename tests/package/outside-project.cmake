# Builds consumer/ outside the checkout, against an install or a git repository of it, and then edits its grammars.
cmake_minimum_required(VERSION 3.21...3.31)

include("${CMAKE_CURRENT_LIST_DIR}/steps.cmake")
set(project "${scratch}/a project")

function(edit file before after)
    file(READ "${project}/${file}" text)
    string(REPLACE "${before}" "${after}" text "${text}")
    file(WRITE "${project}/${file}" "${text}")
endfunction()

file(COPY "${CMAKE_CURRENT_LIST_DIR}/consumer/" DESTINATION "${project}")
if(WAY STREQUAL find_package)
    install_library()
else()
    # A repository of the files as they are now, committed or not.
    file(COPY "${CHECKOUT}/CMakeLists.txt" "${CHECKOUT}/include" "${CHECKOUT}/tools" DESTINATION "${scratch}/repository")
    set(git git -C "${scratch}/repository" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false)
    run(PASSES ${git} init --initial-branch=main)
    run(PASSES ${git} add .)
    run(PASSES ${git} commit -m library)
    list(APPEND settings "-DUNLEFT_GIT_URL=file://${scratch}/repository")
endif()

run(PASSES "${CMAKE_COMMAND}" -S "${project}" -B "${scratch}/build" -G "${GENERATOR}" ${settings})
run(PASSES ${build})
run(PASSES "${scratch}/build/app")
expect([[list -> '\\' ';' list']])
expect([[list' -> ')"' list' | ε]])
expect("word -> BEFORE")
expect("%start word")

if(WAY STREQUAL find_package)
    edit(Imported.g4 BEFORE AFTER)
    run(PASSES ${build})
    run(PASSES "${scratch}/build/app")
    expect("word -> AFTER")
endif()

edit(types.bnf "range base" "base range")
run(FAILS ${build})
foreach(text IN ITEMS "left-recursive" [["type"]] [["ranged"]] [["base"]] "types_bnf")
    expect("${text}")
endforeach()

file(REMOVE_RECURSE "${scratch}")
