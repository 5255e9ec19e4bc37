# Each public header alone gives what the manual says of it.
if("public" IN_LIST UNLEFT_SLOW_TESTS)
    file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.cpp")
    add_library(public_headers OBJECT ${sources})
    _unleft_own_program(public_headers)
    target_include_directories(public_headers SYSTEM PRIVATE "${UNLEFT_PEGTL_INCLUDE_DIR}")
endif()
