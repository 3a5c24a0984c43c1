# Gives a target the project's language level, include root and warnings.
function(inkling_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  if(WIN32)
    target_compile_definitions(${target} PRIVATE _WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN NOMINMAX
                                                 NOGDI _CRT_SECURE_NO_WARNINGS)
  endif()
  if(MINGW)
    # The program is one file, and needs only the libraries that come with Windows.
    target_link_options(${target} PRIVATE -static)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
  endif()
  if(MSVC)
    # Warning 5030 is for an attribute that only other compilers know.
    target_compile_options(${target} PRIVATE /utf-8 /permissive- /bigobj /wd5030)
  elseif(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Designated initializers leave out the fields that keep their defaults.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                                             $<$<BOOL:${INKLING_WERROR}>:-Werror>)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_UNITY_BUILD)
    # A unity build includes source files, and GCC then takes them for headers.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports overlapping copies and unset pointers inside std::string that cannot happen.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
endfunction()
