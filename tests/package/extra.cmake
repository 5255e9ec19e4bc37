set(settings "-DCHECKOUT=${PROJECT_SOURCE_DIR}" "-DGENERATOR=${CMAKE_GENERATOR}" "-DCXX=${CMAKE_CXX_COMPILER}"
    "-DBOOST=${UNLEFT_BOOST_INCLUDE_DIR}")

if("package" IN_LIST UNLEFT_SLOW_TESTS)
    foreach(way IN ITEMS find_package fetch_content)
        add_test(NAME package/${way}
            COMMAND "${CMAKE_COMMAND}" -DWAY=${way} ${settings} -P "${CMAKE_CURRENT_LIST_DIR}/outside-project.cmake")
    endforeach()
    add_test(NAME package/precompile_in_subproject
        COMMAND "${CMAKE_COMMAND}" ${settings} -P "${CMAKE_CURRENT_LIST_DIR}/precompile-in-subproject.cmake")
    add_test(NAME package/unusual_projects
        COMMAND "${CMAKE_COMMAND}" ${settings} -P "${CMAKE_CURRENT_LIST_DIR}/unusual-projects.cmake")
endif()

if(TARGET unleft_command AND UNLEFT_INSTALL)
    add_test(NAME package/installed_command COMMAND "${CMAKE_COMMAND}" "-DBUILD=${PROJECT_BINARY_DIR}" ${settings}
        -P "${CMAKE_CURRENT_LIST_DIR}/installed-command.cmake")
endif()

# The consumer's program is also built here, so that the linters find its headers.
add_library(consumer_main OBJECT "${CMAKE_CURRENT_LIST_DIR}/consumer/main.cpp")
_unleft_own_program(consumer_main)
unleft_add_grammar(consumer_main NAME awkward FILE "${CMAKE_CURRENT_LIST_DIR}/consumer/awkward.bnf")
unleft_add_grammar(consumer_main NAME importer FILE "${CMAKE_CURRENT_LIST_DIR}/consumer/Importer.g4" START word)
unleft_add_grammar(consumer_main NAME split FILE "${CMAKE_CURRENT_LIST_DIR}/consumer/SplitParser.g4"
    WITH "${CMAKE_CURRENT_LIST_DIR}/consumer/comments.txt")
