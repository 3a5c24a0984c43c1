#include "protocol/framing.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <random>

#include "protocol/codec.h"
#include "protocol/uri.h"

namespace inkling {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string framed(const std::string& body) {
  return frame({body}).front();
}

std::vector<Message> read_in_pieces(std::string_view bytes, std::size_t size) {
  FrameReader reader;
  std::vector<Message> messages;
  for (std::size_t at = 0; at < bytes.size(); at += size) {
    for (Message& message : reader.feed(bytes.substr(at, size))) messages.push_back(message);
  }
  return messages;
}

// Each message's method, or the code that it was refused with.
std::vector<std::string> outcomes(std::string_view bytes, std::size_t size = 1 << 20) {
  std::vector<std::string> names;
  for (const Message& message : read_in_pieces(bytes, size)) {
    names.push_back(message.refusal ? std::to_string(static_cast<int>(message.refusal->code()))
                                    : message.method);
  }
  return names;
}

Message parsed(const std::string& body, std::size_t piece_size = 1 << 20) {
  MessageParser parser(body.size());
  for (std::size_t at = 0; at < body.size(); at += piece_size) {
    parser.feed(std::string_view(body).substr(at, piece_size));
  }
  return std::move(parser).finish();
}

Message with_params(const std::string& params, std::size_t piece_size = 1 << 20) {
  return parsed(R"({"params":)" + params + R"(,"method":"m","id":"last"})", piece_size);
}

const std::string kFirst = framed(R"({"method":"first"})");
const std::string kSecond = framed(R"({"id":1,"method":"second"})");

TEST(Framing, ReadsMessagesHoweverTheyAreCut) {
  for (std::size_t size = 1; size <= kFirst.size() + kSecond.size(); ++size) {
    EXPECT_THAT(outcomes(kFirst + kSecond, size), ElementsAre("first", "second")) << size;
  }
}

TEST(Framing, TakesHeadersInAnyCaseAndOrder) {
  EXPECT_THAT(outcomes("CONTENT-TYPE: application/vscode-jsonrpc; charset=utf8\r\n"
                       "content-length:14\r\nX-Content-Length: 3\r\n\r\n{\"method\":\"a\"}"),
              ElementsAre("a"));
}

TEST(Framing, RefusesOtherCharsets) {
  EXPECT_THAT(outcomes("Content-Type: text/json; charset=latin1\r\n" + kFirst + kSecond),
              ElementsAre("-32600", "second"));
}

TEST(Framing, FindsTheNextMessageAfterABadHeader) {
  for (std::string header : {"Content-Length: -1", "Content-Length: 2x", "Length: 2",
                             "Content-Length: 99999999999999999999999"}) {
    EXPECT_THAT(outcomes(header.append("\r\n\r\n{}").append(kSecond)),
                ElementsAre("-32700", "second"))
        << header;
  }
  EXPECT_THAT(outcomes(std::string(100'000, 'x') + kSecond, 100), ElementsAre("second"));
}

TEST(Framing, RefusesAnOversizedMessageBeforeItsBodyComes) {
  const auto messages = read_in_pieces("Content-Length: 268435457\r\n\r\n", 7);
  ASSERT_EQ(messages.size(), 1);
  EXPECT_THAT(messages[0].refusal->what(), HasSubstr("limit of 256 MiB"));
  EXPECT_TRUE(read_in_pieces("Content-Length: 268435456\r\n\r\n", 7).empty());
}

TEST(MessageParser, RefusesBadJsonAndGoesOn) {
  for (const std::string body : {"", "{", R"({"method":"a")", R"({"method":"a"} x)", "\xFF",
                                 R"({"method":"\x"})", R"({"method":"\u12"})", R"({"a":1e999})",
                                 R"({"id":1 2,"method":"a"})", R"({"method":"a" "b"})"}) {
    EXPECT_THAT(outcomes(framed(body) + kSecond), ElementsAre("-32700", "second")) << body;
  }
}

TEST(MessageParser, RefusesWhatIsNoMessage) {
  for (const std::string body : {"[]", "3", "{}", R"({"method":3})", R"({"id":[],"method":"a"})"}) {
    EXPECT_THAT(outcomes(framed(body)), ElementsAre("-32600")) << body;
  }
}

TEST(MessageParser, MendsLoneSurrogatesAndKeepsOtherBytes) {
  EXPECT_EQ(*with_params(R"("\ud83e\udd8a \ud83e \udd8a\ud83e\u0041\u0000")").params,
            std::string("🦊 \uFFFD \uFFFD\uFFFDA") + '\0');
  EXPECT_EQ(*with_params("\"caf\xE9\"").params, "caf\xE9");
}

TEST(MessageParser, LimitsNestingAndStillFindsTheId) {
  const auto nested = [](std::size_t depth) {
    return with_params(std::string(depth, '[') + std::string(depth, ']'));
  };
  EXPECT_FALSE(nested(kMaxJsonDepth - 1).refusal);
  for (const std::size_t depth : {kMaxJsonDepth, std::size_t{200'000}}) {
    const Message message = nested(depth);
    ASSERT_TRUE(message.refusal);
    EXPECT_THAT(message.refusal->what(), HasSubstr("limit of 256 levels"));
    EXPECT_EQ(message.id, R"("last")");
  }
}

Json random_json(std::mt19937& random, int depth) {
  const auto text = [&] {
    const std::vector<std::string> pieces = {"\\", "\"", "\n", "a", "🦊", "é", "\x01", "[", "u"};
    std::string result;
    for (auto count = random() % 8; count > 0; --count) result += pieces[random() % pieces.size()];
    return result;
  };
  const auto kind = random() % (depth == 0 ? 3 : 5);
  if (kind == 0) return text();
  if (kind == 1) return static_cast<int>(random());
  if (kind == 2) return random() % 2 == 0 ? Json(true) : Json();
  Json container = kind == 3 ? Json::array() : Json::object();
  for (auto count = random() % 4; count > 0; --count) {
    (kind == 3 ? container.emplace_back() : container[text()]) = random_json(random, depth - 1);
  }
  return container;
}

TEST(MessageParser, AgreesWithAPlainParser) {
  std::mt19937 random(1);
  for (int round = 0; round < 1000; ++round) {
    const Json value = random_json(random, 3);
    const std::string text = value.dump(round % 2 == 0 ? -1 : 1, ' ', round % 3 == 0);
    const Message message = with_params(text, 1 + random() % 9);
    ASSERT_FALSE(message.refusal) << text;
    ASSERT_EQ(*message.params, value) << text;
  }
}

TEST(Encoding, WritesValidJsonForAnyBytes) {
  EXPECT_EQ(Json::parse(encode(std::string("a\"\\\n\x01\xE9 é"))), "a\"\\\n\x01\uFFFD é");
}

TEST(Uri, GivesOneSpellingForOneFile) {
  EXPECT_EQ(normalize_uri("file:///e%3A/my%20lang/a.fun"),
            normalize_uri("file:///E:/my%20lang/a.fun"));
  EXPECT_EQ(normalize_uri("FILE://localhost/a/./b/../caf%c3%a9"), normalize_uri("file:/a/café"));
  EXPECT_NE(normalize_uri("file:///a/B"), normalize_uri("file:///a/b"));
  EXPECT_NE(normalize_uri("git:/a"), normalize_uri("file:/a"));
}

TEST(Uri, NamesADriveOrAShareOnWindows) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"file:///C:/A/../b", "c:/b"},
      {"file:///c%3a/%C3%89/", "c:/É"},
      {"file:///C:", "c:/"},
      {"file:///c:/..", "c:/"},
      {"file://C:/a", "c:/a"},
      {"file:///C%3A%5Ca%5Cb", "c:/a/b"},
      {"file://localhost/c:/a", "c:/a"},
      {"file://Host/Share/a", "//host/Share/a"},
      {"file:////Host/Share/a", "//host/Share/a"},
      {"file://///host/../a", "//host/a"},
      {"file://wsl%24/Debian/a", "//wsl$/Debian/a"},
      {"file:///a", "/a"}};
  for (const auto& [uri, path] : cases) EXPECT_EQ(uri_to_windows_path(uri), path) << uri;
  for (const char* uri : {"untitled:a", "file://./pipe/a", "file:////%3F/c:/a", "file:////"}) {
    EXPECT_EQ(uri_to_windows_path(uri), std::nullopt) << uri;
  }
  EXPECT_EQ(normalize_uri("file://HOST/a/./b"), normalize_uri("file://host/a/b"));
}

TEST(Uri, ConvertsToAPathAndBack) {
  EXPECT_EQ(path_to_uri("/my lang/é#%.x"), "file:///my%20lang/%C3%A9%23%25.x");
  EXPECT_EQ(uri_to_path("file:///my%20lang/%C3%A9%23%25"), "/my lang/é#%");
  EXPECT_EQ(uri_to_path("file:///100%/%zz%4"), "/100%/%zz%4");
  for (const char* uri : {"untitled:a", "file://host/a", "file:///a%00b", "", "file://"}) {
    EXPECT_EQ(uri_to_path(uri), std::nullopt) << uri;
  }
}

}  // namespace
}  // namespace inkling
