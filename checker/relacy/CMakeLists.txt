aqs_library(aqs_relacy . LINK aqs_search aqs_relacy_binding)
target_link_libraries(aqs_relacy PRIVATE $<BUILD_INTERFACE:aqs_relacy_headers>)

aqs_tests(relacy_test tests LINK aqs_relacy aqs_engine aqs_language aqs_catalogue)
