inkling_find_headers(CLI11 CLI11::CLI11 CLI/CLI.hpp)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(inkling ${sources})
inkling_configure(inkling)
target_link_libraries(inkling PRIVATE inkling_server inkling_native CLI11::CLI11)
target_compile_definitions(inkling PRIVATE INKLING_VERSION="${PROJECT_VERSION}")
set_target_properties(inkling PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Loading the shared C++ runtime takes a millisecond, which is much of a short call.
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  include(CheckLinkerFlag)
  check_linker_flag(CXX -static-libstdc++ INKLING_HAS_STATIC_RUNTIME)
  if(INKLING_HAS_STATIC_RUNTIME)
    target_link_options(inkling PRIVATE -static-libstdc++ -static-libgcc)
  endif()
endif()
