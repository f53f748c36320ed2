# What `cmake --install` lays down, beside the headers that core/ and checker/ install themselves.
# Nothing installed holds an absolute path, so a tarball works wherever it is unpacked.

include(CMakePackageConfigHelpers)
include(${CMAKE_CURRENT_LIST_DIR}/AddTests.cmake)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/aqs)

write_basic_package_version_file(aqs-config-version.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT aqs-targets NAMESPACE aqs:: DESTINATION ${package_folder} COMPONENT core)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/aqs-config.cmake ${CMAKE_CURRENT_LIST_DIR}/AddTests.cmake
              ${PROJECT_BINARY_DIR}/aqs-config-version.cmake
        DESTINATION ${package_folder} COMPONENT core)

file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH include_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/aqs.pc.in aqs.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/aqs.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
        COMPONENT core)

install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT core)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT core OPTIONAL)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT core
        PATTERN tests EXCLUDE PATTERN CMakeLists.txt EXCLUDE)

if(TARGET aqs_checker)
  set(linked "")
  aqs_collect_linked(aqs_checker)
  list(REMOVE_ITEM linked aqs_core)
  install(TARGETS ${linked} EXPORT aqs-checker-targets COMPONENT checker
          ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/aqs COMPONENT checker)
  install(EXPORT aqs-checker-targets NAMESPACE aqs:: DESTINATION ${package_folder}
          COMPONENT checker)
endif()

if(AQS_BUILD_CHECKER)
  install(TARGETS aqs-check EXPORT aqs-program-targets COMPONENT checker)
  install(EXPORT aqs-program-targets NAMESPACE aqs:: DESTINATION ${package_folder}
          COMPONENT checker)
  # These are compiled into the program, and their licences ask to go with it.
  foreach(library relacy-dev libcli11-dev nlohmann-json3-dev libxxhash-dev libfmt-dev)
    install(FILES /usr/share/doc/${library}/copyright RENAME ${library}
            DESTINATION ${CMAKE_INSTALL_DOCDIR}/licenses COMPONENT checker OPTIONAL)
  endforeach()
endif()

if(PROJECT_IS_TOP_LEVEL)
  # If `sudo cmake --install` made this file, cpack and later installs could not write to it.
  if(NOT EXISTS ${PROJECT_BINARY_DIR}/install_manifest.txt)
    file(TOUCH ${PROJECT_BINARY_DIR}/install_manifest.txt)
  endif()
  include(${CMAKE_CURRENT_LIST_DIR}/Package.cmake)
  if(AQS_BUILD_TESTS AND AQS_BUILD_CHECKER)
    add_subdirectory(scripts/tests)
  endif()
endif()
