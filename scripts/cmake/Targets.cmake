# How the project's own libraries and tests are declared.

include(GNUInstallDirs)
include(${CMAKE_CURRENT_LIST_DIR}/Layers.cmake)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
else()
  # A user's debug build still wants a fast checker.
  add_compile_options(-O2)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${AQS_WERROR}>:-Werror>
                    # Traces name the core's files as the repository does.
                    -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)

# Makes the target one translation unit. Most of a small file's time goes on the standard library's
# headers and templates, which its neighbours then share. The files that include Relacy stay apart,
# for its macros.
function(aqs_compile_as_one target)
  get_property(apart TARGET ${target} PROPERTY SOURCES)
  list(FILTER apart INCLUDE REGEX "/relacy/.*/(memory|simulation|stock_searches)[.]cpp$")
  set_property(SOURCE ${apart} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${AQS_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
endfunction()

# aqs_library(NAME FOLDERS... [COLD] [LINK targets...]): a static library of the folders' .cpp
# files. COLD code runs outside the searches, and is optimised less.
function(aqs_library name)
  cmake_parse_arguments(ARG COLD "" LINK ${ARGN})
  list(TRANSFORM ARG_UNPARSED_ARGUMENTS APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  list(TRANSFORM sources REPLACE "/[.]/" "/")
  add_library(${name} STATIC ${sources})
  aqs_folders(${name} ${ARG_UNPARSED_ARGUMENTS})
  aqs_compile_as_one(${name})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(${name} PUBLIC cxx_std_20)
  target_compile_options(${name} PRIVATE $<$<BOOL:${ARG_COLD}>:-Og>)
  target_link_libraries(${name} PUBLIC ${ARG_LINK})
endfunction()

# aqs_embed(TARGET FUNCTION PATTERNS...): defines `std::span<const EmbeddedFile> FUNCTION()`, which
# gives the files that match the patterns, in the patterns' order. These start at the root.
function(aqs_embed target function)
  set(files "")
  foreach(pattern IN LISTS ARGN)
    file(GLOB_RECURSE matches CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${pattern})
    list(APPEND files ${matches})
  endforeach()
  set(stem ${CMAKE_CURRENT_BINARY_DIR}/${function})
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Embed.cmake)
  # The list changes when a file is removed, which no remaining file's date would show.
  file(CONFIGURE OUTPUT ${stem}.txt CONTENT "${files}")
  add_custom_command(
    OUTPUT ${stem}.cpp
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DLIST=${stem}.txt -DOUTPUT=${stem}.cpp
            -DFUNCTION=${function} -P ${script}
    DEPENDS ${script} ${stem}.txt ${files}
    VERBATIM)
  target_sources(${target} PRIVATE ${stem}.cpp)
  set_property(SOURCE ${stem}.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

if(AQS_BUILD_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
  add_custom_target(tests)
endif()
if(AQS_BUILD_BENCHMARKS)
  add_custom_target(benchmarks)
endif()

# aqs_tests(NAME FOLDER [LINK targets...]): a GoogleTest program of the folder's .cpp files.
function(aqs_tests name folder)
  cmake_parse_arguments(ARG "" "" "LINK" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT AQS_BUILD_TESTS OR NOT sources)
    return()
  endif()
  add_executable(${name} EXCLUDE_FROM_ALL ${sources})
  aqs_folders(${name} ${folder})
  aqs_compile_as_one(${name})
  target_link_libraries(${name} PRIVATE ${ARG_LINK} GTest::gmock GTest::gtest_main)
  # Tests are mostly macros, which optimise slowly and gain nothing by it.
  target_compile_options(${name} PRIVATE -O0)
  add_dependencies(tests ${name})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)
endfunction()

# aqs_python_tests(FOLDER [PROPERTIES ...]): a test for each *_test.py file of the folder, which
# can import the modules of scripts/testing.
function(aqs_python_tests folder)
  if(NOT AQS_BUILD_TESTS)
    return()
  endif()
  cmake_parse_arguments(ARG "" "" "PROPERTIES" ${ARGN})
  # Debian's own, which sees the modules that Debian installs.
  find_program(AQS_PYTHON python3 HINTS /usr/bin REQUIRED)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*_test.py)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    add_test(NAME ${name} COMMAND ${AQS_PYTHON} -B ${file})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77
      ${ARG_PROPERTIES} ENVIRONMENT
      "PYTHONPATH=${PROJECT_SOURCE_DIR}/scripts/testing;AQS_BUILD=${PROJECT_BINARY_DIR}")
  endforeach()
endfunction()
