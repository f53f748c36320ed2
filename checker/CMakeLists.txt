find_package(fmt REQUIRED)

# Programs written as lambdas, for the tests of whatever runs one.
add_library(aqs_test_programs INTERFACE)
aqs_folders(aqs_test_programs testing)
target_link_libraries(aqs_test_programs INTERFACE aqs_explain)

foreach(part engines explain driver frontends/closure frontends/native audit cli soak fuzz)
  add_subdirectory(${part})
endforeach()
