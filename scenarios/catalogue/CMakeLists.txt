# A scenario's path is ENGINES/TOPIC/NAME.aqs, where ENGINES is states, relacy or both.
file(GLOB scenarios CONFIGURE_DEPENDS */*/*.aqs)
set(entries ${CMAKE_CURRENT_BINARY_DIR}/catalogue_entries.inc)
# The list changes when a file is removed, which no remaining file's date would show.
file(CONFIGURE OUTPUT files.txt CONTENT "${scenarios}")
add_custom_command(
  OUTPUT ${entries}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DLIST=${CMAKE_CURRENT_BINARY_DIR}/files.txt
          -DOUTPUT=${entries} -P ${CMAKE_CURRENT_SOURCE_DIR}/Embed.cmake
  DEPENDS Embed.cmake ${CMAKE_CURRENT_BINARY_DIR}/files.txt ${scenarios}
  VERBATIM)

aqs_library(aqs_catalogue .)
target_sources(aqs_catalogue PRIVATE ${entries})
target_include_directories(aqs_catalogue PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
