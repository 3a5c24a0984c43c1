// What names across files cost: `check` beside protoc, and an index as it grows. All is by
// processor time.
#include <malloc.h>

#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/inputs.h"
#include "bench/process.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "core/project/closed_file_check.h"
#include "core/project/file_index.h"
#include "core/project/summarize.h"

namespace inkling::bench {
namespace {

constexpr const char* kProtoFolder = "protos/node_modules/google-proto-files";

double heap_in_use() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

std::vector<std::string> accepted_protos() {
  std::vector<std::string> paths;
  std::istringstream list(read_input("proto_files.txt"));
  for (std::string path; std::getline(list, path);) paths.push_back(path);
  return paths;
}

void compare_checking(const std::vector<std::string>& paths) {
  const std::string in_folder = std::string("here=$PWD; cd ") + kProtoFolder + " && ";
  const auto time = [&](const std::string& command) {
    return duration(best_of(3, [&] { run({"sh", "-c", in_folder + command}); }));
  };
  print_row("`check` on " + std::to_string(paths.size()) + " files of googleapis",
            time(R"("$here/inkling" check $(cat "$here/proto_files.txt"))"),
            time(R"(protoc -I. -o/dev/null @"$here/proto_files.txt" 2>/dev/null)").of("protoc"),
            at_most(0.2));
}

void compare_closed_memory(const std::vector<std::string>& paths) {
  const auto language = load(in_project("grammars/protobuf.inkling"));
  const double before = heap_in_use();
  FileIndex index({}, {.workspaces = {"/protos"}});
  double source = 0;
  for (const std::string& path : paths) {
    const std::string text = read_input(kProtoFolder + ("/" + path));
    source += static_cast<double>(text.size());
    index.put("/protos/" + path, summarize(text, language));
  }
  print_row("Memory for them as closed files", megabytes(heap_in_use() - before),
            megabytes(source).of("source"), at_most(2));
}

// It has no comments, so nearly every word is a name.
std::string model_file(std::size_t number) {
  const auto entity = [](std::size_t file, int at) {
    return "Entity" + std::to_string(file) + "x" + std::to_string(at);
  };
  std::string text = "package company.part" + std::to_string(number / 20) + " {\n";
  for (int at = 0; at < 10; ++at) {
    const std::size_t other = number * 7 / 8;
    text += "  entity " + entity(number, at) + (at > 0 ? " extends " + entity(number, 0) : "") +
            " {\n    name" + std::to_string(at) +
            ": Text\n    next: " + entity(number, (at + 1) % 10) + "\n    owner: company.part" +
            std::to_string(other / 20) + "." + entity(other, at) + "\n  }\n";
  }
  return text + "}\n";
}

struct ModelCost {
  ModelCost(const std::shared_ptr<const Language>& language, std::size_t files) {
    seconds = best_of(3, [&] {
      const double before = heap_in_use();
      FileIndex index({}, {.workspaces = {"/model"}});
      source = 0;
      for (std::size_t number = 0; number < files; ++number) {
        const std::string text = model_file(number);
        source += static_cast<double>(text.size());
        index.put("/model/" + std::to_string(number) + ".model", summarize(text, language));
      }
      const std::vector<std::string> affected = index.take_affected();
      memory = heap_in_use() - before;
      ClosedFileCheck check(index);
      for (const std::string& path : affected) {
        if (check.may_have_problems(path)) throw std::runtime_error(path + " has an error");
      }
    });
  }

  double seconds = 0;
  double memory = 0;
  double source = 0;
};

void compare_growing_index() {
  const auto language = load(write_input("shared_model.inkling", R"(%share workspace
%kind entity @class
%builtin type "Text"
file: item*
item: "package" path[def namespace, merge] ("{" item* "}")[members]
    | "entity" NAME[def entity] ("extends" path[ref entity, extends])? ("{" feature* "}")[members]
feature: NAME[def property] ":" path[ref entity | type, type]
path: NAME ("." NAME)*
)"));
  const ModelCost small(language, 1000);
  const ModelCost large(language, 10'000);
  print_row("Index and check 10,000 files that share their names", duration(large.seconds),
            duration(small.seconds).of("1,000"), at_most(12));
  print_row("Their memory", megabytes(large.memory), megabytes(small.memory).of("1,000"),
            at_most(12));
  print_row("The same", megabytes(large.memory), megabytes(large.source).of("source"), at_most(2));
}

}  // namespace

void compare_files() {
  const std::vector<std::string> paths = accepted_protos();
  compare_checking(paths);
  compare_closed_memory(paths);
  compare_growing_index();
}

}  // namespace inkling::bench
