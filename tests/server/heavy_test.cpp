// Limits, long runs and bad clients. `Process` caps the server's memory and every wait.
#include <filesystem>
#include <fstream>
#include <thread>

#include "tests/server/editor.h"
#include "tests/server/typist.h"
#include "tests/support/documents.h"

namespace inkling::test {
namespace {

using documents::times;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

constexpr std::size_t kMebibyte = 1 << 20;

class Heavy : public RealEditor {
 protected:
  Heavy() { write("t.inkling", kLetGrammar); }

  void TearDown() override {
    if (server && !server->has_ended()) {
      open("still.t", "let");
      EXPECT_EQ(first_class("still.t"), "keyword");
    }
    RealEditor::TearDown();
  }

  // Sends `head`, then `count` times `filler`, then `tail`, as one message.
  void stream(const std::string& head, const std::string& filler, std::size_t count,
              const std::string& tail) {
    const std::size_t size = head.size() + filler.size() * count + tail.size();
    server->write("Content-Length: " + std::to_string(size) + "\r\n\r\n" + head);
    constexpr std::size_t kAtOnce = 1 << 16;
    const std::string many = times(kAtOnce, filler);
    for (; count >= kAtOnce; count -= kAtOnce) server->write(many);
    server->write(times(count, filler) + tail);
  }
  void open_repeated(const std::string& name, const std::string& start, const std::string& filler,
                     std::size_t count) {
    stream(R"({"method":"textDocument/didOpen","params":{"textDocument":{"text":")" + start, filler,
           count, R"(","version":0,"uri":")" + uri(name) + "\"}}}");
  }
  std::string error_of_repeated(const std::string& start, const std::string& filler,
                                std::size_t count, const std::string& end) {
    unanswered.insert(0);
    stream(R"({"method":"x","params":)" + start, filler, count, end + R"(,"id":0})");
    return await(0).at("error").at("message");
  }
  Lines first_tokens(const std::string& name) {
    return decoded(ask("semanticTokens/range", name, {{"range", range("0:0-0:1")}}));
  }
  Lines grammar_errors(const std::string& text) {
    open("g.inkling", text);
    return diagnostics("g.inkling");
  }
  std::string shown() { return take("window/showMessage").at("message"); }
};

using HeavyLimits = Heavy;
using HeavyClients = Heavy;

TEST_F(HeavyLimits, MessageSize) {
  start();
  EXPECT_THAT(error_of_repeated("\"", "a", 1024 * kMebibyte, "\""), HasSubstr("limit of 256 MiB"));
  EXPECT_THAT(shown(), HasSubstr("limit of 256 MiB"));
  open_repeated("a.t", "", "a", 300 * kMebibyte);
  EXPECT_THAT(diagnostics("a.t"), ElementsAre(HasSubstr("limit of 256 MiB")));
  EXPECT_LT(server->memory("VmHWM"), 32);
  EXPECT_THAT(error_of_repeated("\"", "a", 256 * kMebibyte - 64, "\""),
              HasSubstr("unknown method"));
  EXPECT_LT(server->memory("VmHWM"), 300);
}

TEST_F(HeavyLimits, MessageShape) {
  start();
  EXPECT_THAT(error_of_repeated(times(255, "["), "]", 255, ""), HasSubstr("unknown method"));
  EXPECT_THAT(error_of_repeated(times(5'000'000, "["), "]", 5'000'000, ""),
              HasSubstr("limit of 256 levels"));
  EXPECT_THAT(error_of_repeated("[", "0,", 3'999'990, "0]"), HasSubstr("unknown method"));
  EXPECT_THAT(error_of_repeated("[", "0,", 40'000'000, "0]"), HasSubstr("4000000 JSON values"));

  open("a.t", "x");
  const auto select = [&](std::size_t count) {
    return exchange("textDocument/selectionRange",
                    about("a.t", {{"positions", std::vector<Json>(count, position("0:0"))}}));
  };
  EXPECT_EQ(select(10'000).at("result").size(), 10'000);
  EXPECT_THAT(select(50'000).dump(), HasSubstr("limit of 10000 positions"));
}

TEST_F(HeavyLimits, DocumentSize) {
  start();
  open_repeated("a.t", "let", " ", 64 * kMebibyte - 3);
  EXPECT_THAT(first_tokens("a.t"), ElementsAre("0:0+3 keyword"));
  edit("a.t", "0:0-0:0", " ");
  EXPECT_THAT(first_tokens("a.t"), IsEmpty());
  EXPECT_THAT(shown(), HasSubstr("a.t is not served: it is larger than the limit of 64 MiB"));
  edit("a.t", "0:0-1:0", "let");
  EXPECT_THAT(tokens("a.t"), IsEmpty());

  open_repeated("b.t", "", "a", 200 * kMebibyte);
  EXPECT_THAT(diagnostics("b.t"), ElementsAre(HasSubstr("limit of 64 MiB")));
  EXPECT_THAT(shown(), HasSubstr("b.t"));
  open_repeated("not ours.log", "", "a", 65 * kMebibyte);
  EXPECT_THAT(diagnostics("not ours.log"), IsEmpty());
  EXPECT_THAT(inbox["window/showMessage"], IsEmpty());
}

TEST_F(HeavyLimits, ParsedSize) {
  start("bare");
  const std::string line = "x = f(1)" + std::string(54, ' ') + "\\n";
  open_repeated("a.calc", "", line, 16 * kMebibyte / 63);
  EXPECT_THAT(first_tokens("a.calc"), ElementsAre("0:0+1 variable.definition"));
  open_repeated("a.calc", "", line, 64 * kMebibyte / 63);
  EXPECT_THAT(first_tokens("a.calc"), ElementsAre("0:0+1 variable"));
  EXPECT_THAT(shown(), HasSubstr("16 MiB"));
  edit("a.calc", "1:0-1:0", "y");
  first_tokens("a.calc");
  EXPECT_THAT(inbox["window/showMessage"], IsEmpty());
}

TEST_F(HeavyLimits, DocumentDepth) {
  write("m.inkling", "OPEN: \"(\" -> push(main)\nCLOSE: \")\" -> pop\n");
  write("r.inkling", "%brackets \"(\" \")\"\nr: \"(\" r? \")\"\n");
  start("bare");
  for (const std::string name : {"a.m", "a.r"}) {
    open(name, times(99'990, "(") + times(99'990, ")"));
    EXPECT_THAT(diagnostics(name), IsEmpty());
    EXPECT_EQ(
        ask("selectionRange", name, {{"positions", Json::array({position("0:99990")})}}).size(), 1);
    EXPECT_THAT(ask("foldingRange", name), IsEmpty());
    EXPECT_THAT(inbox["window/showMessage"], IsEmpty());
    open_repeated(name, "", "(", 2'000'000);
    EXPECT_THAT(first_tokens(name), ElementsAre(StartsWith("0:0+1 ")));
  }
  EXPECT_THAT(diagnostics("a.m").at(0), testing::ContainsRegex("100,?000"));
  EXPECT_THAT(shown(), testing::ContainsRegex("100,?000"));
}

TEST_F(HeavyLimits, GrammarLimits) {
  start();
  const auto padded = [](std::size_t size) { return "//" + std::string(size - 3, 'x') + "\n"; };
  EXPECT_THAT(grammar_errors(padded(8 * kMebibyte)), IsEmpty());
  EXPECT_THAT(grammar_errors(padded(9 * kMebibyte)), ElementsAre(HasSubstr("8 MiB")));
  write("huge.inkling", "");
  std::filesystem::resize_file(path("huge.inkling"), 4096 * kMebibyte);
  EXPECT_THAT(grammar_errors("%include \"huge.inkling\""), ElementsAre(HasSubstr("8 MiB")));
  write("half.inkling", padded(5 * kMebibyte));
  EXPECT_THAT(grammar_errors(padded(5 * kMebibyte) + "%include \"half.inkling\""),
              ElementsAre(HasSubstr("8 MiB")));

  const auto nested = [](std::size_t depth) {
    return "a: " + times(depth, "(") + "NAME" + times(depth, ")");
  };
  EXPECT_THAT(grammar_errors(nested(250)), IsEmpty());
  EXPECT_THAT(grammar_errors(nested(200'000)), Contains(HasSubstr("256")));
  EXPECT_THAT(grammar_errors("A: /#{1000}/"), IsEmpty());
  EXPECT_THAT(grammar_errors("A: /#{4000000000}/"), ElementsAre(testing::ContainsRegex("1,?000")));
  EXPECT_THAT(grammar_errors("A: /((#{1000}){1000}){1000}/"), Not(IsEmpty()));

  std::string mistakes;
  for (int i = 0; i < 1000; ++i) mistakes += "A" + std::to_string(i) + ": /(/\n";
  const Lines errors = grammar_errors(mistakes);
  EXPECT_LE(errors.size(), 201);
  EXPECT_THAT(errors, Contains(HasSubstr("more")));
}

TEST_F(HeavyLimits, GrammarsThatExplode) {
  write("states.inkling", "%strict\nA: /[ab]*a[ab]{40}/ @string\nB: /[ab]/\n");
  write("backup.inkling", "%strict\nA: /a*b/\n%specials \"a\"\n");
  write("vague.inkling", "s: e\ne: t e e \"!\" | t e e \"?\" | t e | t\nt: NAME\n");
  start("bare");
  RandomEdits random(1);
  std::string letters;
  while (letters.size() < 200'000) letters += "ab"[random.below(2)];
  open("a.states", letters);
  EXPECT_EQ(first_class("a.states"), "string");
  open_repeated("a.backup", "", "a", 2 * kMebibyte);
  EXPECT_THAT(first_tokens("a.backup"), ElementsAre("0:0+1 keyword"));

  open("a.vague", times(3000, "x "));
  const Json slow = send("textDocument/semanticTokens/full", about("a.vague"));
  open("a.t", "let");
  EXPECT_EQ(first_class("a.t"), "keyword");
  EXPECT_EQ(decoded(await(slow).at("result")).size(), 3000);
}

TEST_F(HeavyLimits, ASlowDocumentHoldsUpNoOtherAndCanBeCancelled) {
  start("bare");
  open("a.t", "let");
  tokens("a.t");
  open_repeated("big.t", "", "x ", 16 * kMebibyte);
  const Json slow = send("textDocument/semanticTokens/full", about("big.t"));
  EXPECT_EQ(first_class("a.t"), "keyword");
  EXPECT_TRUE(unanswered.contains(slow));
  edit("big.t", "0:0-0:1", "1");
  notify("$/cancelRequest", {{"id", slow}});
  EXPECT_EQ(await(slow).at("error").at("code"), -32800);
  EXPECT_THAT(first_tokens("big.t"), ElementsAre("0:0+1 number"));
}

// Which answer comes first depends on the machine, but a lexical one is never the last word.
TEST_F(HeavyLimits, ASlowParseIsFollowedByARefresh) {
  start("vscode");
  open_repeated("a.calc", "", "x=f(1,(2))\\n", kMebibyte * 3 / 2 - 50'000);
  if (first_tokens("a.calc") == Lines{"0:0+1 variable"}) take("workspace/semanticTokens/refresh");
  EXPECT_THAT(first_tokens("a.calc"), ElementsAre("0:0+1 variable.definition"));
}

TEST_F(HeavyLimits, WorkspaceOfAHundredThousandFiles) {
  write("seed", "");
  for (int folder = 0; folder < 5000; ++folder) {
    const std::string at = path("d" + std::to_string(folder % 50) + "/" + std::to_string(folder));
    std::filesystem::create_directories(at);
    std::filesystem::create_directory_symlink("..", at + "/loop");
    std::ofstream(at + "/file").flush();
    for (int file = 1; file < 20; ++file) {
      std::filesystem::create_hard_link(at + "/file", at + "/" + std::to_string(file));
    }
  }
  write("d9/4959/deep/far.inkling", "%specials \"x\"\n");
  start();
  open("a.far", "x");
  if (first_class("a.far").empty()) take("workspace/semanticTokens/refresh");
  EXPECT_EQ(first_class("a.far"), "keyword");
  write("d9/4959/deep/far.inkling", "%specials \"x\" @type\n");
  await_first_class("a.far", "type");
}

TEST_F(HeavyClients, AClientThatStopsReadingFillsNoMemoryAndIsLeft) {
  start("bare");
  open_repeated("a.t", "", "x ", 200'000);
  const std::string request = framed(Json{
      {"id", 1},
      {"method", "textDocument/semanticTokens/full"},
      {"params", about("a.t")}}.dump());
  // It ends when the server leaves.
  std::jthread flood([&] {
    while (server->write(request)) {
    }
  });
  std::this_thread::sleep_for(std::chrono::seconds(5));
  EXPECT_LT(server->memory("VmHWM"), 200);
  EXPECT_EQ(server->wait(), 1);
}

TEST_F(HeavyClients, AClientThatDiesInMidWorkLeavesNoProcess) {
  start("bare");
  open_repeated("a.calc", "", "x = 1 ", 2 * kMebibyte);
  for (int i = 0; i < 1000; ++i) send("textDocument/semanticTokens/full", about("a.calc"));
  server->write("Content-Length: 100\r\n\r\n{");
  server->close_input();
  server->close_output();
  EXPECT_EQ(server->wait(), 1);
}

class HeavySoak : public Heavy {
 protected:
  // A burst of edits to each document, with requests and cancellations among them.
  void type_everywhere(int edits_each) {
    std::vector<Json> ids;
    std::vector<std::pair<Typist*, Json>> deltas;
    for (Typist& typist : typists) {
      for (int i = 0; i < edits_each; ++i) {
        change(typist.name, Json::array({typist.edit(random)}));
        if (random.below(16) != 0) continue;
        const std::array methods = {"hover",        "completion", "documentSymbol",
                                    "foldingRange", "definition", "documentHighlight",
                                    "signatureHelp"};
        const Json at =
            typist.position_at(typist.boundary_before(random.below(typist.text.size())));
        ids.push_back(send(std::string("textDocument/") + methods[random.below(methods.size())],
                           about(typist.name, {{"position", at}})));
        if (random.below(2) == 0) notify("$/cancelRequest", {{"id", ids.back()}});
      }
      deltas.emplace_back(
          &typist, send("textDocument/semanticTokens/full/delta",
                        about(typist.name, {{"previousResultId", typist.tokens.result_id}})));
      if (random.below(4) == 0) notify("$/cancelRequest", {{"id", deltas.back().second}});
      if (typist.text.size() < 100 || typist.text.size() > 400) {
        replace(typist.name, typist.text = sample);
      }
    }
    for (const Json& id : ids) result_unless_cancelled(id);
    for (const auto& [typist, id] : deltas) {
      if (const auto result = result_unless_cancelled(id)) typist->tokens.apply(*result);
    }
    inbox.clear();
  }

  std::optional<Json> result_unless_cancelled(const Json& id) {
    Json response = await(id);
    if (response.contains("result")) return std::move(response["result"]);
    EXPECT_EQ(response["error"]["code"], -32800) << response;
    ++cancelled;
    return std::nullopt;
  }

  const std::string sample = "```t\n" + times(6, "let é = if (f \"🦊\") then x else y in\r\n");
  RandomEdits random{7};
  std::vector<Typist> typists;
  int cancelled = 0;
};

TEST_F(HeavySoak, TwoHundredDocumentsAndTwoHundredThousandEdits) {
  start("bare");
  for (int i = 0; i < 200; ++i) {
    const std::array extensions = {".t", ".t", ".fun", ".calc", ".md", ".lua"};
    typists.push_back({std::to_string(i) + extensions[i % extensions.size()], sample});
    open(typists.back().name, sample);
  }
  constexpr int kRounds = 50;
  double memory_when_warm = 0;
  for (int round = 0; round < kRounds; ++round) {
    const std::string word = "%specials \"x" + std::to_string(round) + "\" \"then\"\n";
    write("t.inkling", std::string(kLetGrammar) + (round % 4 == 3 ? "%broken" : word));
    type_everywhere(200'000 / 200 / kRounds);
    if (round == kRounds / 5) memory_when_warm = server->memory("VmRSS");
  }
  RecordProperty("cancelled", cancelled);
  EXPECT_LT(server->memory("VmRSS"), memory_when_warm * 1.25 + 2);

  for (Typist& typist : typists) {
    notify("inkling/caret", about(typist.name, {{"position", nullptr}}));
    update(typist.name, typist.tokens);
    const std::string fresh = "fresh" + typist.name;
    open(fresh, typist.text);
    TokenArray expected;
    update(fresh, expected);
    ASSERT_EQ(typist.tokens.data, expected.data) << typist.name;
    receive_until([&] { return published[uri(typist.name)] == published[uri(fresh)]; });
  }
}

}  // namespace
}  // namespace inkling::test
