find_package(Boost REQUIRED COMPONENTS context)

aqs_library(aqs_models runtime layer faults contracts
            LINK aqs::core Boost::context ${CMAKE_DL_LIBS})
aqs_tests(models_test tests LINK aqs_models)

add_subdirectory(relacy)
