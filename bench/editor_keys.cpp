// A keystroke to its colours, among all else that VS Code asks for after a key.
#include <chrono>
#include <string>
#include <vector>

#include "bench/editor.h"
#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "bench/typist.h"
#include "core/analysis/folding.h"
#include "core/analysis/outline.h"

namespace inkling::bench {
namespace {

using std::chrono::milliseconds;

// Types twice, after the first match of `after` in the text's second half.
Figure type_as_vscode(const std::string& language, const std::string& text,
                      const std::string& after, const std::string& typed, milliseconds pause) {
  const auto place = static_cast<Offset>(text.find(after, text.size() / 2) + after.size());
  Position caret = position_of(Text(text), place, Encoding::kUtf16);
  Editor editor(inkling_serving(language));
  editor.open("typed." + language, text);
  editor.act_as_vscode();
  std::vector<double> seconds;
  for (const char key : typed + typed) {
    seconds.push_back(editor.edit(caret, caret, std::string(1, key)));
    ++caret.column;
    editor.pause(pause);
  }
  return latency(seconds);
}

// What the editor gets at a pause in typing, without the protocol.
void compare_structure(const std::string& title, const std::string& language,
                       const std::string& text, const std::string& after,
                       const std::string& typed) {
  constexpr std::size_t kServersLimit = 20'000;
  Document document = opened(load(in_project("grammars/" + language + ".inkling")), text);
  const auto read = [&] {
    find_folds(*document.snapshot());
    run_to_end(find_outline_in_slices(*document.snapshot(), kServersLimit));
  };
  const double first = best_of(1, read);
  auto place = static_cast<Offset>(text.find(after, text.size() / 2) + after.size());
  std::vector<double> seconds;
  for (const char key : typed + '\n') {
    document.edit({place, place}, std::string(1, key));
    ++place;
    document.advance(Deadline::never());
    seconds.push_back(best_of(1, read));
  }
  print_row("Folds and the outline after a key, 10 MB of " + title, latency(seconds),
            duration(first).of("the first time"));
}

void compare_as_vscode(const std::string& title, const std::string& language,
                       std::string (*text_of)(std::size_t), const std::string& after,
                       const std::string& typed) {
  const std::string small = text_of(kMegabyte / 10);
  const std::string large = text_of(10 * kMegabyte);
  // After the longer pause, the server has begun on the folds and the outline.
  for (const milliseconds pause : {milliseconds(80), milliseconds(340)}) {
    print_row("VS Code's requests, a key each " + std::to_string(pause.count()) + " ms, 10 MB of " +
                  title,
              type_as_vscode(language, large, after, typed, pause),
              type_as_vscode(language, small, after, typed, pause).of("100 KB"), at_most(3));
  }
  compare_structure(title, language, large, after, typed);
}

std::string lua_functions(std::size_t size) {
  std::string text;
  for (std::size_t number = 0; text.size() < size; ++number) {
    text += "function step" + std::to_string(number) + "(list, limit)\n  local total = 0\n" +
            "  for _, item in ipairs(list) do\n    total = total + item\n  end\n" +
            "  return total > limit\nend\n";
  }
  return text;
}

}  // namespace

void compare_editor_keys() {
  compare_as_vscode("Zig", "zig", zig_program, ";\n        }\n",
                    R"(if (n > 1) log("big", .{n}); )");
  compare_as_vscode("Lua", "lua", lua_functions, "  end\n", "local half = total / limit; ");
}

}  // namespace inkling::bench
