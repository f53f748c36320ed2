cmake_minimum_required(VERSION 3.25)
project(aqs VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Java's AbstractQueuedSynchronizer in C++20, and a model checker for it")

# CMake 3.30 warns unless Boost is found by its own package file.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()

option(AQS_BUILD_CHECKER "Build aqs-check and aqs::checker" ${PROJECT_IS_TOP_LEVEL})
option(AQS_BUILD_TESTS "Define the tests, which the target `tests` builds" OFF)
option(AQS_BUILD_BENCHMARKS "Define the benchmarks, which the target `benchmarks` builds" OFF)
option(AQS_UNITY_BUILD "Compile each library as one file, which halves the time" ON)
option(AQS_WERROR "Treat warnings as errors" OFF)

include(scripts/cmake/Targets.cmake)

add_subdirectory(core)
if(AQS_BUILD_CHECKER)
  add_subdirectory(reports)
  add_subdirectory(models)
  add_subdirectory(scenarios)
  add_subdirectory(checker)
  add_subdirectory(examples)
  aqs_enforce_layers()
endif()
include(scripts/cmake/Install.cmake)
