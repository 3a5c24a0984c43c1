# What `cmake --install` and CPack deliver. The component `server` is the binary, and `library` is
# the CMake package inkling::core.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/inkling)
install(TARGETS inkling_core EXPORT inkling COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/inkling)
install(CODE "set(source_dir [[${PROJECT_SOURCE_DIR}]])
              set(include_dir [[${CMAKE_INSTALL_INCLUDEDIR}/inkling]])"
        SCRIPT cmake/install_headers.cmake COMPONENT library)
install(EXPORT inkling NAMESPACE inkling:: FILE inkling-config.cmake DESTINATION ${package_dir}
        COMPONENT library)
write_basic_package_version_file(inkling-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/inkling-config-version.cmake DESTINATION ${package_dir}
        COMPONENT library)

if(NOT TARGET inkling)
  return()
endif()
install(TARGETS inkling COMPONENT server)
install(DIRECTORY neovim-plugin/ DESTINATION ${CMAKE_INSTALL_DATADIR}/inkling/nvim COMPONENT server)
# From scripts/export-kit.
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/inkling/export DESTINATION share/inkling
        COMPONENT server OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT server)
# The notices of the libraries that are compiled in, where Debian keeps them.
set(packages libasio libcli11 libfmt libicu libspdlog nlohmann-json3)
if(WIN32)
  install(FILES /usr/share/doc/mingw-w64-common/copyright RENAME copyright.mingw-w64
          DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT server OPTIONAL)
else()
  list(APPEND packages libuv1)
endif()
foreach(package IN LISTS packages)
  install(FILES /usr/share/doc/${package}-dev/copyright RENAME copyright.${package}
          DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT server OPTIONAL)
endforeach()

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};inkling;server;/")
string(TOLOWER inkling-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}
       CPACK_PACKAGE_FILE_NAME)
set(CPACK_PACKAGE_CONTACT "The Inkling project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Loads a grammar file and gives any LSP editor colours, errors and live hints\nfor that language, with no code generation.")
include(CPack)
