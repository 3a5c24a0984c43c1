file(GLOB sources CONFIGURE_DEPENDS *.cpp posix/*.cpp)
add_library(inkling_native STATIC ${sources})
inkling_configure(inkling_native)
find_package(Threads REQUIRED)
target_link_libraries(inkling_native PUBLIC inkling_server Threads::Threads)

# Asio is only headers, and ships no CMake package.
find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
target_include_directories(inkling_native SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})

# The program runs where none of these is installed: libuv is static, spdlog and fmt header-only.
find_path(LIBUV_INCLUDE_DIR uv.h REQUIRED)
find_library(LIBUV_LIBRARY NAMES libuv_a.a libuv.a REQUIRED)
find_package(spdlog REQUIRED)
find_package(fmt REQUIRED)
target_include_directories(inkling_native SYSTEM PRIVATE ${LIBUV_INCLUDE_DIR}
  $<TARGET_PROPERTY:spdlog::spdlog_header_only,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(inkling_native PRIVATE SPDLOG_FMT_EXTERNAL)
target_link_libraries(inkling_native PRIVATE ${LIBUV_LIBRARY} ${CMAKE_DL_LIBS} fmt::fmt-header-only)
