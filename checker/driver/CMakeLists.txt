find_package(nlohmann_json REQUIRED)

aqs_library(aqs_driver . COLD LINK aqs_explain aqs_states aqs_relacy aqs_layer)
target_link_libraries(aqs_driver PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
aqs_tests(driver_test tests LINK aqs_driver aqs_reports aqs_language aqs_catalogue)
if(TARGET driver_test)
  target_compile_definitions(
    driver_test PRIVATE AQS_RELEASED_TRACES="${CMAKE_CURRENT_SOURCE_DIR}/tests/released")
endif()
