# aqs-soak-seeded is the soak with copies of some of the engines' sources, which have the bugs of
# bugs.toml behind a switch. The linker takes those in place of the libraries' own.

find_program(AQS_PYTHON python3 HINTS /usr/bin REQUIRED)
set(seeding ${AQS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/seeding.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS bugs.toml)
execute_process(COMMAND ${seeding} files OUTPUT_VARIABLE files COMMAND_ERROR_IS_FATAL ANY)

add_executable(aqs-soak-seeded EXCLUDE_FROM_ALL)
foreach(file IN LISTS files)
  add_custom_command(OUTPUT ${file} VERBATIM
                     COMMAND ${seeding} copy ${file} ${CMAKE_CURRENT_BINARY_DIR}/${file}
                     DEPENDS ${PROJECT_SOURCE_DIR}/${file} bugs.toml seeding.py)
  target_sources(aqs-soak-seeded PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${file})
endforeach()
target_link_libraries(aqs-soak-seeded PRIVATE aqs_soak_main)
# The originals are checked for warnings and by the linter.
target_compile_options(aqs-soak-seeded PRIVATE -w)
set_target_properties(aqs-soak-seeded PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_dependencies(tests aqs-soak-seeded)
aqs_python_tests(.)
