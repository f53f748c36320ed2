add_library(aqs_core_test_support INTERFACE)
target_include_directories(aqs_core_test_support INTERFACE ${PROJECT_SOURCE_DIR})
aqs_folders(aqs_core_test_support .)
target_link_libraries(aqs_core_test_support INTERFACE aqs::core)

aqs_tests(core_test unit LINK aqs_core_test_support)

# The same sources, built plain and under each sanitizer. Any report fails the test.
function(aqs_stress_test name)
  add_executable(${name} EXCLUDE_FROM_ALL stress/stress_test.cpp stress/sanitizer_test.cpp)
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

# A program and two plugins, each with a copy of the library, share threads and locks. They are
# linked without aqs::core's options, and in the ways that keep their symbols apart.
function(aqs_own_copy target)
  target_include_directories(${target} PRIVATE ../include)
  target_link_libraries(${target} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
  target_compile_options(${target} PRIVATE -O1)
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  add_dependencies(tests ${target})
endfunction()
add_executable(core_plugin_host EXCLUDE_FROM_ALL libraries/host.cpp)
aqs_own_copy(core_plugin_host)
foreach(plugin symbolic scripted stranger)
  add_library(core_plugin_${plugin} MODULE EXCLUDE_FROM_ALL libraries/plugin.cpp)
  aqs_own_copy(core_plugin_${plugin})
endforeach()
set(version_script LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/libraries/plugin.map)
target_link_options(core_plugin_symbolic PRIVATE LINKER:-Bsymbolic)
target_link_options(core_plugin_scripted PRIVATE ${version_script} LINKER:--gc-sections)
target_compile_definitions(core_plugin_stranger PRIVATE AQS_PORTABLE_PARKER)
add_test(NAME core_plugin COMMAND core_plugin_host share $<TARGET_FILE:core_plugin_symbolic>
                                  $<TARGET_FILE:core_plugin_scripted>)
add_test(NAME core_plugin_stranger COMMAND core_plugin_host refuse $<TARGET_FILE:core_plugin_stranger>)
set_tests_properties(core_plugin core_plugin_stranger PROPERTIES TIMEOUT 60)
set_tests_properties(core_plugin_stranger PROPERTIES PASS_REGULAR_EXPRESSION
                     "the held lock was refused.*between two copies of the library")

# Programs that must not compile, each with the words that its error must have.
function(aqs_compile_error_test mistake words compiler)
  add_test(NAME core_rejects_${mistake}
           COMMAND ${compiler} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/core/include
                   -D${mistake} ${ARGN} ${CMAKE_CURRENT_SOURCE_DIR}/mistakes.cpp)
  set_tests_properties(core_rejects_${mistake} PROPERTIES PASS_REGULAR_EXPRESSION ${words})
endfunction()
aqs_compile_error_test(MISSING_HOOK "needs the hook .int try_acquire_shared" ${CMAKE_CXX_COMPILER})
aqs_compile_error_test(NARROW_HOOK "try_acquire. of a LongSynchronizer must take" ${CMAKE_CXX_COMPILER})
find_program(AQS_CLANG NAMES clang++-19)
if(AQS_CLANG)
  aqs_compile_error_test(UNGUARDED_WRITE "'balance' requires holding mutex 'lock' exclusively.*1 warning generated"
                         ${AQS_CLANG} -Wthread-safety)
  foreach(mistake WRITE_AFTER_GUARD WRITE_UNDER_SHARED_GUARD WRITE_AFTER_FAILED_TRY)
    aqs_compile_error_test(${mistake} "'balance' requires holding mutex 'lock' exclusively.*[^0-9]1 warning generated"
                           ${AQS_CLANG} -Wthread-safety)
  endforeach()
endif()
