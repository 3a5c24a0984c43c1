find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(inkling ${sources})
inkling_configure(inkling)
target_link_libraries(inkling PRIVATE inkling_server CLI11::CLI11 Threads::Threads)
target_compile_definitions(inkling PRIVATE INKLING_VERSION="${PROJECT_VERSION}")
set_target_properties(inkling PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
