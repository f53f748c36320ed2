find_library(DW_LIBRARY dw REQUIRED)
find_library(ELF_LIBRARY elf REQUIRED)

# The headers that users' classes are compiled with are built into the program.
file(GLOB_RECURSE kit CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/core/include/*.hpp plugin/*.hpp
     ${PROJECT_SOURCE_DIR}/models/faults/*.hpp
     ${PROJECT_SOURCE_DIR}/models/layer/*.hpp ${PROJECT_SOURCE_DIR}/models/runtime/*.hpp)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/kit_headers.cpp)
set(embedder ${PROJECT_SOURCE_DIR}/checker/explain/EmbedSources.cmake)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${kit}" -DOUTPUT=${embedded}
          -DFUNCTION=kit_headers -DHEADER=checker/frontends/native/compile/kit.hpp -P ${embedder}
  DEPENDS ${kit} ${embedder}
  VERBATIM)

aqs_library(aqs_native . compile debug_info LINK aqs_explain aqs_clients)
target_sources(aqs_native PRIVATE ${embedded})
target_link_libraries(aqs_native PRIVATE ${DW_LIBRARY} ${ELF_LIBRARY})
# The instrumentation finds the user's line from its own frame, which a tail call would drop.
target_compile_options(aqs_native PRIVATE -fno-optimize-sibling-calls)
