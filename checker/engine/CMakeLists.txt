find_package(nlohmann_json REQUIRED)

aqs_library(aqs_engine . LINK aqs_machine aqs_states aqs_relacy)
target_link_libraries(aqs_engine PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
aqs_tests(engine_test tests LINK aqs_engine aqs_language aqs_catalogue)
if(TARGET engine_test)
  target_compile_definitions(
    engine_test PRIVATE AQS_RELEASED_TRACES="${CMAKE_CURRENT_SOURCE_DIR}/tests/released")
endif()
