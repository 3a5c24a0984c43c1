inkling_find_headers(nlohmann_json nlohmann_json::nlohmann_json nlohmann/json.hpp 3.11)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(inkling_protocol STATIC ${sources})
inkling_configure(inkling_protocol)
target_link_libraries(inkling_protocol PUBLIC nlohmann_json::nlohmann_json)
