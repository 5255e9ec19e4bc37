include(CMakePackageConfigHelpers)

set(_unleft_package_dir "${CMAKE_INSTALL_DATADIR}/cmake/unleft")

install(DIRECTORY include/unleft DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(TARGETS unleft EXPORT unleft-targets)
install(EXPORT unleft-targets NAMESPACE unleft:: DESTINATION "${_unleft_package_dir}")

write_basic_package_version_file("${PROJECT_BINARY_DIR}/unleft-config-version.cmake"
    COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(FILES
    "${PROJECT_BINARY_DIR}/unleft-config-version.cmake"
    tools/cmake/FindUnleftHana.cmake
    tools/cmake/embed-grammar.cmake
    tools/cmake/unleft-config.cmake
    tools/cmake/unleft-grammars.cmake
    DESTINATION "${_unleft_package_dir}")

if(TARGET unleft_command)
    install(TARGETS unleft_command EXPORT unleft-command)
    install(EXPORT unleft-command NAMESPACE unleft:: DESTINATION "${_unleft_package_dir}")
endif()
