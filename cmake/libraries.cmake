# Finds a library that is only headers, and so defines TARGET. A cross build takes this machine's
# copy, where HEADER is one of its files.
macro(inkling_find_headers package target header)
  if(CMAKE_CROSSCOMPILING)
    inkling_borrow_headers(${target} ${header})
  else()
    find_package(${package} ${ARGN} REQUIRED)
  endif()
endmacro()

# The library's folder is linked into the build, because this machine's C library lies beside it.
function(inkling_borrow_headers target header)
  cmake_path(GET header PARENT_PATH name)
  find_path(INKLING_HEADERS_${name} ${header} PATHS /usr/include /usr/local/include
            /opt/homebrew/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  set(folder ${PROJECT_BINARY_DIR}/borrowed)
  file(MAKE_DIRECTORY ${folder})
  file(CREATE_LINK ${INKLING_HEADERS_${name}}/${name} ${folder}/${name} SYMBOLIC)
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${folder})
  endif()
endfunction()
