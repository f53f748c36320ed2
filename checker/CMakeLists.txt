find_package(fmt REQUIRED)

aqs_library(aqs_search search LINK aqs_models fmt::fmt)
aqs_tests(search_test search/tests LINK aqs_search)

foreach(part machine states relacy engine audit api cli oracle fuzz)
  add_subdirectory(${part})
endforeach()
