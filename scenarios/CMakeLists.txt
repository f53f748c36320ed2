find_package(fmt REQUIRED)

aqs_library(aqs_input input LINK aqs_text)
aqs_tests(input_test input/tests LINK aqs_input)

aqs_library(aqs_objects objects objects/kinds LINK aqs_specs aqs_text)
file(GLOB kinds CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} objects/kinds/*.cpp)
list(TRANSFORM kinds REPLACE ".*/(.*)[.]cpp" "DO(\\1)")
list(JOIN kinds " " kinds)
file(CONFIGURE OUTPUT object_kinds.inc CONTENT "#define AQS_FOR_EACH_KIND(DO) ${kinds}\n")
target_include_directories(aqs_objects PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

aqs_library(aqs_syntax syntax COLD LINK aqs_objects aqs_input)
aqs_library(aqs_language interpreter LINK aqs_syntax)
aqs_tests(language_test interpreter/tests LINK aqs_language aqs_catalogue aqs_results)

aqs_library(aqs_clients clients clients/generated LINK aqs_objects)

aqs_library(aqs_catalogue catalogue LINK aqs_text)
aqs_embed(aqs_catalogue catalogue_files scenarios/catalogue/*.aqs)

add_subdirectory(dumps)
