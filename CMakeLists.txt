cmake_minimum_required(VERSION 3.25)
project(inkling VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A language server for grammar-defined languages")

option(INKLING_SERVER "Build the inkling binary, not only the core library" ${PROJECT_IS_TOP_LEVEL})
option(INKLING_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests and benchmarks" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)

add_subdirectory(core)
if(INKLING_SERVER)
  add_subdirectory(protocol)
  add_subdirectory(server)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
