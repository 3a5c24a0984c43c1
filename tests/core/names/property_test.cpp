#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "core/analysis/name_problems.h"
#include "core/analysis/visible_names.h"
#include "core/names/name_index.h"
#include "tests/core/names/plain_resolver.h"
#include "tests/core/names/render.h"
#include "tests/support/document_oracle.h"
#include "tests/support/random_edits.h"

namespace inkling::names_test {
namespace {

// Programs of the test language, and edits that keep them free of syntax errors.
class RandomPrograms {
 public:
  RandomPrograms(std::uint32_t seed, bool has_links) : random_(seed), has_links_(has_links) {}

  RandomEdits& random() { return random_; }
  std::string name() {
    return {static_cast<char>('A' + random_.below(random_.below(3) == 0 ? 26 : 4))};
  }

  std::string items(std::size_t count, int depth = 0) {
    std::string text;
    for (; count > 0; --count) text += item(depth);
    return text;
  }

  TextEdit edit(const std::string& text) {
    const Offset start = item_boundary(text, random_.below(text.size()));
    switch (random_.below(5)) {
      case 0:
        return {{start, start}, items(random_.below(8) == 0 ? 30 : 1)};
      case 1:
        return {{start, end_of_items(text, start)}, ""};
      case 2: {
        const Range inside{start, end_of_items(text, start)};
        return {inside, "{ " + text.substr(inside.start, inside.size()) + "} "};
      }
      default: {
        const auto at = static_cast<Offset>(text.find_first_of("ABCD", start));
        return at < text.size() ? TextEdit{{at, at + 1}, name()} : TextEdit{};
      }
    }
  }

 private:
  std::string path() {
    std::string text = name();
    while (random_.below(2) == 0) text += " . " + name();
    return text;
  }

  std::string block(int depth) {
    return "{ " + items(depth < 3 ? random_.below(random_.below(12) == 0 ? 30 : 4) : 0, depth + 1) +
           "} ";
  }

  std::string entity() {
    std::string text = "entity " + name();
    if (random_.below(2) == 0) text += " extends " + path();
    text += " { ";
    for (Offset count = random_.below(3); count > 0; --count) {
      text += name();
      text += " : " + path() + " ; ";
    }
    return text + "} ";
  }

  std::string item(int depth) {
    const std::string first = name();
    const std::string second = name();
    // clang-format off
    switch (random_.below(has_links_ ? 12 : 6)) {
      case 0: return "let " + first + " = " + second + " ; ";
      case 1: return "rec " + first + " = " + second + " ; ";
      case 2: return "fn " + first + " ( " + second + " ) " + block(depth);
      case 3: return block(depth);
      case 4: case 5: return "say " + first + " + " + second + " ; ";
      case 6: return "package " + first + " " + block(depth);
      case 7: case 8: return entity();
      case 9: return depth > 0 ? "open " + first + " ; " : "";
      default: return "show " + path() + " ; ";
    }
    // clang-format on
  }

  static Offset item_boundary(const std::string& text, Offset from) {
    return static_cast<Offset>(std::min(
        {text.find("let ", from), text.find("say ", from), text.find("fn ", from), text.size()}));
  }

  Offset end_of_items(const std::string& text, Offset at) {
    Offset count = 1 + random_.below(random_.below(6) == 0 ? 40 : 2);
    for (int depth = 0; at < text.size() && count > 0; ++at) {
      depth += text[at] == '{' ? 1 : text[at] == '}' ? -1 : 0;
      if (depth < 0) break;
      if (depth == 0 && (text[at] == ';' || text[at] == '}')) {
        --count;
        ++at;
      }
    }
    return at;
  }

  RandomEdits random_;
  bool has_links_;
};

class NameProperties : public ::testing::TestWithParam<bool> {
 protected:
  const LanguagePtr language_ = documents::language_of(std::string(kScopedGrammar) +
                                                       (GetParam() ? kLinkedItems : kPlainItems));
};

// Returns how many uses have a definition.
std::size_t expect_plain_answers(Document& document) {
  const auto expected = PlainResolver(document.text().str()).targets();
  std::size_t found = 0;
  for (const NameInfo& name : find_names_in(*document.snapshot())) {
    const auto answer = expected.find(name.range.start);
    if (name.is_definition || answer == expected.end()) continue;
    const auto target = name.target ? std::optional<std::size_t>(name.target->start) : std::nullopt;
    EXPECT_EQ(target, answer->second) << "the use at " << name.range.start;
    found += target ? 1 : 0;
  }
  return found;
}

// Problems are capped, so the stored verdicts are compared too.
std::vector<NameVerdict> verdicts_of(Document& document) {
  std::vector<NameVerdict> verdicts;
  const EventList& events = document.snapshot()->names->events();
  for (Spot at = 0; at != events.end(); at = events.next(at))
    verdicts.push_back(events[at].verdict);
  return verdicts;
}

void expect_as_fresh(Document& document) {
  Document fresh = documents::open(document.language(), document.text().str());
  EXPECT_TRUE(find_names_in(*document.snapshot()) == find_names_in(*fresh.snapshot()));
  EXPECT_TRUE(verdicts_of(document) == verdicts_of(fresh));
  EXPECT_EQ(document.snapshot()->names->check().wrong_count(),
            fresh.snapshot()->names->check().wrong_count());
}

// For longer runs: NAME_SEEDS=1000.
std::uint32_t seed_count(std::uint32_t usual) {
  const char* given = std::getenv("NAME_SEEDS");
  return given != nullptr ? static_cast<std::uint32_t>(std::stoul(given)) : usual;
}

TEST_P(NameProperties, EditsGiveWhatAFreshOpenAndAPlainResolverDo) {
  std::size_t found = 0;
  for (std::uint32_t seed = 0; seed < seed_count(3); ++seed) {
    RandomPrograms programs(seed, GetParam());
    Document document = documents::open(language_, programs.items(seed % 3 == 0 ? 10 : 100));
    documents::EditorCopy copy;
    for (int step = 0; step < 15 && !HasFailure(); ++step) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", step " + std::to_string(step));
      const TextEdit edit = programs.edit(document.text().str());
      document.edit(edit.range, edit.replacement);
      // Some edits come while a stage is under way.
      for (Offset slices = programs.random().below(60); slices > 0; --slices) {
        document.advance(Deadline::after({}));
      }
      if (programs.random().below(4) == 0) continue;
      document.advance(Deadline::never());
      ASSERT_EQ(copy.follow(document), "");
      expect_as_fresh(document);
      found += expect_plain_answers(document);
    }
  }
  EXPECT_GT(found, 1000);
}

TEST_P(NameProperties, EditsThatBreakTheSyntaxGiveWhatAFreshOpenDoes) {
  for (std::uint32_t seed = 0; seed < seed_count(3); ++seed) {
    RandomPrograms programs(seed, GetParam());
    Document document = documents::open(language_, programs.items(seed % 3 == 0 ? 10 : 80));
    documents::EditorCopy copy;
    for (int step = 0; step < 12 && !HasFailure(); ++step) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", step " + std::to_string(step));
      const TextEdit edit = programs.random().next(document.text().str());
      document.edit(edit.range, edit.replacement);
      document.advance(Deadline::never());
      ASSERT_EQ(copy.follow(document), "");
      expect_as_fresh(document);
      const Snapshot snapshot = *document.snapshot();
      find_problems(snapshot);
      for (const VisibleName& name : find_visible_names(snapshot, edit.range.start).names) {
        EXPECT_EQ(name_at(snapshot, name.target->start)->text, name.text);
      }
    }
  }
}

TEST_P(NameProperties, AnAcceptedRenameKeepsEveryMeaning) {
  int accepted = 0;
  int refused = 0;
  for (std::uint32_t seed = 0; seed < seed_count(60); ++seed) {
    RandomPrograms programs(seed, GetParam());
    const std::string text = programs.items(8) + "let A = B ; ";
    Document document = documents::open(language_, text);
    const std::vector<NameInfo> names = find_names_in(*document.snapshot());
    const NameInfo& chosen = names[programs.random().below(names.size())];
    // All names have one letter, so nothing moves.
    const std::string new_name = programs.name();
    const Renaming renaming = rename_symbol(*document.snapshot(), chosen.range.start, new_name);
    ++(renaming.refusal ? refused : accepted);
    if (renaming.refusal) continue;
    const std::string after = with_renaming(text, renaming, new_name);
    EXPECT_EQ(after.substr(chosen.range.start, 1), new_name);
    EXPECT_EQ(PlainResolver(after).targets(), PlainResolver(text).targets()) << "seed " << seed;
  }
  EXPECT_GT(accepted, 5);
  EXPECT_GT(refused, 5);
}

INSTANTIATE_TEST_SUITE_P(WithAndWithoutLinks, NameProperties, ::testing::Bool());

}  // namespace
}  // namespace inkling::names_test
