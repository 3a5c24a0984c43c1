#include <string>
#include <utility>

#include "server/features/features.h"
#include "server/features/token_encoder.h"

namespace inkling {
namespace {

constexpr std::uint64_t kIntegersPerToken = 5;

TokenFormat token_format(const FeatureContext& context) {
  return {context.client.encoding, context.client.capabilities.multiline_tokens};
}

bool reply_with_no_tokens(const FeatureContext& context, const Reply& reply) {
  context.open.sent_tokens.forget();
  reply.send_json({R"({"data":[]})"});
  return true;
}

// Only a finished answer is entered in the ledger, so a cancelled one leaves it true.
class TokenAnswer {
 public:
  explicit TokenAnswer(std::optional<std::string> previous_id)
      : previous_id_(std::move(previous_id)) {}

  bool operator()(const FeatureContext& context, const Reply& reply, Deadline deadline) {
    if (!context.snapshot) return reply_with_no_tokens(context, reply);
    if (json_.empty()) start(context);
    while (encoded_.size() < stale_.size()) {
      if (!encoder_) start_block(stale_[encoded_.size()], token_format(context));
      if (!encoder_->advance(*context.snapshot, deadline, json_)) return false;
      encoded_.push_back(encoder_->take_blocks());
      encoder_.reset();
      if (is_delta_) json_.back() += "]}";
      if (encoded_.size() < stale_.size() && deadline.has_passed()) return false;
    }
    TokenLedger& ledger = context.open.sent_tokens;
    if (is_delta_) {
      for (std::size_t i = stale_.size(); i-- > 0;) {
        ledger.replace(stale_[i], std::move(encoded_[i]));
      }
    } else {
      ledger.replace_all(std::move(encoded_.front()));
    }
    json_.back() += R"(],"resultId":")" + ledger.next_result_id() + "\"}";
    reply.send_json(std::move(json_));
    return true;
  }

 private:
  void start(const FeatureContext& context) {
    TokenLedger& ledger = context.open.sent_tokens;
    std::vector<Change> changes = context.open.document.take_changes();
    if (!token_format(context).multiline) {
      changes = context.open.long_highlights.narrow(*context.snapshot, changes);
    }
    for (const Change& change : changes) ledger.note_change(change);
    is_delta_ = previous_id_ && ledger.knows(*previous_id_);
    if (is_delta_) {
      stale_ = ledger.stale_blocks();
    } else {
      stale_.push_back({.bytes = {0, context.snapshot->text.size() + 1}});
    }
    json_.emplace_back(is_delta_ ? R"({"edits":[)" : R"({"data":[)");
  }

  void start_block(const TokenLedger::StaleBlock& block, TokenFormat format) {
    encoder_ = TokenEncoder::of_block(block.bytes, format);
    if (!is_delta_) return;
    json_.back() += std::string(encoded_.empty() ? "" : ",") + R"({"start":)" +
                    std::to_string(block.tokens.start * kIntegersPerToken) + R"(,"deleteCount":)" +
                    std::to_string(block.tokens.size() * kIntegersPerToken) + R"(,"data":[)";
  }

  std::optional<std::string> previous_id_;
  bool is_delta_ = false;
  std::vector<TokenLedger::StaleBlock> stale_;
  // What replaces each of them.
  std::vector<std::vector<TokenBlock>> encoded_;
  std::optional<TokenEncoder> encoder_;
  Body json_;
};

}  // namespace

Job all_tokens(const lsp::DocumentParams& /*params*/) {
  return TokenAnswer(std::nullopt);
}

Job changed_tokens(const lsp::SemanticTokensDeltaParams& params) {
  return TokenAnswer(params.previous_result_id);
}

Job tokens_in_range(const lsp::RangeParams& params) {
  return
      [range = params.range, encoder = std::optional<TokenEncoder>(), json = Body{R"({"data":[)"}](
          const FeatureContext& context, const Reply& reply, Deadline deadline) mutable {
        if (!context.snapshot) return reply_with_no_tokens(context, reply);
        if (!encoder) {
          const Range bytes = context.open.positions().to_bytes(range);
          encoder = TokenEncoder::overlapping(bytes, token_format(context));
        }
        if (!encoder->advance(*context.snapshot, deadline, json)) return false;
        json.back() += "]}";
        reply.send_json(std::move(json));
        return true;
      };
}

}  // namespace inkling
