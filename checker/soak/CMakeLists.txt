find_package(CLI11 REQUIRED)

aqs_library(aqs_soak . LINK aqs::checker aqs_language aqs_oracle)
set_target_properties(aqs_soak PROPERTIES EXCLUDE_FROM_ALL ON)
aqs_tests(soak_test tests LINK aqs_soak)

add_library(aqs_soak_main OBJECT EXCLUDE_FROM_ALL main/main.cpp)
target_link_libraries(aqs_soak_main PUBLIC aqs_soak PRIVATE CLI11::CLI11)
target_compile_options(aqs_soak_main PRIVATE -O0)
add_executable(aqs-soak EXCLUDE_FROM_ALL)
target_link_libraries(aqs-soak PRIVATE aqs_soak_main)

if(AQS_BUILD_TESTS)
  add_subdirectory(seeded)
endif()
