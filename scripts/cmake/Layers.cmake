# Holds the folders apart. A target may include only the folders that are its own or belong to a
# library that it links, and may link nothing from a top-level folder that comes after its own.

set(AQS_LAYERS core reports models scenarios checker examples)

# aqs_folders(TARGET FOLDERS...): says that the folders' files are the target's.
function(aqs_folders target)
  foreach(folder IN LISTS ARGN)
    get_filename_component(folder ${folder} ABSOLUTE)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    set_property(TARGET ${target} APPEND PROPERTY AQS_FOLDERS ${folder})
  endforeach()
  set_property(GLOBAL APPEND PROPERTY AQS_TARGETS ${target})
endfunction()

# Adds `target`, and each of the project's libraries that it links, to the list `linked`.
function(aqs_collect_linked target)
  list(APPEND linked ${target})
  get_property(own TARGET ${target} PROPERTY LINK_LIBRARIES)
  get_property(passed_on TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
  string(REGEX MATCHALL "aqs(_|::)[a-z0-9_]+" links "${own};${passed_on}")
  string(REPLACE "::" "_" links "${links}")
  foreach(link IN LISTS links)
    if(TARGET ${link} AND NOT link IN_LIST linked)
      aqs_collect_linked(${link})
    endif()
  endforeach()
  set(linked ${linked} PARENT_SCOPE)
endfunction()

function(aqs_layer_of result folder)
  string(REGEX MATCH "^[a-z]+" top ${folder})
  list(FIND AQS_LAYERS ${top} position)
  set(${result} ${position} PARENT_SCOPE)
endfunction()

# Makes every build check the includes. Call it once all targets are declared.
function(aqs_enforce_layers)
  get_property(targets GLOBAL PROPERTY AQS_TARGETS)
  list(REMOVE_DUPLICATES targets)
  set(rules "")
  set(files "")
  foreach(target IN LISTS targets)
    set(linked "")
    aqs_collect_linked(${target})
    set(allowed "")
    foreach(library IN LISTS linked)
      get_property(folders TARGET ${library} PROPERTY AQS_FOLDERS)
      list(APPEND allowed ${folders})
    endforeach()
    get_property(folders TARGET ${target} PROPERTY AQS_FOLDERS)
    foreach(folder IN LISTS folders)
      aqs_layer_of(own_layer ${folder})
      foreach(other IN LISTS allowed)
        aqs_layer_of(layer ${other})
        if(layer GREATER own_layer)
          message(FATAL_ERROR "${target} is in ${folder}, so it may not link ${other}")
        endif()
      endforeach()
      string(APPEND rules "check_includes(${target} ${folder} \"${allowed}\")\n")
      file(GLOB own CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*pp)
      list(APPEND files ${own})
    endforeach()
  endforeach()

  set(checker ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CheckIncludes.cmake)
  set(stem ${PROJECT_BINARY_DIR}/layers)
  file(CONFIGURE OUTPUT ${stem}.cmake CONTENT "include(\"${checker}\")\n${rules}")
  add_custom_command(
    OUTPUT ${stem}.checked
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${stem}.cmake
    COMMAND ${CMAKE_COMMAND} -E touch ${stem}.checked
    DEPENDS ${checker} ${stem}.cmake ${files}
    COMMENT "Checking which folder includes which"
    VERBATIM)
  add_custom_target(aqs_layers ALL DEPENDS ${stem}.checked)
endfunction()
