# find_package(aqs) gives aqs::core, and aqs::check and aqs::checker where they are installed and
# usable. COMPONENTS makes `checker` required, or with `core` alone skips the search for it.

set(aqs_core_FOUND FALSE)
set(aqs_checker_FOUND FALSE)

if(CMAKE_CXX_COMPILER_LOADED)
  include(CMakeFindDependencyMacro)
  find_dependency(Threads)
  include("${CMAKE_CURRENT_LIST_DIR}/aqs-targets.cmake")
  set(aqs_core_FOUND TRUE)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/aqs-program-targets.cmake" OPTIONAL)
include("${CMAKE_CURRENT_LIST_DIR}/AddTests.cmake")

if(aqs_core_FOUND AND EXISTS "${CMAKE_CURRENT_LIST_DIR}/aqs-checker-targets.cmake"
   AND NOT aqs_FIND_COMPONENTS STREQUAL "core")
  find_package(fmt QUIET)
  find_package(Boost QUIET CONFIG COMPONENTS context)
  if(TARGET fmt::fmt AND TARGET Boost::context)
    include("${CMAKE_CURRENT_LIST_DIR}/aqs-checker-targets.cmake")
    set(aqs_checker_FOUND TRUE)
  endif()
endif()

foreach(_aqs_component IN LISTS aqs_FIND_COMPONENTS)
  if(aqs_FIND_REQUIRED_${_aqs_component} AND NOT aqs_${_aqs_component}_FOUND)
    set(aqs_FOUND FALSE)
    string(CONCAT aqs_NOT_FOUND_MESSAGE
           "The component '${_aqs_component}' is not available. 'core' needs the CXX language. "
           "'checker' also needs a package that includes it, and fmt and Boost.Context "
           "(on Debian, libfmt-dev and libboost-context-dev).")
  endif()
endforeach()
unset(_aqs_component)
