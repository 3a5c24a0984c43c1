# The server links to no system: it is handed one. See system/system.h.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE parts CONFIGURE_DEPENDS
     client/*.cpp features/*.cpp grammars/*.cpp index/*.cpp system/*.cpp workspace/*.cpp)
add_library(inkling_server STATIC ${sources} ${parts})
inkling_configure(inkling_server)
target_link_libraries(inkling_server PUBLIC inkling::core inkling_protocol)
target_compile_definitions(inkling_server PRIVATE INKLING_VERSION="${PROJECT_VERSION}")

include(grammars/bundle.cmake)
inkling_embed_grammars(inkling_server)
add_subdirectory(native)
add_subdirectory(cli)
