aqs_library(aqs_search common LINK aqs_runtime aqs_results fmt::fmt)
aqs_tests(search_test common/tests LINK aqs_search)

add_subdirectory(states)
add_subdirectory(relacy)

find_package(Boost REQUIRED)
aqs_library(aqs_oracle oracle LINK aqs_rc11 aqs_runtime aqs_results Boost::headers)
set_target_properties(aqs_oracle PROPERTIES EXCLUDE_FROM_ALL ON)
