// Runs shell commands in an empty folder, with the real `inkling` on the path.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

#include "tests/support/program.h"

namespace inkling {

struct Outcome {
  int exit_code = 0;
  std::string out;
  std::string err;
};

class Shell : public testing::Test {
 protected:
  Shell() {
    std::string pattern = testing::TempDir() + "inkling-XXXXXX";
    root_ = ::mkdtemp(pattern.data());
    std::filesystem::create_directory(root_ / "work");
    std::filesystem::create_directory(root_ / "bin");
    std::filesystem::create_symlink(program_under_test(), root_ / "bin/inkling");
  }
  ~Shell() override { std::filesystem::remove_all(root_); }

  void write(const std::string& name, std::string_view text) const {
    const std::filesystem::path path = root_ / "work" / name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << text;
  }

  std::string read(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(root_ / "work" / name, std::ios::binary).rdbuf();
    return text.str();
  }

  Outcome run(const std::string& command) const {
    const std::string script = "cd '" + root_.string() + "/work' && unset NO_COLOR && export " +
                               "PATH=\"${PWD%/*}/bin:$PATH\" TERM=xterm " +
                               "XDG_CONFIG_HOME=\"$PWD/../config\" && (" + command +
                               "\n) </dev/null >../out 2>../err";
    const int status = std::system(script.c_str());
    return {WEXITSTATUS(status), read("../out"), read("../err")};
  }

  // The output of a command that succeeds without a word on standard error.
  std::string output(const std::string& command) const {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.exit_code, 0) << command;
    EXPECT_EQ(outcome.err, "") << command;
    return outcome.out;
  }

  // The message of a command that cannot run.
  std::string refusal(const std::string& command) const {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.exit_code, 2) << command;
    EXPECT_EQ(outcome.out, "") << command;
    return outcome.err;
  }

  // For *.list files.
  void write_list_grammar() const {
    write("list.inkling", R"(list: item*
item: "add" NAME@function.definition "->" (NUMBER | STRING)
COMMENT: /#.*/ -> skip
)");
  }

 private:
  std::filesystem::path root_;
};

}  // namespace inkling
