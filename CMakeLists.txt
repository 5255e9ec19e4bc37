cmake_minimum_required(VERSION 3.21...3.31)
project(unleft VERSION 0.1.0 DESCRIPTION "Removes left recursion from grammars at compile time" LANGUAGES CXX)

include(GNUInstallDirs)

option(UNLEFT_BUILD_COMMAND "Build the unleft command, which needs CLI11, ICU and nlohmann/json" ${PROJECT_IS_TOP_LEVEL})
option(UNLEFT_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(UNLEFT_INSTALL "Add install rules" ${PROJECT_IS_TOP_LEVEL})
option(UNLEFT_WERROR "Make warnings in the project's own programs errors" OFF)

list(PREPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/tools/cmake")
find_package(UnleftHana REQUIRED)

add_library(unleft INTERFACE)
add_library(unleft::unleft ALIAS unleft)
target_compile_features(unleft INTERFACE cxx_std_20)
target_include_directories(unleft INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(unleft INTERFACE unleft::_hana)

include(tools/cmake/unleft-grammars.cmake)
include(tools/cmake/own-programs.cmake)

if(UNLEFT_BUILD_COMMAND)
    add_subdirectory(tools/command)
endif()

if(UNLEFT_INSTALL)
    include(tools/cmake/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
    option(BUILD_TESTING "Build the tests, which need doctest" ON)
    set(UNLEFT_SLOW_TESTS "" CACHE STRING "Further tests: a list of the kinds in docs/developing.md")
endif()

if((PROJECT_IS_TOP_LEVEL AND BUILD_TESTING) OR UNLEFT_BUILD_BENCHMARKS)
    include(tools/cmake/boost-parser.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()

if(UNLEFT_BUILD_BENCHMARKS)
    add_subdirectory(benchmarks)
endif()
