#include "core/analysis/hover.h"

#include "core/analysis/definition_text.h"
#include "core/analysis/names.h"
#include "server/features/features.h"
#include "server/features/grammar_names.h"
#include "server/features/markup.h"
#include "server/features/other_documents.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxHoverCandidates = 20;

// False if it is not known what the name means.
bool describe_meaning(const FeatureContext& context, const NameInfo& name, Markup& markup) {
  if (name.is_implicit) return false;
  if (name.status == NameInfo::Status::kBuiltin) {
    markup.code(name.text).text(" (built-in " + name.kind + ")");
    if (!name.documentation.empty()) markup.paragraph().markdown(name.documentation);
    return true;
  }
  const std::vector<NameInfo> definitions = find_definitions(*context.snapshot, name.range.start);
  if (definitions.empty()) return false;
  const NameInfo& first = definitions.front();
  OtherDocuments documents(context);
  const std::optional<Snapshot> home = documents.tokens_of(first.file);
  if (!home || first.range.end > home->text.size()) return false;
  markup.code(line_of_definition(*home, first.range));
  // A free name has no kind of its own.
  if (first.is_definition) markup.text(" (" + first.kind + ")");
  if (!first.file.empty()) markup.text(" in " + std::string(file_name_of(first.file)));
  const std::string comment = comment_above(*home, first.range);
  if (!comment.empty()) markup.paragraph().text(comment);
  return true;
}

void describe_token(const FeatureContext& context, Offset offset, const Hover& token,
                    Markup& markup) {
  markup.code(token.kind);
  if (token.token_class.type != ClassType::kNone) {
    markup.text(" (" + class_name(token.token_class) + ")");
  }
  std::string documentation = documentation_in_grammar(context, offset);
  if (documentation.empty()) documentation = token.documentation;
  if (!documentation.empty()) markup.paragraph().markdown(documentation);
}

}  // namespace

std::optional<lsp::Hover> hover(const FeatureContext& context, const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  Positions positions = context.positions();
  const Offset offset = positions.to_bytes(params.position);
  const auto found = find_hover(*context.snapshot, offset);
  if (!found) return std::nullopt;

  Markup markup(context.client.capabilities.markdown_hover);
  // In `f(`, the bracket touches a name too.
  const std::optional<NameInfo> name = name_at(*context.snapshot, offset);
  if (!name || !name->range.overlaps(found->range) || !describe_meaning(context, *name, markup)) {
    describe_token(context, offset, *found, markup);
  }
  if (!found->candidates.empty()) markup.paragraph().text("Could become ");
  for (std::size_t i = 0; i < found->candidates.size(); ++i) {
    if (i == kMaxHoverCandidates) {
      markup.text(" and " + std::to_string(found->candidates.size() - i) + " more");
      break;
    }
    markup.text(i == 0 ? "" : ", ").code(found->candidates[i]);
  }
  return lsp::Hover{markup.content(), positions.to_lsp(found->range)};
}

}  // namespace inkling
