// Tokenizes and parses under edits, and holds every result to that of a fresh open. Then it
// formats the text, renames in it and asks for snippets.
//
// An input is a text, then for each edit the byte 0xFF, two bytes of offset, a byte of flags, and
// the replacement. The text's first byte picks a shipped grammar, whose sample the text follows or
// replaces. So any file is a seed.
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

#include "core/document/rename.h"
#include "core/format/format.h"
#include "core/typing/snippets.h"
#include "tests/support/document_oracle.h"
#include "tests/support/documents.h"

namespace inkling::documents {
namespace {

constexpr char kEditSeparator = '\xFF';
constexpr int kMaxFuzzedEdits = 12;

constexpr unsigned kCutBits = 0x1F;
constexpr unsigned kOnlyOneSlice = 0x20;
constexpr unsigned kNoWork = 0x40;
constexpr unsigned kMoveCaret = 0x80;

void require_nothing(const std::string& fault) {
  if (fault.empty()) return;
  std::fprintf(stderr, "after an edit: %s\n", fault.c_str());
  std::abort();
}

unsigned take_byte(std::string_view& input) {
  if (input.empty()) return 0;
  const auto byte = static_cast<unsigned char>(input.front());
  input.remove_prefix(1);
  return byte;
}

std::string_view take_text(std::string_view& input) {
  const std::string_view text = input.substr(0, input.find(kEditSeparator));
  input.remove_prefix(text.size());
  take_byte(input);
  return text;
}

std::vector<Sample> fuzzed_samples() {
  std::vector<Sample> samples = shipped_samples();
  samples.push_back({bundled("hosts/markdown"),
                     "# A\n```fun\nlet x = 1 in x\n```\n> ~~~fun\r\n> (f\r\n>  y)\r\n> ~~~\n"});
  return samples;
}

std::string without_blanks(std::string text) {
  std::erase_if(text, [](char byte) { return static_cast<unsigned char>(byte) <= ' '; });
  return text;
}

void use_at_caret(Document& document) {
  const Snapshot snapshot = *document.snapshot();
  const std::string text = snapshot.text.str();
  const std::string formatted = apply_edits(text, format_document(snapshot).edits);
  if (without_blanks(formatted) != without_blanks(text)) require_nothing("formatting changed text");
  const Offset caret = snapshot.caret.value_or(0);
  for (const Range place : rename_symbol(snapshot, caret, "renamed").places) {
    if (place.empty() || place.end > text.size()) require_nothing("a rename is out of place");
  }
  Snippets(document.language()).find(snapshot, find_completions(snapshot, caret));
}

void fuzz_document(std::string_view input) {
  static const std::vector<Sample> samples = fuzzed_samples();
  static const InnerLanguages fences{
      [fun = bundled("fun")](const std::string& label) { return label == "fun" ? fun : nullptr; }};
  const unsigned choice = take_byte(input);
  const Sample& sample = samples[choice / 2 % samples.size()];
  Document document((choice % 2 == 0 ? sample.text : "") + std::string(take_text(input)),
                    sample.language);
  document.set_inner_languages(fences);
  document.advance(Deadline::never());
  EditorCopy copy;
  require_nothing(copy.follow(document));

  for (int count = 0; count < kMaxFuzzedEdits && !input.empty(); ++count) {
    const unsigned high = take_byte(input);
    const Offset start = (high << 8 | take_byte(input)) % (document.text().size() + 1);
    const unsigned flags = take_byte(input);
    document.edit({start, start + (flags & kCutBits)}, take_text(input));
    if ((flags & kMoveCaret) != 0) document.report_caret(0);
    if ((flags & kNoWork) != 0) continue;
    document.advance((flags & kOnlyOneSlice) != 0 ? Deadline::after(std::chrono::seconds(-1))
                                                  : Deadline::never());
    if (document.snapshot()) require_nothing(copy.follow(document));
  }
  document.advance(Deadline::never());
  require_nothing(copy.follow(document));
  require_nothing(difference_from_fresh(document, fences));
  use_at_caret(document);
}

}  // namespace
}  // namespace inkling::documents

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inkling::documents::fuzz_document({reinterpret_cast<const char*>(data), size});
  return 0;
}
