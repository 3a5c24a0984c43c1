// What names cost: to open a file, for each keystroke, and for each question. All is in this
// process, by processor time.
#include "core/analysis/names.h"

#include <malloc.h>

#include <functional>
#include <regex>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "core/analysis/highlights.h"
#include "core/analysis/name_problems.h"
#include "core/analysis/visible_names.h"
#include "core/document/document.h"

namespace inkling::bench {
namespace {

using LanguagePointer = std::shared_ptr<const Language>;

constexpr int kNameRounds = 201;
constexpr Offset kHalfScreenBytes = 1500;
// Questions read what stands nearby, so that is the same at every size.
constexpr std::size_t kSurroundingBytes = 20'000;
constexpr std::size_t kManyUses = 10'000;

LanguagePointer lua_without_marks() {
  const std::regex marks(R"(\[(def|ref|scope|none)[^\]]*\]|\n%kind.*|\n%builtin.*(\n +".*)*)");
  const std::string grammar = read_input(in_project("grammars/lua.inkling"));
  const LanguagePointer language =
      load(write_input("unmarked.inkling", std::regex_replace(grammar, marks, "")));
  if (!language->grammar().names.kinds.empty()) throw std::runtime_error("some marks are left");
  return language;
}

// Each file becomes a function, so that they join into one valid program.
std::string lua_program(std::size_t size) {
  const std::string list = read_input("lua_files.txt");
  std::string text;
  for (std::size_t at = 0; text.size() < size; at = (list.find('\n', at) + 1) % list.size()) {
    const std::string file = read_input(list.substr(at, list.find('\n', at) - at));
    if (file.size() < 30'000) text += "modules[#modules + 1] = function(...)\n" + file + "\nend\n";
  }
  return text;
}

double heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

struct NameOpening {
  double seconds = kNever;
  double with_colours = kNever;
  double bytes = 0;

  void measure(const LanguagePointer& language, const std::string& text) {
    const double bytes_before = heap_bytes();
    const double start = processor_seconds();
    Document document(text, language);
    document.advance(Deadline::never());
    seconds = std::min(seconds, processor_seconds() - start);
    bytes = heap_bytes() - bytes_before;
    if (!find_problems(*document.snapshot()).empty())
      throw std::runtime_error("the Lua has errors");
    for (Offset at = 0; at < text.size(); at += 1 << 16) {
      find_highlights(*document.snapshot(), {at, at + (1 << 16)});
    }
    with_colours = std::min(with_colours, processor_seconds() - start);
  }
};

void compare_opening_names(const LanguagePointer& lua, const std::string& text) {
  const LanguagePointer unmarked = lua_without_marks();
  NameOpening with;
  NameOpening without;
  for (int round = 0; round < 5; ++round) {
    with.measure(lua, text);
    without.measure(unmarked, text);
  }
  print_row("Open 10 MB of Lua, to all colours and errors", duration(with.with_colours),
            duration(without.with_colours).of("no marks"), at_most(1.5));
  print_row("The same, without the colours", duration(with.seconds),
            duration(without.seconds).of("no marks"), at_most(1.5));
  print_row("Memory for its names", megabytes(with.bytes - without.bytes),
            megabytes(static_cast<double>(text.size())).of("the source"), at_most(3));
}

// The same screen of code in the middle of a text, with `kManyUses` uses of `N` spread over it all.
struct EditedLua {
  EditedLua(const LanguagePointer& lua, std::size_t size) : document(make(size), lua) {
    document.advance(Deadline::never());
  }

  std::string make(std::size_t size) {
    const std::string half = lua_program(size / 2 - kManyUses - kSurroundingBytes);
    const std::string joint = "\nend\nmodules[#modules + 1] = function(...)\n";
    std::vector<std::size_t> gaps;
    for (std::size_t at = 0; (at = half.find(joint, at)) != std::string::npos;)
      gaps.push_back(at += 5);
    gaps.push_back(half.size());
    std::string spread;
    std::size_t copied = 0;
    for (const std::size_t gap : gaps) {
      spread += half.substr(copied, gap - copied) + "count(N";
      for (std::size_t use = 0; use < kManyUses / gaps.size(); ++use) spread += ",N";
      spread += ")\n";
      copied = gap;
    }
    const std::string screen = read_input(in_project("examples/queue.lua"));
    const std::string around = lua_program(kSurroundingBytes);
    const std::string before = half + around + screen + "local N";
    popular = static_cast<Offset>(before.size());
    use = static_cast<Offset>(half.size() + around.size() + screen.find("visit(value)") + 5);
    return before + " = 0\n" + screen + around + spread;
  }

  // Types a letter at `place`, or takes it back. The times are to the screen, and to the end.
  std::pair<double, double> type(Offset place, bool takes_back) {
    const double start = processor_seconds();
    document.edit({place, place + (takes_back ? 1 : 0)}, takes_back ? "" : "x");
    while (!document.advance(Deadline::after({}))) {
      if (const auto snapshot = document.snapshot(); snapshot && snapshot->names != nullptr) break;
    }
    const Range screen{place - kHalfScreenBytes, place + kHalfScreenBytes};
    find_highlights(*document.snapshot(), screen);
    find_name_problems(*document.snapshot(), screen);
    const double shown = processor_seconds();
    document.advance(Deadline::never());
    find_problems(*document.snapshot());
    document.take_changes();
    return {shown - start, processor_seconds() - start};
  }

  // The ends of a local's use, and of the definition of `N`.
  Offset use = 0;
  Offset popular = 0;
  Document document;
};

struct NameLatencies {
  std::vector<double> in_use, in_popular, popular_to_end, definition, completion;

  NameLatencies(const LanguagePointer& lua, std::size_t size) {
    EditedLua edited(lua, size);
    for (int round = 0; round < kNameRounds; ++round) {
      for (const bool takes_back : {false, true})
        in_use.push_back(edited.type(edited.use, takes_back).second);
      const Snapshot snapshot = *edited.document.snapshot();
      definition.push_back(
          best_of(1, [&] { expect(!find_definitions(snapshot, edited.use).empty()); }));
      completion.push_back(
          best_of(1, [&] { expect(!find_visible_names(snapshot, edited.use - 4).names.empty()); }));
    }
    for (int round = 0; round < kNameRounds; ++round) {
      const auto [shown, finished] = edited.type(edited.popular, round % 2 == 1);
      in_popular.push_back(shown);
      popular_to_end.push_back(finished);
    }
  }

  static void expect(bool has_answer) {
    if (!has_answer) throw std::runtime_error("a question about names got no answer");
  }
};

constexpr const char* kStressGrammar = R"g(%brackets "{" "}"
file: item*
item: ("{" item* "}")[scope] | "var" NAME[def variable] | "use" path[ref variable | type]
    | "type" NAME[def type] ("=" path[ref type, type] | "<" path[ref type, extends])
path: NAME ("." NAME)*
)g";

// `line` gives each of `count` parts of a text, and `closer` is added as often at its end.
void compare_scaling(const std::string& work, std::size_t count,
                     const std::function<std::string(std::size_t at, std::size_t count)>& line,
                     const std::string& closer = "") {
  const LanguagePointer language = load(write_input("stress.inkling", kStressGrammar));
  const auto time = [&](std::size_t parts) {
    std::string text;
    for (std::size_t at = 0; at < parts; ++at) text += line(at, parts);
    for (std::size_t at = 0; at < parts; ++at) text += closer;
    return duration(best_of(2, [&] {
      Document document(text, language);
      document.advance(Deadline::never());
      if (document.snapshot()->names == nullptr) throw std::runtime_error(work + ": no names");
      find_problems(*document.snapshot());
    }));
  };
  print_row(work, time(count), time(count / 10).of("a tenth"));
}

void compare_hard_cases() {
  const auto name = [](std::size_t at) { return "n" + std::to_string(at); };
  compare_scaling(
      "Scopes nested 99,000 deep", 99'000,
      [&](std::size_t at, std::size_t) { return "{var a use a var " + name(at) + " use n0 "; },
      "}");
  compare_scaling("1,000,000 definitions in one scope", 1'000'000,
                  [&](std::size_t at, std::size_t) { return "var " + name(at) + " "; });
  compare_scaling("A cycle of 100,000 types and bases", 100'000,
                  [&](std::size_t at, std::size_t count) {
                    return "type " + name(at) + (at % 2 == 0 ? "=" : "<") + name((at + 1) % count) +
                           " use " + name(at) + ".x ";
                  });
}

}  // namespace

void compare_names() {
  const LanguagePointer lua = load(in_project("grammars/lua.inkling"));
  compare_opening_names(lua, lua_program(10 * kMegabyte));
  const NameLatencies large(lua, 10 * kMegabyte);
  const NameLatencies small(lua, kMegabyte / 10);
  const auto row = [&](const char* work, auto times, std::optional<Target> target = at_most(2)) {
    print_row(work, latency(large.*times), latency(small.*times).of("100 KB"), target);
  };
  row("10 MB of Lua: a keystroke to colours and errors", &NameLatencies::in_use);
  row("In a name with 10,000 uses, for the screen", &NameLatencies::in_popular);
  row("The same, for the whole document", &NameLatencies::popular_to_end, std::nullopt);
  row("Definition", &NameLatencies::definition);
  row("Completion", &NameLatencies::completion);
  compare_hard_cases();
  compare_files();
}

}  // namespace inkling::bench
