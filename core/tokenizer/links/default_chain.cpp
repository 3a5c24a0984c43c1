// The links that a grammar gets unless a program chooses others.
#include <memory>

#include "core/tokenizer/chain.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/links/indentation_link.h"
#include "core/tokenizer/links/pattern_link.h"
#include "core/tokenizer/segment_tokenizer.h"

namespace inkling {

ChainBuilder ChainBuilder::then_default() const {
  using Made = std::unique_ptr<Link>;
  return then_factory([](const std::shared_ptr<const Lexicon>& lexicon) -> Made {
           if (lexicon->line_rules() == nullptr) return nullptr;
           return std::make_unique<IndentationLink>(*lexicon->line_rules());
         })
      .then_factory([](const std::shared_ptr<const Lexicon>& lexicon) -> Made {
        if (lexicon->grammar().segment_word_kind)
          return std::make_unique<SegmentTokenizer>(lexicon);
        return std::make_unique<PatternLink>(lexicon);
      });
}

}  // namespace inkling
