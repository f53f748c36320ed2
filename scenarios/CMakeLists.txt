find_package(fmt REQUIRED)

aqs_library(aqs_input input LINK aqs_text)
aqs_tests(input_test input/tests LINK aqs_input)

aqs_library(aqs_language objects syntax interpreter LINK aqs_specs aqs_input)
aqs_tests(language_test interpreter/tests LINK aqs_language aqs_catalogue aqs_results)

aqs_library(aqs_clients clients LINK aqs_language)

aqs_library(aqs_catalogue catalogue LINK aqs_text)
aqs_embed(aqs_catalogue catalogue_files scenarios/catalogue/*.aqs)

add_subdirectory(dumps)
