# Defines unleft::_hana, which carries the headers of Boost.Hana.
#
# CMake's FindBoost is deprecated, and a Boost of headers only (conda's libboost-headers) has no BoostConfig.cmake.
# So this takes the Boost that the project has chosen, if any, and otherwise looks for the headers.

# The folders under each root that may hold boost/. A versioned install has include/boost-1_84/; the newest comes first.
function(_unleft_boost_folders result)
    set(folders)
    file(TO_CMAKE_PATH "$ENV{Boost_ROOT}" environment_roots)
    file(TO_CMAKE_PATH "$ENV{BOOST_ROOT}" older_environment_roots)
    foreach(root IN LISTS Boost_ROOT BOOST_ROOT environment_roots older_environment_roots)
        if(root)
            file(GLOB versions "${root}/include/boost-*")
            list(SORT versions COMPARE NATURAL ORDER DESCENDING)
            list(APPEND folders "${root}/include" "${root}" ${versions})
        endif()
    endforeach()
    set(${result} "${folders}" PARENT_SCOPE)
endfunction()

if(NOT TARGET Boost::headers AND Boost_DIR)
    find_package(Boost CONFIG QUIET)
endif()

if(TARGET Boost::hana)
    set(_unleft_hana Boost::hana)
elseif(TARGET Boost::headers)
    set(_unleft_hana Boost::headers)
else()
    _unleft_boost_folders(_unleft_hana)
    find_path(UNLEFT_BOOST_INCLUDE_DIR boost/hana.hpp
        HINTS ${Boost_INCLUDE_DIR} ${_unleft_hana}
        PATH_SUFFIXES include
        DOC "The folder that holds boost/hana.hpp")
    set(_unleft_hana "${UNLEFT_BOOST_INCLUDE_DIR}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(UnleftHana
    "unleft needs the headers of Boost.Hana. Install Boost (on Debian, libboost-dev), or set Boost_ROOT." _unleft_hana)

if(UnleftHana_FOUND AND NOT TARGET unleft::_hana)
    add_library(unleft::_hana INTERFACE IMPORTED)
    if(TARGET "${_unleft_hana}")
        target_link_libraries(unleft::_hana INTERFACE ${_unleft_hana})
    else()
        target_include_directories(unleft::_hana INTERFACE "${_unleft_hana}")
    endif()
endif()
unset(_unleft_hana)
