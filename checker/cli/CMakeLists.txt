find_package(CLI11 REQUIRED)

aqs_library(aqs_cli . COLD LINK aqs_reports aqs_audit aqs_on_jvm aqs_catalogue aqs_dumps)
target_link_libraries(aqs_cli PRIVATE CLI11::CLI11)

add_executable(aqs-check main/main.cpp)
aqs_folders(aqs-check main)
add_executable(aqs::check ALIAS aqs-check)
target_link_libraries(aqs-check PRIVATE aqs_cli aqs_ranks)
# A user's header is compiled to a plug-in, which calls back into the checking layer.
set_target_properties(aqs-check PROPERTIES ENABLE_EXPORTS ON EXPORT_NAME check)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${generated}/aqs-check.1 ${generated}/aqs-check ${generated}/_aqs-check
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:aqs-check> -DFOLDER=${generated}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/Generate.cmake
  DEPENDS aqs-check Generate.cmake
  VERBATIM)
add_custom_target(aqs_manual ALL DEPENDS ${generated}/aqs-check.1)
install(FILES ${generated}/aqs-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT checker)
install(FILES ${generated}/aqs-check
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT checker)
install(FILES ${generated}/_aqs-check
        DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions COMPONENT checker)

aqs_tests(cli_test tests LINK aqs_cli)
aqs_python_tests(tests)
