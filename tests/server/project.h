// An editor on a workspace whose files import each other.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "tests/server/editor.h"

namespace inkling::test {

// For *.m files. With `%share` before it, they need no imports.
inline constexpr std::string_view kModelGrammar = R"g(%language model
%files "*.m"
%brackets "(" ")" "{" "}"
%comment "//"
%kind entity @class
%kind enum
COMMENT: /\/\/.*/ -> skip
file: item*
item: "import" STRING[import] ";"
    | "entity" NAME[def entity] ("extends" NAME[ref entity, extends])? ("{" field* "}")[members]
    | "enum" NAME[def enum] ";"
    | "fn" NAME[def function] ("(" (NAME[def parameter] ("," NAME[def parameter])*)? ")")[members]
    | "call" NAME[ref function] "(" (NUMBER ("," NUMBER)*)? ")"
field: NAME[def property] ":" NAME[ref entity | enum, type] ";"
)g";

class Project : public Editor {
 protected:
  Project() { write("model.inkling", kModelGrammar); }

  void share(const std::string& reach) {
    write("model.inkling", "%share " + reach + "\n" + std::string(kModelGrammar));
  }
  void open_from_disk(const std::string& name) {
    open(name, *files.read(path(name), SIZE_MAX).text);
  }
  // Long enough for the poll, and for a pause in typing.
  void settle() { pass(std::chrono::milliseconds(2500)); }

  std::string name_in_workspace(const std::string& file) const {
    const std::string top = uri("");
    return file.starts_with(top) ? file.substr(top.size()) : file;
  }
  // Each is like "a.m 0:7-0:12 message".
  Lines errors() {
    settle();
    Lines lines;
    for (const auto& [file, diagnostics] : published) {
      for (const std::string& line : diagnostics) {
        lines.push_back(name_in_workspace(file) + " " + line);
      }
    }
    return lines;
  }
  // Each is like "a.m 0:7-0:12".
  Lines places(Json locations) const {
    Lines lines;
    if (locations.is_object()) locations = Json::array({locations});
    for (const Json& location : locations) {
      lines.push_back(name_in_workspace(location["uri"]) + " " + range_text(location["range"]));
    }
    return lines;
  }
  Lines symbols(const std::string& query = "") {
    Lines names;
    const Json answer = exchange("workspace/symbol", {{"query", query}});
    for (const Json& symbol : answer.at("result")) names.push_back(symbol.at("name"));
    return names;
  }
};

}  // namespace inkling::test
