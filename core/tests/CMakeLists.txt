add_library(aqs_core_test_support INTERFACE)
target_include_directories(aqs_core_test_support INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(aqs_core_test_support INTERFACE aqs::core)

aqs_tests(core_test unit LINK aqs_core_test_support)

# One source, built plain and under each sanitizer. Any report fails the test.
function(aqs_stress_test name)
  add_executable(${name} EXCLUDE_FROM_ALL stress/stress_test.cpp)
  target_link_libraries(${name} PRIVATE aqs_core_test_support GTest::gtest_main)
  target_compile_options(${name} PRIVATE -O1 ${ARGN})
  # GCC 12 gives this warning for std::jthread's own constructor.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  target_link_options(${name} PRIVATE ${ARGN})
  add_dependencies(tests ${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900)
endfunction()
aqs_stress_test(core_stress)
aqs_stress_test(core_stress_asan -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
aqs_stress_test(core_stress_tsan -g1 -fsanitize=thread)

# A plugin with hidden symbols shares threads and locks with the program that loads it.
add_library(core_plugin MODULE EXCLUDE_FROM_ALL libraries/plugin.cpp)
add_executable(core_plugin_host EXCLUDE_FROM_ALL libraries/host.cpp)
foreach(target core_plugin core_plugin_host)
  target_link_libraries(${target} PRIVATE aqs::core ${CMAKE_DL_LIBS})
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  add_dependencies(tests ${target})
endforeach()
add_test(NAME core_plugin COMMAND core_plugin_host $<TARGET_FILE:core_plugin>)
set_tests_properties(core_plugin PROPERTIES TIMEOUT 60)

# Programs that must not compile, each with the words that its error must have.
function(aqs_compile_error_test mistake words compiler)
  add_test(NAME core_rejects_${mistake}
           COMMAND ${compiler} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/core/include
                   -D${mistake} ${ARGN} ${CMAKE_CURRENT_SOURCE_DIR}/mistakes.cpp)
  set_tests_properties(core_rejects_${mistake} PROPERTIES PASS_REGULAR_EXPRESSION ${words})
endfunction()
aqs_compile_error_test(MISSING_HOOK "needs the hook .int try_acquire_shared" ${CMAKE_CXX_COMPILER})
find_program(AQS_CLANG NAMES clang++-19)
if(AQS_CLANG)
  aqs_compile_error_test(UNGUARDED_WRITE "'balance' requires holding mutex 'lock' exclusively.*1 warning generated"
                         ${AQS_CLANG} -Wthread-safety)
endif()
