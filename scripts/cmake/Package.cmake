# `cpack` makes a .deb and a tarball. Without the checker, they hold the library alone.

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VENDOR "The aqs authors")
set(CPACK_PACKAGE_CONTACT "The aqs authors" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_PACKAGE_DESCRIPTION
    "Locks, conditions, semaphores, latches and barriers with fairness, interrupts\nand timeouts.")

if(AQS_BUILD_CHECKER)
  set(CPACK_PACKAGE_NAME aqs)
  string(APPEND CPACK_PACKAGE_DESCRIPTION
         " aqs-check verifies them, and classes built on them, under every\ninterleaving.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, libfmt-dev, libboost-context-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS default-jdk-headless)
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS aqs-core)
else()
  set(CPACK_PACKAGE_NAME aqs-core)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
endif()
set(CPACK_PACKAGE_FILE_NAME
    ${CPACK_PACKAGE_NAME}-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})

include(CPack)
