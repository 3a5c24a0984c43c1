// Usage: tree_sitter accepts zig|json FILE...   prints the files that parse with no error
//        tree_sitter parse zig|json FILE        prints the seconds taken and the bytes held
//        tree_sitter type zig|json FILE KEYS    prints the seconds of each reparse
// KEYS has a line for each keystroke: offset, line, column, and the byte typed, or 0 to delete one.
#include <malloc.h>
#include <string.h>
#include <tree_sitter/api.h>

#include "peer.h"

const TSLanguage* tree_sitter_zig(void);
const TSLanguage* tree_sitter_json(void);

static void print_if_accepted(TSParser* parser, const char* path) {
  size_t size;
  char* text = read_file(path, &size);
  TSTree* tree = ts_parser_parse_string(parser, NULL, text, size);
  if (!ts_node_has_error(ts_tree_root_node(tree))) puts(path);
  ts_tree_delete(tree);
  free(text);
}

static void type(TSParser* parser, TSTree* tree, char* text, size_t size, FILE* keys) {
  for (unsigned at, line, column, key;
       fscanf(keys, "%u %u %u %u", &at, &line, &column, &key) == 4;) {
    const unsigned added = key != 0, removed = key == 0;
    memmove(text + at + added, text + at + removed, size - at - removed);
    if (added) text[at] = (char)key;
    size = size + added - removed;
    const TSInputEdit edit = {at,
                              at + removed,
                              at + added,
                              {line, column},
                              {line, column + removed},
                              {line, column + added}};
    const double start = seconds();
    ts_tree_edit(tree, &edit);
    TSTree* next = ts_parser_parse_string(parser, tree, text, size);
    printf("%g\n", seconds() - start);
    ts_tree_delete(tree);
    tree = next;
  }
}

int main(int count, char** arguments) {
  TSParser* parser = ts_parser_new();
  ts_parser_set_language(parser,
                         strcmp(arguments[2], "zig") ? tree_sitter_json() : tree_sitter_zig());
  if (strcmp(arguments[1], "accepts") == 0) {
    for (int i = 3; i < count; ++i) print_if_accepted(parser, arguments[i]);
    return 0;
  }
  size_t size;
  char* text = read_file(arguments[3], &size);
  const double start = seconds();
  TSTree* tree = ts_parser_parse_string(parser, NULL, text, size);
  const double taken = seconds() - start;
  if (ts_node_has_error(ts_tree_root_node(tree))) {
    fprintf(stderr, "tree-sitter finds an error in %s\n", arguments[3]);
    return 1;
  }
  if (strcmp(arguments[1], "type") == 0) {
    type(parser, tree, text, size, fopen(arguments[4], "r"));
  } else {
    printf("%g %zu\n", taken, mallinfo2().uordblks + mallinfo2().hblkhd);
  }
}
