// What a workspace of thousands of files costs a server, over stdio.
#include <algorithm>
#include <chrono>
#include <filesystem>
#include <optional>
#include <random>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "bench/editor.h"
#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"

namespace inkling::bench {
namespace {

constexpr std::size_t kModelFiles = 2000;
constexpr std::size_t kEntitiesPerFile = 10;
constexpr std::size_t kFeaturesPerEntity = 6;
// Every hundredth file uses `Root`.
constexpr std::size_t kFilesPerFolder = 100;
constexpr std::size_t kImporters = 1000;

std::string fresh_folder(const std::string& name) {
  std::filesystem::remove_all(name);
  std::filesystem::create_directories(name);
  // The build folder is ignored by the repository around it.
  std::filesystem::create_directory(name + "/.git");
  return std::filesystem::absolute(name);
}

void write_model(const std::string& folder, std::size_t file, const std::string& text) {
  const std::string part = folder + "/part" + std::to_string(file / kFilesPerFolder);
  std::filesystem::create_directory(part);
  write_input(part + "/file" + std::to_string(file) + ".model", text);
}

std::string entity_name(std::size_t file, std::size_t entity) {
  return "Entity" + std::to_string(file) + "x" + std::to_string(entity);
}

// Half of its features have a type from one of `files` files.
std::string entities_of(std::size_t file, std::size_t files, std::mt19937& random) {
  std::string text;
  for (std::size_t entity = 0; entity < kEntitiesPerFile; ++entity) {
    const bool extends_root = entity == 0 && file % kFilesPerFolder == 0;
    text += "// What is kept about one of these.\nentity " + entity_name(file, entity) +
            (extends_root ? " extends Root {\n" : " {\n");
    for (std::size_t feature = 0; feature < kFeaturesPerEntity; ++feature) {
      const std::size_t other = files == 1 ? file : random() % files;
      text += "  feature" + std::to_string(feature) + ": " +
              (feature % 2 == 0 ? "Text" : entity_name(other, random() % kEntitiesPerFile)) + "\n";
    }
    text += "}\n\n";
  }
  return text;
}

std::string model_grammar() {
  return read_input(in_project("bench/grammars/model.inkling"));
}

// Closed files are checked in order of path, so an error in this one comes last.
constexpr const char* kLastModel = "zz.model";
constexpr const char* kRootModel = "entity Root {}\ndatatype Text\n";

std::string write_shared_models(std::size_t files) {
  std::string folder = fresh_folder("models");
  std::mt19937 random(1);
  for (std::size_t file = 0; file < files; ++file) {
    write_model(folder, file, entities_of(file, files, random));
  }
  write_input(folder + "/model.inkling", "%share workspace\n" + model_grammar());
  write_input(folder + "/root.model", kRootModel);
  write_input(folder + "/" + kLastModel, "entity Last extends Nothing {}\n");
  return folder;
}

struct Indexing {
  double seconds = kNever;
  double memory = 0;
};

// Until references are found in all files. Langium answers once it has linked them, and reports on
// no closed one. `last_error` names a file whose error must have come too.
Indexing index_models(const Command& server, const std::string& folder, std::size_t files,
                      const char* last_error = nullptr) {
  Indexing best;
  for (int round = 0; round < 3; ++round) {
    std::optional<Editor> editor;
    std::size_t uses = 0;
    const auto start = [&] {
      editor.emplace(server, folder);
      if (last_error != nullptr) editor->await_diagnostics(last_error);
      // Inkling answers with what it has, and at first it does not know the file at all.
      for (int tries = 0; tries < 2000 && uses != files / kFilesPerFolder; ++tries) {
        if (tries > 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        uses = editor->count_uses(folder + "/root.model", {0, 8});
      }
    };
    best.seconds = std::min(best.seconds, seconds_of(start));
    best.memory = editor->server().memory("VmRSS");
    if (uses != files / kFilesPerFolder) {
      throw std::runtime_error(server.front() + " found " + std::to_string(uses) + " uses");
    }
  }
  return best;
}

Indexing index_in_inkling(const std::string& folder, std::size_t files,
                          const char* last_error = nullptr) {
  return index_models(inkling_serving(folder + "/model.inkling"), folder, files, last_error);
}

// Each burst changes what the file offers. The pause after it is just long enough for the server to
// start checking the importers, so the next burst meets that work.
Figure type_in_imported_file(std::size_t importers) {
  constexpr int kBursts = 24;
  constexpr std::uint32_t kKeysPerBurst = 8;
  const std::string folder = fresh_folder("importers");
  std::mt19937 random(1);
  for (std::size_t file = 0; file < importers; ++file) {
    write_model(folder, file, "import \"root.model\"\n" + entities_of(file, 1, random));
  }
  std::string grammar = model_grammar();
  grammar.insert(grammar.find("\"datatype\""), "\"import\" STRING[import] | ");
  const std::string root = "entity Typed {}\n" + (kRootModel + entities_of(importers, 1, random));
  write_input(folder + "/root.model", root);
  write_input(folder + "/" + kLastModel, "entity Last extends Nothing {}\n");
  Editor editor(inkling_serving(write_input(folder + "/model.inkling", grammar)), folder);
  editor.await_diagnostics(kLastModel);
  editor.open(folder + "/root.model", root);
  std::vector<double> seconds;
  for (int burst = 0; burst < kBursts; ++burst) {
    std::this_thread::sleep_for(std::chrono::milliseconds(215));
    for (std::uint32_t key = 0; key < kKeysPerBurst; ++key) {
      seconds.push_back(burst % 2 == 0 ? editor.edit({0, 12}, {0, 12}, "q")
                                       : editor.edit({0, 12}, {0, 13}, ""));
    }
  }
  return latency(seconds);
}

}  // namespace

void compare_workspaces() {
  const Indexing tenth = index_in_inkling(write_shared_models(kModelFiles / 10), kModelFiles / 10);
  const std::string folder = write_shared_models(kModelFiles);
  const Indexing ours = index_in_inkling(folder, kModelFiles);
  const Indexing checked = index_in_inkling(folder, kModelFiles, kLastModel);
  const Indexing theirs =
      index_models({"node", "langium/model-server.cjs", "--stdio"}, folder, kModelFiles);
  const std::string work = "Start to a full index of 2,000 files";
  print_row(work, duration(ours.seconds), duration(theirs.seconds).of("Langium"), at_most(0.02));
  print_row(work, duration(ours.seconds), duration(tenth.seconds).of("200 files"), at_most(12));
  print_row("The same, and the errors of them all", duration(checked.seconds),
            duration(theirs.seconds).of("Langium"));
  print_row("The server's memory then", megabytes(checked.memory),
            megabytes(theirs.memory).of("Langium"));
  print_row("A keystroke in a file that 1,000 others import", type_in_imported_file(kImporters),
            type_in_imported_file(0).of("the file alone"), at_most(2));
}

}  // namespace inkling::bench
