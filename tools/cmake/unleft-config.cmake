include(CMakeFindDependencyMacro)

list(PREPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
find_dependency(UnleftHana)
list(POP_FRONT CMAKE_MODULE_PATH)

include("${CMAKE_CURRENT_LIST_DIR}/unleft-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/unleft-grammars.cmake")
