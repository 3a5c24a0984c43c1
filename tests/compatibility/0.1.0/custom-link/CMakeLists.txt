cmake_minimum_required(VERSION 3.25)
project(custom_link LANGUAGES CXX)

set(INKLING_GIT_URL "" CACHE STRING "Build Inkling from this repository, not the installed package")
if(INKLING_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(inkling GIT_REPOSITORY ${INKLING_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(inkling)
else()
  find_package(inkling REQUIRED)
endif()

add_executable(counted_text counted_text.cpp)
target_link_libraries(counted_text PRIVATE inkling::core)

enable_testing()
add_test(NAME counted_text COMMAND counted_text "say 5:a b c to 12")
set_tests_properties(counted_text PROPERTIES PASS_REGULAR_EXPRESSION
                     "^say say\nCOUNTED 5:a b c\nNAME to\nNUMBER 12\n$")
