find_package(Threads REQUIRED)

add_library(aqs_core INTERFACE)
add_library(aqs::core ALIAS aqs_core)
aqs_folders(aqs_core include)
set_target_properties(aqs_core PROPERTIES EXPORT_NAME core)
target_include_directories(aqs_core INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(aqs_core INTERFACE cxx_std_20)
target_link_libraries(aqs_core INTERFACE Threads::Threads)

# The library's own state needs neither option. They give a process one copy of what users keep in
# `Layer::global` and `Layer::thread_private`, and of the state of a layer with a user's Parker.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(aqs_core INTERFACE
    "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,LINKER:--export-dynamic-symbol=_ZN3aqs7process*,LINKER:-z$<COMMA>nodelete>")
endif()

install(TARGETS aqs_core EXPORT aqs-targets COMPONENT core)
install(DIRECTORY include/aqs TYPE INCLUDE COMPONENT core)

if(AQS_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(AQS_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
