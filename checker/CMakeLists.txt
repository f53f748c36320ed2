find_package(fmt REQUIRED)

foreach(part engines explain driver frontends/closure frontends/native audit cli soak fuzz)
  add_subdirectory(${part})
endforeach()
