# Built only on request: see bench/run.
find_package(nlohmann_json REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(inkling_bench EXCLUDE_FROM_ALL ${sources})
inkling_configure(inkling_bench)
target_link_libraries(inkling_bench PRIVATE inkling::core nlohmann_json::nlohmann_json)
target_compile_definitions(inkling_bench PRIVATE INKLING_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
