// Small seeded grammars over a few characters, so that their rules collide often.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>

namespace inkling {

class RandomGrammars {
 public:
  explicit RandomGrammars(std::uint32_t seed) : random_(seed) {}

  std::size_t below(std::size_t bound) { return random_() % bound; }

  // It never matches the empty text.
  std::string regex() {
    std::string text = pick({"", "", "", "", "", "", "^", "^", "(?:\\A|b)", "(?!b)"});
    const bool is_lazy = below(5) == 0;
    text += part(2, is_lazy);
    text += atom();
    if (below(5) == 0) text += peek();
    text += part(1, false);
    if (below(4) > 0) return text;
    const std::string ahead = atom();
    return text + pick({"$", "\\z", "(?=" + ahead + ")", "(?!" + ahead + ")", "(?=a" + ahead + ")",
                        "(?!" + ahead + "b|c)", "(?=" + ahead + "|\\z)"});
  }

  // Token rules that only compete.
  std::string plain_rules() {
    std::string text = "%strict\n";
    for (std::size_t i = 0, count = 1 + below(4); i < count; ++i) {
      text += "T" + std::to_string(i) + ": /" + regex() + "/\n";
    }
    return text;
  }

  // Every lexical feature, at random.
  std::string any_rules() {
    std::string text = pick({"", "", "%indent\n", "%newlines \"b\"\n", "%recover line\n"});
    text += "%strict\n%brackets \"b\" \"c\"\n%specials \"b\" \"c\" ";
    text += pick({"\"aab\"", "\"a b\"", "\"éa\"i"}) + "\n";
    std::size_t count = 0;
    for (const char* mode : {"main", "one", "two : main"}) {
      text += std::string("%mode ") + mode + "\n";
      if (below(3) == 0) text += "%text X" + std::to_string(count++) + "\n";
      for (std::size_t rules = 2 + below(3); rules > 0; --rules) {
        text += "T" + std::to_string(count++) + ": " + rule() + "\n";
      }
    }
    if (below(3) > 0) return text;
    return text + "%mode main\nOPEN: /c([^d]+)/ -> push(one)\n%mode one\nCLOSE: /\\1d/ -> pop\n";
  }

  // Rules with conditions, in two modes. Every character is a token or is skipped.
  std::string conditional_rules() {
    std::string text =
        "%strict\n%brackets \"b\" \"c\" \"é\" \"d\"\nFIRST: /\\Aa+/\n%specials \"aa\" \"ab\" -> " +
        condition() + "\n";
    std::size_t count = 0;
    for (const char* mode : {"one : main", "main"}) {
      text += std::string("%mode ") + mode + "\n";
      for (std::size_t rules = 2 + below(2); rules > 0; --rules) {
        text += "T" + std::to_string(count++) + ": /";
        text += below(2) == 0 ? regex() : pick({"a+", "a", "\\r?\\n", " +", "a[^a\\n]*a", "[ad]c"});
        text += "/ -> " + condition();
        text +=
            pick({"", "", "", ", skip", ", push(one)", ", pop", ", mode(one)", ", mode(main)"}) +
            "\n";
      }
    }
    return text + "SPACE: /[ \\r\\n]/ -> skip\nANY: /./s\n";
  }

  // Conditions among every other lexical feature.
  std::string any_rules_with_conditions() {
    std::string text = any_rules();
    text += "%mode main\n%brackets \"é\" \"d\"\nANY: /a/\n";
    for (const char* mode : {"main", "one"}) {
      text += std::string("%mode ") + mode + "\nC_" + mode + ": ";
      const std::string body = rule();
      text += body + (body.find("->") == std::string::npos ? " -> " : ", ") + condition() + "\n";
    }
    return text;
  }

  std::string input(std::size_t length) {
    std::string text;
    while (text.size() < length) {
      text += pick({"a", "a", "a", "b", "b", "c", "é", " ", " ", "\n", "\r\n", "\r", "d", "\xC3"});
    }
    return text;
  }

 private:
  std::string pick(std::initializer_list<std::string> choices) {
    return choices.begin()[below(choices.size())];
  }

  std::string atom() { return pick({"a", "a", "b", "c", "[ab]", "[^a]", ".", "é", "\\w", "\\n"}); }

  std::string peek() {
    const std::string opener = pick({"(?=", "(?!"});
    return opener + atom() + ")";
  }

  std::string condition() {
    const std::size_t shape = below(4);
    std::string text;
    if (shape != 0) {
      text += pick({"after(", "not_after("});
      text += pick({"\"b\")", "\"c\" \"é\")", "ANY)", "ANY \"d\")"});
    }
    if (shape == 1) text += ", ";
    if (shape <= 1) {
      text += pick({"inside(", "not_inside("});
      text += pick({"\"b\")", "\"é\")", "\"b\" \"é\")"});
    }
    return text;
  }

  std::string part(int depth, bool is_lazy) {
    if (depth == 0) return atom();
    const std::size_t shape = below(6);
    if (shape < 2) return "";
    std::string first = part(depth - 1, is_lazy) + atom();
    if (below(6) == 0) first = peek() + first;
    if (shape == 2) return first;
    if (shape == 3) return "(?:" + first + "|" + part(depth - 1, is_lazy) + ")";
    return "(?:" + first + ")" + pick({"*", "+", "?", "{1,2}"}) + (is_lazy ? "?" : "");
  }

  std::string rule() {
    const std::size_t shape = below(15);
    if (shape == 0) return pick({"\"ca\" ... \"b\" -> nest", "\"d\" ... \"d\" -> escape(\"a\")"});
    if (shape == 1)
      return pick({"/c(a*)b/ ... /c\\1/", "/c(a*)b/ ... /c\\1/i", "/d([^d]+)/ -> push(one)"});
    if (shape == 14) {
      const std::string space = pick({"/\\s+/", "/\\r?\\n/", "/\\n +/"});
      return space + pick({" -> skip", " -> skip, pop", " -> skip, push(two)"});
    }
    const std::string pattern = "/" + (shape < 7 ? atom() + pick({"", "+"}) : regex()) + "/";
    return pattern + pick({"", "", "", " -> skip", " -> push(one)", " -> push(two)",
                           " -> push(main)", " -> pop", " -> pop", " -> error(\"no\")"});
  }

  std::mt19937 random_;
};

}  // namespace inkling
