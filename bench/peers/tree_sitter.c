// Usage: tree_sitter accepts LANGUAGE FILE...   prints the files that parse with no error
//        tree_sitter parse LANGUAGE FILE        prints the seconds taken and the bytes held
//        tree_sitter type LANGUAGE FILE KEYS    prints the seconds of each reparse
//        tree_sitter read LANGUAGE FILE         prints the errors and the definitions
// LANGUAGE is zig, python or json.
// KEYS has a line for each keystroke: offset, line, column, and the byte typed, or 0 to delete one.
// `read` prints a line for each definition: its start, its end, its name's start, and how many
// others enclose it. An error has its start, its end, 0 and -1.
#include <malloc.h>
#include <string.h>
#include <tree_sitter/api.h>

#include "peer.h"

const TSLanguage* tree_sitter_zig(void);
const TSLanguage* tree_sitter_python(void);
const TSLanguage* tree_sitter_json(void);

static const TSLanguage* language_named(const char* name) {
  if (strcmp(name, "zig") == 0) return tree_sitter_zig();
  return strcmp(name, "python") == 0 ? tree_sitter_python() : tree_sitter_json();
}

// Null if the node defines nothing.
static TSNode name_of(TSNode node) {
  static const char* const definitions[] = {"function_declaration",
                                            "variable_declaration",
                                            "test_declaration",
                                            "container_field",
                                            "function_definition",
                                            "class_definition",
                                            "pair"};
  for (size_t i = 0; i < sizeof definitions / sizeof *definitions; ++i) {
    if (strcmp(ts_node_type(node), definitions[i]) == 0) return ts_node_named_child(node, 0);
  }
  return (TSNode){0};
}

// Errors inside an error do not count, but definitions do.
static void print_findings(TSTreeCursor* cursor, int depth, bool is_in_error) {
  const TSNode node = ts_tree_cursor_current_node(cursor);
  const unsigned start = ts_node_start_byte(node), end = ts_node_end_byte(node);
  const bool is_error = ts_node_is_error(node) || ts_node_is_missing(node);
  if (is_error && !is_in_error) printf("%u %u 0 -1\n", start, end);
  const TSNode name = name_of(node);
  if (!ts_node_is_null(name))
    printf("%u %u %u %d\n", start, end, ts_node_start_byte(name), depth++);
  bool shows_error = is_error || is_in_error;
  if (ts_tree_cursor_goto_first_child(cursor)) {
    do {
      const TSNode child = ts_tree_cursor_current_node(cursor);
      shows_error |= ts_node_has_error(child) || ts_node_is_error(child);
      print_findings(cursor, depth, is_error || is_in_error);
    } while (ts_tree_cursor_goto_next_sibling(cursor));
    ts_tree_cursor_goto_parent(cursor);
  }
  // What is missing is a token that the tree hides, such as a line end.
  if (ts_node_has_error(node) && !shows_error) printf("%u %u 0 -1\n", start, end);
}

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
  ts_parser_set_language(parser, language_named(arguments[2]));
  if (strcmp(arguments[1], "accepts") == 0) {
    for (int i = 3; i < count; ++i) print_if_accepted(parser, arguments[i]);
    return 0;
  }
  size_t size;
  char* text = read_file(arguments[3], &size);
  const double start = seconds();
  TSTree* tree = ts_parser_parse_string(parser, NULL, text, size);
  const double taken = seconds() - start;
  if (strcmp(arguments[1], "read") == 0) {
    TSTreeCursor cursor = ts_tree_cursor_new(ts_tree_root_node(tree));
    print_findings(&cursor, 0, false);
    return 0;
  }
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
