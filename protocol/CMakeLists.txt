find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)
# Asio is only headers, and ships no CMake package.
find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(inkling_protocol STATIC ${sources})
inkling_configure(inkling_protocol)
target_include_directories(inkling_protocol SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(inkling_protocol PUBLIC nlohmann_json::nlohmann_json Threads::Threads)

# Header-only, so that the binary runs where neither spdlog nor fmt is installed.
find_package(spdlog REQUIRED)
find_package(fmt REQUIRED)
target_include_directories(inkling_protocol SYSTEM PRIVATE
  $<TARGET_PROPERTY:spdlog::spdlog_header_only,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(inkling_protocol PRIVATE SPDLOG_FMT_EXTERNAL)
target_link_libraries(inkling_protocol PRIVATE fmt::fmt-header-only)
