// The WebAssembly program under Node against the native one, and the size of its download.
#include <algorithm>
#include <string>

#include "bench/inputs.h"
#include "bench/process.h"
#include "bench/report.h"
#include "bench/sections.h"

namespace inkling::bench {
namespace {

constexpr int kMoreCopies = 4;

// The processor time of `check` on one file, and of each copy after it. Only the first pays for
// starting Node and compiling the engine.
struct CheckTimes {
  void measure(Command command, const std::string& name) {
    command.insert(command.end(), {"check", "--jobs", "1", "copy0." + name});
    one = best_of(1, [&] { run(command); }, one);
    for (int copy = 1; copy <= kMoreCopies; ++copy) {
      command.push_back("copy" + std::to_string(copy) + "." + name);
    }
    all = best_of(1, [&] { run(command); }, all);
  }
  double each_further() const { return (all - one) / kMoreCopies; }

  double one = kNever;
  double all = kNever;
};

void compare_with_native(const std::string& title, const std::string& name,
                         const std::string& text) {
  for (int copy = 0; copy <= kMoreCopies; ++copy) {
    write_input("copy" + std::to_string(copy) + "." + name, text);
  }
  CheckTimes wasm;
  CheckTimes native;
  for (int round = 0; round < 3; ++round) {
    wasm.measure({"node", "wasm/bin/inkling.js"}, name);
    native.measure({"./inkling"}, name);
  }
  print_row("Parse " + title + " in WebAssembly", rate(text.size(), wasm.each_further()),
            rate(text.size(), native.each_further()).of("native"), at_least(0.6));
  print_row("The first file, with the start of the program", duration(wasm.one),
            duration(native.one).of("native"));
}

// The engine and the worker's script, as a web server would send them.
void compare_download(const std::string& method) {
  const std::string script = "let size = 0; for (const name of ['inkling.wasm', 'worker.js']) " +
                             ("size += zlib." + method) +
                             "Sync(fs.readFileSync('wasm/lib/' + name)).length; size";
  const double size = run({"node", "--print", script}).at(0);
  print_row("The engine's download, by " + method, megabytes(size),
            megabytes(kMegabyte).of("budget"), at_most(1));
}

}  // namespace

void compare_wasm() {
  compare_with_native("Zig", "zig", zig_program(10 * kMegabyte));
  compare_with_native("JSON", "json", json_records(10 * kMegabyte, "\n  "));
  compare_download("gzip");
  compare_download("brotliCompress");
}

}  // namespace inkling::bench
