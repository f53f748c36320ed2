find_package(Boost REQUIRED)
find_package(CLI11 REQUIRED)

aqs_library(aqs_oracle . LINK aqs_engine aqs_language Boost::headers)
set_target_properties(aqs_oracle PROPERTIES EXCLUDE_FROM_ALL ON)
aqs_tests(oracle_test tests LINK aqs_oracle)

add_executable(aqs-soak EXCLUDE_FROM_ALL soak/main.cpp)
target_link_libraries(aqs-soak PRIVATE aqs_oracle CLI11::CLI11)
target_compile_options(aqs-soak PRIVATE -O0)
