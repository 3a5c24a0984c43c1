# The server links to no system: it is handed one. See system/system.h.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE parts CONFIGURE_DEPENDS
     client/*.cpp diagrams/*.cpp features/*.cpp grammars/*.cpp index/*.cpp system/*.cpp workspace/*.cpp)
add_library(inkling_server STATIC ${sources} ${parts})
inkling_configure(inkling_server)
target_link_libraries(inkling_server PUBLIC inkling::core inkling_protocol)
target_compile_definitions(inkling_server PRIVATE INKLING_VERSION="${PROJECT_VERSION}")

include(grammars/bundle.cmake)
inkling_embed_grammars(inkling_server)
if(EMSCRIPTEN)
  set(system wasm)
else()
  set(system native)
endif()
add_subdirectory(${system})
add_subdirectory(export)
add_subdirectory(cli)

# Never linked. It shows without Emscripten, and to the linters, that wasm/ still fits the server.
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING AND LINUX AND NOT CMAKE_CROSSCOMPILING)
  file(GLOB sources CONFIGURE_DEPENDS wasm/*.cpp)
  add_library(inkling_wasm_check OBJECT ${sources})
  inkling_configure(inkling_wasm_check)
  target_link_libraries(inkling_wasm_check PRIVATE inkling_server)
endif()
