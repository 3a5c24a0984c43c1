# Runs during `cmake --install`. It copies the stable headers, which the manual's page on the library
# lists, and whatever they include, from `source_dir` to `include_dir`.
cmake_policy(VERSION 3.25)

set(pending
    core/analysis/completion.h
    core/analysis/folding.h
    core/analysis/highlights.h
    core/analysis/hints.h
    core/analysis/hover.h
    core/analysis/outline.h
    core/analysis/problems.h
    core/analysis/selection.h
    core/document/document.h
    core/format/format.h
    core/grammar/grammar.h
    core/language/language.h
    core/text/position.h
    core/tokenizer/chain.h
    core/tokenizer/describe_fault.h
    core/tokenizer/link.h
    core/tokenizer/segment_tokenizer.h
    # Those only declare two types that a program is handed: in a snapshot, and in a link's factory.
    core/parser/parser.h
    core/tokenizer/lexicon.h)

cmake_path(ABSOLUTE_PATH include_dir BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
set(installed "")
while(pending)
  list(POP_FRONT pending header)
  list(APPEND installed ${header})
  cmake_path(GET header PARENT_PATH folder)
  file(INSTALL "${source_dir}/${header}" DESTINATION "${include_dir}/${folder}")

  file(STRINGS "${source_dir}/${header}" included REGEX "^#include \"")
  list(TRANSFORM included REPLACE "^#include \"([^\"]*)\".*" "\\1")
  list(APPEND pending ${included})
  list(REMOVE_ITEM pending ${installed})
endwhile()
