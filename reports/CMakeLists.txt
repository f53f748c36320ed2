find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

aqs_library(aqs_text text LINK fmt::fmt)
aqs_library(aqs_results results COLD)
aqs_library(aqs_reports terminal formats COLD LINK aqs_results aqs_text)
target_link_libraries(aqs_reports PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# The scripts run in this order.
set(viewer page.html viewer.css dom.js timeline.js commentary.js queue.js lanes.js player.js report.js)
list(TRANSFORM viewer PREPEND reports/viewer/)
aqs_embed(aqs_reports viewer_files ${viewer})
set_property(SOURCE results/version.cpp PROPERTY COMPILE_DEFINITIONS
             AQS_VERSION="${PROJECT_VERSION}")

aqs_tests(reports_test tests LINK aqs_reports)
set_property(SOURCE tests/text_test.cpp PROPERTY COMPILE_DEFINITIONS
             AQS_EXPECTED_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/tests/expected")
aqs_python_tests(tests)
