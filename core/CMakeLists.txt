find_package(Threads REQUIRED)

add_library(aqs_core INTERFACE)
add_library(aqs::core ALIAS aqs_core)
target_include_directories(aqs_core INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(aqs_core INTERFACE cxx_std_20)
target_link_libraries(aqs_core INTERFACE Threads::Threads)
