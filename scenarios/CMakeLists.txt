find_package(fmt REQUIRED)

foreach(part input language catalogue audit dumps)
  add_subdirectory(${part})
endforeach()
