# aqs-soak-seeded is the soak with engines of its own, in which the bugs of bugs.toml are behind a
# switch. The linker takes those in place of the libraries.

find_program(AQS_PYTHON python3 HINTS /usr/bin REQUIRED)
set(seeding ${AQS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/seeding.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS bugs.toml)
execute_process(COMMAND ${seeding} files OUTPUT_VARIABLE files COMMAND_ERROR_IS_FATAL ANY)

get_property(sources TARGET aqs_states PROPERTY SOURCES)
get_property(relacy_sources TARGET aqs_relacy PROPERTY SOURCES)
list(APPEND sources ${relacy_sources})
foreach(file IN LISTS files)
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/${file})
  add_custom_command(OUTPUT ${copy} COMMAND ${seeding} copy ${file} ${copy} VERBATIM
                     DEPENDS ${PROJECT_SOURCE_DIR}/${file} bugs.toml seeding.py)
  list(REMOVE_ITEM sources ${PROJECT_SOURCE_DIR}/${file})
  list(APPEND sources ${copy})
endforeach()

add_executable(aqs-soak-seeded EXCLUDE_FROM_ALL ${sources})
aqs_compile_as_one(aqs-soak-seeded)
target_include_directories(aqs-soak-seeded SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(aqs-soak-seeded PRIVATE aqs_soak_main aqs_relacy_headers)
# The originals are checked for warnings and by the linter.
target_compile_options(aqs-soak-seeded PRIVATE -w)
set_target_properties(aqs-soak-seeded PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_dependencies(tests aqs-soak-seeded)
aqs_python_tests(.)
