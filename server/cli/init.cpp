// `inkling init`: a starter grammar with a sample, or the small file that attaches a .g4 grammar.
#include <algorithm>
#include <utility>

#include "core/text/unicode.h"
#include "core/text/utf8.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/corpus_file.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/grammars/glob.h"
#include "server/system/path.h"

namespace inkling::cli {
namespace {

constexpr std::string_view kStarterRules = R"grammar(
%brackets "(" ")" "{" "}"

// Syntax rules are in lower case, and the first covers a whole document.
// Each quoted text is a keyword or an operator: it gets a colour, and a hint while it is typed.
program: statement*

/// Three slashes document a rule or a token, for hover and completion.
statement: "let" NAME@variable.definition "=" expression   // @ colours this use of a token.
         | "print" expression
         | "repeat" expression "{" statement* "}"

// Earlier alternatives bind tighter. NAME, NUMBER and STRING are predefined.
expression: expression ("*" | "/") expression
          | expression ("+" | "-") expression
          | "(" expression ")"
          | NAME | NUMBER | STRING

// Token rules are in upper case, with patterns between slashes.
COMMENT: /#.*/ -> skip
)grammar";

constexpr std::string_view kStarterSample =
    R"(# Type half a keyword below, such as `rep`, and see what it could become.
let greeting = "Hello"
let times = (1 + 2) * 3

repeat times {
  print greeting
}
)";

constexpr std::string_view kStarterCorpus =
    R"corpus(// Run these with `inkling test`. After a change, `inkling test --update` rewrites the results.

=== Times binds tighter than plus
print 1 + 2 * 3
--- tree
(program
  (statement "print"
    (expression
      (expression "1")
      "+"
      (expression
        (expression "2")
        "*"
        (expression "3")))))

=== A name needs a value
let x 1
--- errors
1:7: error: expected '=', found NUMBER '1'

=== A block is indented
repeat 2 {
print 1+2
}
--- format
repeat 2 {
    print 1 + 2
}
)corpus";

std::string files_directive(const std::vector<std::string>& patterns) {
  std::string line = "%files";
  for (const std::string& pattern : patterns) {
    line += ' ';
    append_json(line, pattern);
  }
  return line + "\n";
}

void check_language_name(const std::string& name) {
  bool is_plain = !name.empty() && !name.starts_with('-');
  for (std::size_t at = 0; at < name.size(); at += decode_utf8(name, at).size) {
    is_plain &= name[at] == '-' || word_characters().contains(decode_utf8(name, at).code_point);
  }
  if (!is_plain) {
    throw Refusal("\"" + name + "\" cannot name a language: use letters, digits, _ and -");
  }
}

// Writes all of the files, or none if one is already there.
void create_files(const std::vector<SourceFile>& files) {
  for (const SourceFile& file : files) {
    const FileStatus status = local_files().status(absolute_path(file.path));
    if (status.kind != FileKind::kMissing || status.is_link) {
      throw Refusal(file.path + " already exists, so nothing was written");
    }
  }
  for (const SourceFile& file : files) {
    create_file(file.path, file.text);
    write_to(Stream::kOut, "Wrote " + printable(file.path) + "\n");
  }
}

// A path at or below this folder that the pattern matches.
std::string sample_for(const std::string& pattern) {
  std::string path;
  bool has_stem = false;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const std::string_view rest = std::string_view(pattern).substr(at);
    if (rest.starts_with("**/")) {
      at += 2;
    } else if (rest[0] == '*') {
      if (!std::exchange(has_stem, true)) path += "example";
    } else if (rest[0] == '[' && rest.find(']') != std::string_view::npos) {
      path += rest[1] == '!' || rest[1] == '^' ? '_' : rest[1];
      at += rest.find(']');
    } else if (rest[0] == ',' && rest.find('}') != std::string_view::npos) {
      at += rest.find('}');
    } else if (rest[0] != '{' && rest[0] != '}') {
      path += rest[0] == '?' ? 'x' : rest[0];
    }
  }
  const std::string absolute = absolute_path(path);
  if (path.ends_with('/') || !glob_matches(pattern, absolute) ||
      absolute != path_in(local_files().current_folder(), path)) {
    throw Refusal("cannot name a sample that " + pattern + " matches: put a simpler --files first");
  }
  return path;
}

void start_language(std::string name, std::vector<std::string> patterns) {
  if (has_extension(name, ".inkling")) name.resize(name.rfind('.'));
  check_language_name(name);
  if (name == "inkling") throw Refusal("inkling is the grammar language: choose another name");
  if (patterns.empty()) patterns = {"*." + name};
  const std::string sample = sample_for(patterns.front());
  const std::string grammar = "// The grammar of " + name +
                              ". Change it, and open documents follow at once.\n" +
                              files_directive(patterns) + std::string(kStarterRules.substr(1));
  std::vector<SourceFile> files = {{name + ".inkling", grammar},
                                   {sample, std::string(kStarterSample)}};
  // A file of that name is no reason to refuse, since the language works without a test.
  const std::string corpus = name + std::string(kCorpusExtension);
  if (local_files().status(absolute_path(corpus)).kind == FileKind::kMissing) {
    files.push_back({corpus, std::string(kStarterCorpus)});
  }
  create_files(files);
  write_to(Stream::kOut,
           "Open them in your editor, or try: inkling highlight " + printable(sample) + "\n");
}

void attach_foreign_grammar(const std::string& path, std::vector<std::string> patterns,
                            const std::optional<std::string>& start_rule) {
  const LoadResult loaded = load_grammar(absolute_path(path), start_rule);
  std::string problems;
  append_grammar_problems(problems, loaded.sources, {});
  write_to(Stream::kErr, problems);
  if (!loaded.language) throw Refusal(path + " has errors, so nothing was written");

  check_language_name(loaded.name);
  if (patterns.empty()) patterns = loaded.file_patterns;
  std::string text = "%include ";
  append_json(text, relative_path(absolute_path(path), local_files().current_folder()));
  text += "\n// The documents that it serves.\n" + files_directive(patterns);
  if (const Grammar& grammar = loaded.language->grammar(); !grammar.rules.empty()) {
    text += "// The rule that a whole document follows.\n";
    text += "%start " + grammar.rules[grammar.start_rule].name + "\n";
  }
  text += "// To change a token's colour: %highlight TOKEN @parameter\n";
  if (!loaded.sources.unbound_code.empty()) {
    text +=
        "// Its code never runs. Where that causes false errors, put what the code means in place\n"
        "// of true: false, a guard such as %sameline, a /pattern/, or actions such as after(X).\n";
  }
  for (const std::string& code : loaded.sources.unbound_code) {
    text += "// %code ";
    append_json(text, code);
    text += " true\n";
  }
  create_files({{loaded.name + ".inkling", text}});
  write_to(Stream::kOut, "It serves " + printable(patterns.front()) +
                             " in and below this folder. Its %files line can name others.\n");
}

}  // namespace

Exit init(const std::string& name, const std::vector<std::string>& file_patterns,
          const std::optional<std::string>& start_rule) {
  if (is_foreign_grammar_path(name)) {
    attach_foreign_grammar(name, file_patterns, start_rule);
  } else if (start_rule) {
    throw Refusal("--start is for a .g4 file");
  } else {
    start_language(name, file_patterns);
  }
  return Exit::kFine;
}

}  // namespace inkling::cli
