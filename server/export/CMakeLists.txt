# Turns a grammar into files for other programs. It reads and writes none itself.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(inkling_export STATIC ${sources})
inkling_configure(inkling_export)
target_link_libraries(inkling_export PUBLIC inkling_server)
if(EMSCRIPTEN)
  target_compile_options(inkling_export PRIVATE -Oz)
endif()
