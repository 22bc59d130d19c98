# What is installed where, and the Debian packages that CPack makes of it: one for each component.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Collato)

install(TARGETS collato EXPORT CollatoTargets
  LIBRARY COMPONENT library NAMELINK_COMPONENT development
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS collato_sqlite LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT extension)

install(DIRECTORY abi/include/collato TYPE INCLUDE COMPONENT development)
install(EXPORT CollatoTargets NAMESPACE Collato:: FILE CollatoConfig.cmake DESTINATION ${package_folder}
  COMPONENT development)
write_basic_package_version_file(CollatoConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/CollatoConfigVersion.cmake DESTINATION ${package_folder} COMPONENT development)
file(RELATIVE_PATH pkgconfig_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(packaging/collato.pc.in collato.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/collato.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT development)

if(TARGET collato_cli)
  install(TARGETS collato_cli RUNTIME COMPONENT command)
  add_custom_command(OUTPUT collato.1.gz
    COMMAND ${PROJECT_SOURCE_DIR}/packaging/manual.sh $<TARGET_FILE:collato_cli> collato.1.gz
    DEPENDS collato_cli packaging/manual.sh)
  add_custom_target(collato_manual DEPENDS collato.1.gz)
  install(FILES ${PROJECT_BINARY_DIR}/collato.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT command OPTIONAL)
  install(FILES packaging/completion.bash RENAME collato
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT command)
endif()
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/collato COMPONENT command)

set(library_package libcollato${PROJECT_VERSION_MAJOR})
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Collato maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "String comparison that means the same in the database as in the program")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/lib)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME ${library_package})
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SUGGESTS libpq5)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The shared library.")
set(CPACK_DEBIAN_EXTENSION_PACKAGE_NAME collato-sqlite)
set(CPACK_DEBIAN_EXTENSION_DESCRIPTION "The extension with which any SQLite program reads and writes Collato's files.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libcollato-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS "${library_package} (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "The C headers, with files for pkg-config and CMake.")
set(CPACK_DEBIAN_COMMAND_PACKAGE_NAME collato)
set(CPACK_DEBIAN_COMMAND_PACKAGE_DEPENDS "${library_package} (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_COMMAND_DESCRIPTION "The collato command and the manual.")
include(CPack)
