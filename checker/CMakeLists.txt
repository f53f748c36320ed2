find_package(fmt REQUIRED)

aqs_library(aqs_rc11 rc11 LINK aqs_runtime)
aqs_library(aqs_replay replay COLD LINK aqs_rc11 aqs_search)

# Programs written as lambdas, for the tests of whatever runs one.
add_library(aqs_test_programs INTERFACE)
aqs_folders(aqs_test_programs testing)
target_link_libraries(aqs_test_programs INTERFACE aqs_explain aqs_layer)

foreach(part engines explain driver frontends/common frontends/closure frontends/native
             frontends/jvm on_jvm audit cli soak fuzz)
  add_subdirectory(${part})
endforeach()
