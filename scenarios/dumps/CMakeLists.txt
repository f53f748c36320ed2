find_package(nlohmann_json REQUIRED)

aqs_library(aqs_dumps . reading analysis writing LINK aqs_input fmt::fmt)
target_link_libraries(aqs_dumps PRIVATE nlohmann_json::nlohmann_json)

aqs_python_tests(tests)
