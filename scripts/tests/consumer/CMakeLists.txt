# A user's project, which packages_test.py builds against the package or a git URL.
cmake_minimum_required(VERSION 3.25)
project(consumer CXX)
enable_testing()

if(AQS_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(aqs GIT_REPOSITORY ${AQS_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(aqs)
else()
  find_package(aqs 0.1 REQUIRED ${AQS_COMPONENTS})
endif()

add_executable(uses_core uses_core.cpp)
target_link_libraries(uses_core PRIVATE aqs::core)
add_test(NAME uses_core COMMAND uses_core)

if(TARGET aqs::checker)
  add_executable(uses_checker uses_checker.cpp)
  target_link_libraries(uses_checker PRIVATE aqs::checker)
  add_test(NAME uses_checker COMMAND uses_checker)

  aqs_add_scenarios(scenarios OPTIONS --time-limit 5m)
  aqs_add_audit(gate.hpp CLASS Gate CONTRACT mutex)
  aqs_add_audit(gate.hpp CLASS Gate CONTRACT mutex NAME faulty_gate DEFINITIONS GATE_WAKES_NOBODY)
  set_tests_properties(faulty_gate PROPERTIES PASS_REGULAR_EXPRESSION "gate.hpp:[0-9]+.*Reproduce")
endif()
