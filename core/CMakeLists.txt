file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(inkling_core STATIC ${sources})
add_library(inkling::core ALIAS inkling_core)
set_target_properties(inkling_core PROPERTIES EXPORT_NAME core)
inkling_configure(inkling_core)

include(grammar/antlr/overlays.cmake)
inkling_embed_overlays(inkling_core)

include(${PROJECT_SOURCE_DIR}/cmake/unicode.cmake)
inkling_add_unicode_tables(inkling_core)
