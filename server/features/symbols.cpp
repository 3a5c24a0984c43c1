#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <utility>

#include "core/analysis/outline.h"
#include "core/project/file_queries.h"
#include "server/features/features.h"
#include "server/features/locations.h"

namespace inkling {

lsp::SymbolKind symbol_kind(ClassType type, bool knows_all) {
  using Kind = lsp::SymbolKind;
  switch (type) {
    case ClassType::kNamespace:
      return Kind::kNamespace;
    case ClassType::kType:
    case ClassType::kClass:
      return Kind::kClass;
    case ClassType::kEnum:
      return Kind::kEnum;
    case ClassType::kInterface:
      return Kind::kInterface;
    case ClassType::kStruct:
      return knows_all ? Kind::kStruct : Kind::kClass;
    case ClassType::kTypeParameter:
      return knows_all ? Kind::kTypeParameter : Kind::kClass;
    case ClassType::kProperty:
      return Kind::kProperty;
    case ClassType::kEnumMember:
      return knows_all ? Kind::kEnumMember : Kind::kConstant;
    case ClassType::kEvent:
      return knows_all ? Kind::kEvent : Kind::kProperty;
    case ClassType::kFunction:
    case ClassType::kMacro:
    case ClassType::kDecorator:
      return Kind::kFunction;
    case ClassType::kMethod:
      return Kind::kMethod;
    case ClassType::kKeyword:
      return knows_all ? Kind::kKey : Kind::kProperty;
    case ClassType::kString:
    case ClassType::kRegexp:
      return Kind::kString;
    case ClassType::kNumber:
      return Kind::kNumber;
    case ClassType::kOperator:
      return knows_all ? Kind::kOperator : Kind::kFunction;
    default:
      return Kind::kVariable;
  }
}

namespace {

// A reply of this many has about 5 MB.
constexpr std::size_t kMaxDocumentSymbols = 20'000;

class SymbolAnswer {
 public:
  bool operator()(const FeatureContext& context, const Reply& reply, Deadline deadline) {
    if (context.snapshot) {
      if (!find_outline_) {
        find_outline_ = find_outline_in_slices(*context.snapshot, kMaxDocumentSymbols);
      }
      if (!outline_) outline_ = find_outline_(deadline);
      if (!outline_ || !nest(context, *outline_, deadline)) return false;
    }
    while (written_ < symbols_.size()) {
      write(context, std::exchange(symbols_[written_++], {}), "");
      if (deadline.has_passed()) return false;
    }
    Body body = {"["};
    body.push_back(std::move(json_));
    body.emplace_back("]");
    reply.send_json(std::move(body));
    return true;
  }

 private:
  void write(const FeatureContext& context, const lsp::DocumentSymbol& symbol,
             const std::string& container) {
    if (!json_.empty()) json_ += ',';
    if (context.client.capabilities.hierarchical_symbols) {
      json_ += encode(symbol);
      return;
    }
    json_ += encode(lsp::SymbolInformation{
        symbol.name, symbol.kind, {context.open.uri, symbol.range}, container});
    for (const lsp::DocumentSymbol& child : symbol.children) write(context, child, symbol.name);
  }

  bool nest(const FeatureContext& context, std::vector<OutlineEntry>& outline, Deadline deadline) {
    // Names come in order, so their walk is cheap if the far ends have one of their own.
    Positions near = context.open.positions();
    Positions far = context.open.positions();
    while (nested_ < outline.size()) {
      OutlineEntry& entry = outline[nested_++];
      std::vector<lsp::DocumentSymbol>* siblings = &symbols_;
      for (std::uint32_t depth = 0; depth < entry.depth && !siblings->empty(); ++depth) {
        siblings = &siblings->back().children;
      }
      siblings->push_back(
          {.name = std::move(entry.name),
           .kind = symbol_kind(entry.type, context.client.capabilities.all_symbol_kinds),
           .range = {near.to_lsp(entry.range.start), far.to_lsp(entry.range.end)},
           .selection_range = near.to_lsp(entry.name_range)});
      if (deadline.has_passed()) return false;
    }
    return true;
  }

  Sliced<std::vector<OutlineEntry>> find_outline_;
  std::optional<std::vector<OutlineEntry>> outline_;
  // How many of its entries are in `symbols_`.
  std::size_t nested_ = 0;
  std::vector<lsp::DocumentSymbol> symbols_;
  // How many of those are in `json_`.
  std::size_t written_ = 0;
  std::string json_;
};

class WorkspaceSymbolAnswer {
 public:
  explicit WorkspaceSymbolAnswer(std::string query) : query_(std::move(query)) {}

  bool operator()(const WorkspaceContext& context, const Reply& reply, Deadline deadline) {
    if (context.index.files() && !(find(context, deadline) && place(context, deadline))) {
      return false;
    }
    std::erase_if(symbols_, [](const auto& symbol) { return symbol.location.uri.empty(); });
    reply.send(symbols_);
    return true;
  }

 private:
  bool find(const WorkspaceContext& context, Deadline deadline) {
    constexpr std::size_t kMostSymbols = 256;
    if (found_) return true;
    if (!find_) find_ = find_workspace_symbols(*context.index.files(), query_, kMostSymbols);
    found_ = find_(deadline);
    if (!found_) return false;
    symbols_.resize(found_->size());
    unplaced_.resize(found_->size());
    std::iota(unplaced_.begin(), unplaced_.end(), 0);
    std::ranges::sort(unplaced_, {}, [this](std::size_t i) { return (*found_)[i].file; });
    return true;
  }

  bool place(const WorkspaceContext& context, Deadline deadline) {
    const bool knows_all = context.client.capabilities.all_workspace_symbol_kinds;
    while (!unplaced_.empty()) {
      const WorkspaceSymbol& symbol = (*found_)[unplaced_.back()];
      symbols_[unplaced_.back()] = {
          symbol.text, symbol_kind(symbol.token_class.type, knows_all),
          locations_.of(context, symbol.file, symbol.range).value_or(lsp::Location()),
          symbol.container};
      unplaced_.pop_back();
      if (deadline.has_passed()) break;
    }
    return unplaced_.empty();
  }

  std::string query_;
  Sliced<std::vector<WorkspaceSymbol>> find_;
  std::optional<std::vector<WorkspaceSymbol>> found_;
  // Indexes of those, in order of file, so that each file is read once.
  std::vector<std::size_t> unplaced_;
  FileLocations locations_;
  std::vector<lsp::SymbolInformation> symbols_;
};

}  // namespace

WorkspaceJob workspace_symbols(const lsp::WorkspaceSymbolParams& params) {
  return WorkspaceSymbolAnswer(params.query);
}

Job document_symbols(const lsp::DocumentParams& /*params*/) {
  return SymbolAnswer();
}

}  // namespace inkling
