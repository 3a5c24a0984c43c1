# Gives a target the list that overlays.cpp includes: the name and bytes of each overlays/*.inkling.
# The build runs this file as a script to write that list.
if(CMAKE_SCRIPT_MODE_FILE)
  file(GLOB overlays ${CMAKE_CURRENT_LIST_DIR}/overlays/*.inkling)
  set(entries "")
  foreach(overlay IN LISTS overlays)
    cmake_path(GET overlay FILENAME name)
    file(READ ${overlay} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "{\"${name}\", \"${bytes}\"},\n")
  endforeach()
  file(WRITE ${OUTPUT} "${entries}")
  return()
endif()

function(inkling_embed_overlays target)
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  file(GLOB overlays CONFIGURE_DEPENDS ${here}/overlays/*.inkling)
  add_custom_command(OUTPUT ${folder}/overlays.inc
                     COMMAND ${CMAKE_COMMAND} -DOUTPUT=${folder}/overlays.inc -P ${here}/overlays.cmake
                     DEPENDS ${overlays} ${here}/overlays.cmake
                     COMMENT "Embedding the overlays"
                     VERBATIM)
  target_sources(${target} PRIVATE ${folder}/overlays.inc)
  target_include_directories(${target} PRIVATE ${folder})
  # An edit to an overlay then compiles one small file.
  set_source_files_properties(${here}/overlays.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
