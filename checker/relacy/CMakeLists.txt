aqs_library(aqs_relacy . LINK aqs_search aqs_relacy_binding)
target_include_directories(aqs_relacy SYSTEM PRIVATE ${RELACY_INCLUDE_DIR})

aqs_tests(relacy_test tests LINK aqs_relacy aqs_engine aqs_language aqs_catalogue)
