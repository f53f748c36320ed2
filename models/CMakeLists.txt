find_package(Boost REQUIRED COMPONENTS context)

aqs_library(aqs_runtime runtime LINK Boost::context ${CMAKE_DL_LIBS})
aqs_library(aqs_layer layer faults LINK aqs_runtime aqs::core)
aqs_library(aqs_specs specs LINK aqs_layer)
aqs_tests(models_test tests LINK aqs_specs)
