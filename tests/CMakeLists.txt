set(INKLING_TEST_OPTIONS "" CACHE STRING "Compiler options for test code alone, such as -O0")
if(INKLING_FUZZ)
  add_subdirectory(fuzz)
endif()
add_compile_options(${INKLING_TEST_OPTIONS})

if(CMAKE_CROSSCOMPILING)
  set(INKLING_GOOGLETEST /usr/src/googletest CACHE PATH "The sources of GoogleTest")
  set(INSTALL_GTEST OFF)
  add_subdirectory(${INKLING_GOOGLETEST} googletest EXCLUDE_FROM_ALL SYSTEM)
else()
  find_package(GTest REQUIRED)
endif()

# What needs a POSIX shell is left out of a cross build, and run from this machine's own instead.
if(UNIX AND NOT CMAKE_CROSSCOMPILING)
  set(has_shell ON)
endif()

# Makes the program NAME from the sources below FOLDER, linked with the libraries that follow.
function(inkling_add_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name} ${sources})
  inkling_configure(${name})
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE INKLING_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

foreach(part text grammar automaton tokenizer parser language names analysis format document project)
  inkling_add_tests(${part}_tests core/${part} inkling::core)
endforeach()

inkling_add_tests(antlr_tests core/antlr inkling::core)

inkling_add_tests(bundled_tests grammars inkling::core)

if(has_shell)
  add_test(NAME layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/structure/layers)
  add_test(NAME layers_planted COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/structure/layers-test)
endif()

if(INKLING_SERVER AND has_shell)
  foreach(part cli docs)
    inkling_add_tests(${part}_tests ${part})
    target_compile_definitions(${part}_tests PRIVATE INKLING_BINARY="$<TARGET_FILE:inkling>")
    add_dependencies(${part}_tests inkling)
  endforeach()
  add_test(NAME corpora COMMAND inkling test tests/grammars examples
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME compatibility COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/run
                                      $<TARGET_FILE:inkling>)
endif()

if(INKLING_SERVER)
  inkling_add_tests(protocol_tests protocol inkling_protocol)
  inkling_add_tests(server_tests server inkling_server inkling_native)
  target_compile_definitions(server_tests PRIVATE INKLING_BINARY="$<TARGET_FILE:inkling>")
  add_dependencies(server_tests inkling)
  set_tests_properties(server_tests PROPERTIES ENVIRONMENT GTEST_FILTER=-Heavy*)
  if(NOT has_shell)
    # These start the program with `fork`, so they too are run from this machine's own build.
    set_source_files_properties(server/disk_test.cpp server/heavy_test.cpp server/lifecycle_test.cpp
                                PROPERTIES HEADER_FILE_ONLY ON)
  endif()
  if(WIN32)
    set_source_files_properties(server/process.cpp PROPERTIES HEADER_FILE_ONLY ON)
    file(GLOB for_windows CONFIGURE_DEPENDS systems/windows/*.cpp)
    target_sources(server_tests PRIVATE ${for_windows})
  endif()
endif()

# These read the memory of a process in /proc.
if(INKLING_SERVER AND has_shell AND LINUX)
  # Apart, so that they can run side by side. One of them mostly waits.
  foreach(suite Limits Clients Soak)
    string(TOLOWER server_${suite} name)
    add_test(NAME ${name} COMMAND server_tests --gtest_brief=1 --gtest_filter=Heavy${suite}.*)
    set_tests_properties(${name} PROPERTIES LABELS heavy)
  endforeach()
endif()
