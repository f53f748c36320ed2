# Traces quote the library's lines, and coverage lists its accesses, where no checkout is at hand.
file(GLOB_RECURSE library_files CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/core/include/*.hpp ${PROJECT_SOURCE_DIR}/models/faults/*.hpp)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/library_sources.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${library_files}"
          -DOUTPUT=${embedded} -P ${CMAKE_CURRENT_SOURCE_DIR}/EmbedSources.cmake
  DEPENDS ${library_files} EmbedSources.cmake
  VERBATIM)

aqs_library(aqs_explain . ../replay LINK aqs_search aqs_layer aqs_text)
target_sources(aqs_explain PRIVATE ${embedded})
aqs_tests(explain_test tests LINK aqs_explain)
