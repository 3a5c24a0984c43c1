# Writes the Unicode tables that TARGET compiles in. Only the program that writes them links ICU.
function(inkling_add_unicode_tables target)
  find_package(ICU 70 REQUIRED COMPONENTS uc data)
  add_executable(inkling_write_unicode_tables
                 ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write_unicode_tables.cpp)
  inkling_configure(inkling_write_unicode_tables)
  target_link_libraries(inkling_write_unicode_tables PRIVATE ICU::uc ICU::data)

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(OUTPUT ${folder}/unicode_tables.inc
                     COMMAND inkling_write_unicode_tables ${folder}/unicode_tables.inc
                     DEPENDS inkling_write_unicode_tables
                     COMMENT "Writing the Unicode tables"
                     VERBATIM)
  target_sources(${target} PRIVATE ${folder}/unicode_tables.inc)
  target_include_directories(${target} PRIVATE ${folder})
endfunction()
