# Writes the Unicode tables that TARGET compiles in. Only the program that writes them links ICU.
function(inkling_add_unicode_tables target)
  set(writer inkling_write_unicode_tables)
  set(source ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write_unicode_tables.cpp)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
  file(MAKE_DIRECTORY ${folder})

  if(CMAKE_CROSSCOMPILING)
    # The program runs here, so it comes from a second build, with this machine's own compiler.
    set(host ${CMAKE_CURRENT_BINARY_DIR}/host)
    set(build_writer
        COMMAND ${CMAKE_COMMAND} -E env --unset=CXX --unset=CXXFLAGS --unset=LDFLAGS
                --unset=CMAKE_TOOLCHAIN_FILE
                ${CMAKE_COMMAND} -S ${PROJECT_SOURCE_DIR} -B ${host} -G ${CMAKE_GENERATOR}
                -DCMAKE_BUILD_TYPE=None -DINKLING_SERVER=OFF -DBUILD_TESTING=OFF --log-level=WARNING
        COMMAND ${CMAKE_COMMAND} --build ${host} --target ${writer})
    set(program ${host}/core/${writer})
    set(input ${source})
  else()
    find_package(ICU 70 REQUIRED COMPONENTS uc data)
    add_executable(${writer} ${source})
    inkling_configure(${writer})
    target_link_libraries(${writer} PRIVATE ICU::uc ICU::data)
    set(build_writer "")
    set(program ${writer})
    set(input ${writer})
  endif()

  add_custom_command(OUTPUT ${folder}/unicode_tables.inc
                     ${build_writer}
                     COMMAND ${program} ${folder}/unicode_tables.inc
                     DEPENDS ${input}
                     COMMENT "Writing the Unicode tables"
                     VERBATIM)
  target_sources(${target} PRIVATE ${folder}/unicode_tables.inc)
  target_include_directories(${target} PRIVATE ${folder})
endfunction()
