find_package(CLI11 REQUIRED)

aqs_library(aqs_cli . LINK aqs_reports aqs_search aqs_input aqs_catalogue)
target_link_libraries(aqs_cli PRIVATE CLI11::CLI11)
foreach(part aqs_language aqs_engine aqs_audit aqs_dumps)
  target_link_libraries(aqs_cli PUBLIC $<TARGET_NAME_IF_EXISTS:${part}>)
endforeach()
# These run once, and are mostly templates that optimise slowly.
set_property(SOURCE arguments.cpp command_table.cpp common_parameters.cpp
             PROPERTY COMPILE_OPTIONS -O0)

add_executable(aqs-check main/main.cpp)
add_executable(aqs::check ALIAS aqs-check)
target_link_libraries(aqs-check PRIVATE aqs_cli)
# A user's header is compiled to a plug-in, which calls back into the checking layer.
set_target_properties(aqs-check PROPERTIES ENABLE_EXPORTS ON EXPORT_NAME check)
if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/audit_command.cpp
   OR NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/diagnose_command.cpp)
  target_link_options(aqs-check PRIVATE -Wl,--unresolved-symbols=ignore-all)
endif()

aqs_tests(cli_test tests LINK aqs_cli)
