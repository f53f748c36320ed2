find_package(fmt REQUIRED)

aqs_library(aqs_search search LINK aqs_models fmt::fmt)

foreach(part machine states relacy engine audit api cli oracle fuzz)
  add_subdirectory(${part})
endforeach()
