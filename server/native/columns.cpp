// The width of characters in a terminal, from the Unicode tables. Windows has no `wcwidth`, and
// elsewhere it depends on which locales are installed.
#include <initializer_list>
#include <string_view>
#include <vector>

#include "core/text/unicode.h"
#include "server/system/process.h"

namespace inkling {
namespace {

class AnyProperty {
 public:
  AnyProperty(std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) sets_.push_back(unicode_property(name).value());
  }

  bool holds_for(char32_t code_point) const {
    for (const CharSet& set : sets_) {
      if (set.contains(code_point)) return true;
    }
    return false;
  }

 private:
  std::vector<CharSet> sets_;
};

}  // namespace

std::size_t columns_of(char32_t code_point) {
  if (code_point < 0x300) return 1;
  // The last two are the Korean vowels and finals that join the letter before them.
  static const AnyProperty joining = {"Mn", "Me", "Cf", "hst=V", "hst=T"};
  static const AnyProperty wide = {"ea=W", "ea=F"};
  return joining.holds_for(code_point) ? 0 : wide.holds_for(code_point) ? 2 : 1;
}

}  // namespace inkling
