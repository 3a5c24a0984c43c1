# Objects, not an archive: nothing in the program refers to its exports.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(inkling_wasm OBJECT ${sources} ../native/columns.cpp)
inkling_configure(inkling_wasm)
target_link_libraries(inkling_wasm PUBLIC inkling_server)

target_link_options(inkling_wasm INTERFACE
  # The host is wasm/src, so none of Emscripten's JavaScript is wanted.
  --oformat=wasm --no-entry -sSTANDALONE_WASM
  # Below the data, so that a stack that overflows traps.
  -sSTACK_SIZE=8MB -Wl,--stack-first
  -sINITIAL_HEAP=16MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB
  # A higher level asks more of binaryen than conda-forge's version has.
  -O1 -Wl,-O2
  # scripts/lib/wasm.sh sorts the functions by these names, and then drops them.
  --profiling-funcs -Wl,--no-demangle)

# Compiles some folders of the core with another option. Set on the files themselves, it would take
# them out of the unity build.
function(inkling_compile_core_part folders option)
  get_target_property(rest inkling_core SOURCES)
  set(moved ${rest})
  list(FILTER moved INCLUDE REGEX "/core/(${folders})/.*\\.cpp$")
  # It includes a file that is generated for the core.
  list(FILTER moved EXCLUDE REGEX "/overlays\\.cpp$")
  list(REMOVE_ITEM rest ${moved})
  set(part inkling_core${option})
  add_library(${part} OBJECT ${moved})
  inkling_configure(${part})
  target_compile_options(${part} PRIVATE ${option})
  set_property(TARGET inkling_core PROPERTY SOURCES ${rest} $<TARGET_OBJECTS:${part}>)
endfunction()

# What runs for each byte or token is built for speed, and the rest for the size of the download.
inkling_compile_core_part("analysis|document|format|names|parser/recover|parser/tables|project" -Os)
inkling_compile_core_part("grammar|language|typing" -Oz)
foreach(target inkling_protocol inkling_server inkling_wasm)
  target_compile_options(${target} PRIVATE -Oz)
endforeach()
