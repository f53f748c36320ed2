find_package(Boost REQUIRED COMPONENTS context)

aqs_library(aqs_runtime runtime LINK Boost::context ${CMAKE_DL_LIBS})
aqs_library(aqs_layer layer faults LINK aqs_runtime aqs::core)
aqs_library(aqs_specs specs LINK aqs_layer)
# An engine takes a checked thread's stack for its state. Inlining these into each other would leave
# old ops in their callers' frames.
set_target_properties(aqs_runtime aqs_layer aqs_specs PROPERTIES UNITY_BUILD OFF)
aqs_tests(models_test tests LINK aqs_specs)
