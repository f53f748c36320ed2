find_package(Boost REQUIRED COMPONENTS context)

aqs_library(aqs_runtime runtime LINK aqs_results Boost::context ${CMAKE_DL_LIBS})
aqs_library(aqs_views views LINK aqs_runtime)
target_link_libraries(aqs_views PRIVATE aqs::core)
aqs_library(aqs_layer layer faults LINK aqs_views aqs::core)
aqs_library(aqs_specs specs LINK aqs_layer)
# An engine takes a checked thread's stack for its state. Inlining the runtime's files into each
# other would leave old ops in their callers' frames.
set_target_properties(aqs_runtime PROPERTIES UNITY_BUILD OFF)
aqs_tests(models_test tests LINK aqs_specs)
