find_package(nlohmann_json 3.11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(inkling_protocol STATIC ${sources})
inkling_configure(inkling_protocol)
target_link_libraries(inkling_protocol PUBLIC nlohmann_json::nlohmann_json)
