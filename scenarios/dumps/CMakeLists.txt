find_package(nlohmann_json REQUIRED)

aqs_library(aqs_dumps . reading analysis writing LINK aqs_input fmt::fmt)
target_link_libraries(aqs_dumps PRIVATE nlohmann_json::nlohmann_json)

aqs_python_tests(tests)
if(AQS_BUILD_TESTS)
  add_executable(hung-program EXCLUDE_FROM_ALL tests/hung/hung_program.cpp)
  target_link_libraries(hung-program PRIVATE aqs::core)
  # Clang's analysis of locks rightly objects to a program that is meant to hang.
  target_compile_options(hung-program PRIVATE -O0 $<$<CXX_COMPILER_ID:Clang>:-Wno-thread-safety>)
  add_dependencies(tests hung-program)
endif()
