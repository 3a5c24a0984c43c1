#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/signature.h"
#include "server/features/features.h"
#include "server/features/other_documents.h"

namespace inkling {

std::optional<lsp::SignatureHelp> signature_help(const FeatureContext& context,
                                                 const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  OtherDocuments documents(context);
  const std::optional<Signature> signature =
      find_signature(*context.snapshot, context.positions().to_bytes(params.position),
                     [&](const std::string& path) { return documents.names_of(path); });
  if (!signature) return std::nullopt;

  const std::string_view label = signature->label;
  const auto units_before = [&, encoding = context.open.encoding](Offset offset) {
    const Extent extent = measure(label.substr(0, offset));
    if (encoding == Encoding::kUtf8) return extent.bytes;
    return encoding == Encoding::kUtf16 ? extent.utf16 : extent.utf32;
  };
  lsp::SignatureHelp help{.signature = {signature->label, signature->comment},
                          .active_parameter = static_cast<std::uint32_t>(signature->active)};
  std::vector<lsp::ParameterInformation>& parameters = help.signature.parameters;
  for (const Range range : signature->parameters) {
    parameters.push_back({.text = std::string(label.substr(range.start, range.size()))});
    if (!context.client.capabilities.parameter_offsets) continue;
    parameters.back().offsets = {units_before(range.start), units_before(range.end)};
  }
  return help;
}

}  // namespace inkling
