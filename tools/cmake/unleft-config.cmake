# A function, so that the caller's CMAKE_MODULE_PATH stays as it is whether or not Hana is found.
function(_unleft_find_hana)
    list(PREPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
    find_package(UnleftHana QUIET)
endfunction()

_unleft_find_hana()
if(NOT TARGET unleft::_hana)
    set(unleft_FOUND FALSE)
    set(unleft_NOT_FOUND_MESSAGE
        "unleft needs the headers of Boost.Hana. Install Boost (on Debian, libboost-dev), or set Boost_ROOT.")
    return()
endif()

if(NOT TARGET unleft::command)
    include("${CMAKE_CURRENT_LIST_DIR}/unleft-command.cmake" OPTIONAL)
endif()

foreach(_unleft_component IN LISTS unleft_FIND_COMPONENTS)
    set(unleft_${_unleft_component}_FOUND FALSE)
    if(_unleft_component STREQUAL "command" AND TARGET unleft::command)
        set(unleft_command_FOUND TRUE)
    elseif(unleft_FIND_REQUIRED_${_unleft_component})
        set(unleft_FOUND FALSE)
        string(CONCAT unleft_NOT_FOUND_MESSAGE "This install of unleft has no component '${_unleft_component}'. "
            "The only one is 'command', which is installed with -DUNLEFT_BUILD_COMMAND=ON.")
        return()
    endif()
endforeach()

if(NOT TARGET unleft::unleft)
    include("${CMAKE_CURRENT_LIST_DIR}/unleft-targets.cmake")
    # unleft_add_grammar may link it to a target of a directory that has not called find_package.
    set_target_properties(unleft::unleft PROPERTIES IMPORTED_GLOBAL TRUE)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/unleft-grammars.cmake")
