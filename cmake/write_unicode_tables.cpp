// Runs during the build: writes the tables of core/text/unicode.cpp from ICU's data, so that the
// library itself links nothing.
#include <unicode/uchar.h>
#include <unicode/ucpmap.h>
#include <unicode/uset.h>

#include <cctype>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace {

// The first code point of each run, and the one after its last.
using Bounds = std::vector<UChar32>;
using Names = std::vector<std::string>;

void add_run(Bounds& bounds, UChar32 first, UChar32 last) {
  if (!bounds.empty() && bounds.back() == first) {
    bounds.back() = last + 1;
  } else {
    bounds.insert(bounds.end(), {first, last + 1});
  }
}

// ICU numbers a thing's names: the short one, which may be missing, the long one, then others.
template <typename NameOf>
Names loose_names(NameOf name_of) {
  Names names;
  for (int choice = 0;; ++choice) {
    const char* name = name_of(static_cast<UPropertyNameChoice>(choice));
    if (name == nullptr && choice > 0) return names;
    if (name == nullptr) continue;
    names.emplace_back();
    for (; *name != '\0'; ++name) {
      if (std::isalnum(*name) != 0) names.back() += static_cast<char>(std::tolower(*name));
    }
  }
}

Names property_names(UProperty property) {
  return loose_names([&](auto choice) { return u_getPropertyName(property, choice); });
}

Names value_names(UProperty property, std::int32_t value) {
  return loose_names([&](auto choice) { return u_getPropertyValueName(property, value, choice); });
}

// The prefixes that select one of a property's values: "sc=", "script=".
Names value_prefixes(UProperty property) {
  Names prefixes = property_names(property);
  for (std::string& prefix : prefixes) prefix += '=';
  if (property == UCHAR_GENERAL_CATEGORY || property == UCHAR_SCRIPT) prefixes.emplace_back();
  if (property == UCHAR_BLOCK) prefixes.emplace_back("in");
  return prefixes;
}

template <typename Visit>
void for_each_run(UProperty property, UErrorCode& status, Visit visit) {
  const UCPMap* map = u_getIntPropertyMap(property, &status);
  if (U_FAILURE(status)) return;
  for (UChar32 first = 0; first <= UCHAR_MAX_VALUE;) {
    std::uint32_t value = 0;
    const UChar32 last =
        ucpmap_getRange(map, first, UCPMAP_RANGE_NORMAL, 0, nullptr, nullptr, &value);
    visit(first, last, static_cast<std::int32_t>(value));
    first = last + 1;
  }
}

class PropertyTables {
 public:
  void add_general_categories(UErrorCode& status) {
    std::vector<std::uint32_t> masks = {U_GC_L_MASK, U_GC_LC_MASK, U_GC_M_MASK, U_GC_N_MASK,
                                        U_GC_Z_MASK, U_GC_C_MASK,  U_GC_P_MASK, U_GC_S_MASK};
    for (int value = 0; value <= u_getIntPropertyMaxValue(UCHAR_GENERAL_CATEGORY); ++value) {
      masks.push_back(U_MASK(value));
    }
    for (const std::uint32_t mask : masks) {
      Bounds bounds;
      for_each_run(UCHAR_GENERAL_CATEGORY, status, [&](UChar32 first, UChar32 last, int value) {
        if ((U_MASK(value) & mask) != 0) add_run(bounds, first, last);
      });
      add(value_prefixes(UCHAR_GENERAL_CATEGORY),
          value_names(UCHAR_GENERAL_CATEGORY_MASK, static_cast<std::int32_t>(mask)), bounds);
    }
  }

  void add_binary(UProperty property, UErrorCode& status) {
    const USet* set = u_getBinaryPropertySet(property, &status);
    if (U_FAILURE(status)) return;
    Bounds bounds;
    for (std::int32_t index = 0; index < uset_getRangeCount(set); ++index) {
      UChar32 first = 0;
      UChar32 last = 0;
      uset_getItem(set, index, &first, &last, nullptr, 0, &status);
      add_run(bounds, first, last);
    }
    add({""}, property_names(property), bounds);
  }

  void add_enumerated(UProperty property, UErrorCode& status) {
    std::map<std::int32_t, Bounds> by_value;
    for_each_run(property, status, [&](UChar32 first, UChar32 last, std::int32_t value) {
      add_run(by_value[value], first, last);
    });
    for (const auto& [value, bounds] : by_value) {
      add(value_prefixes(property), value_names(property, value), bounds);
    }
  }

  void write(std::ostream& out) const {
    out << "constexpr std::uint8_t kPackedSets[] = {";
    for (std::size_t at = 0; at < packed_.size(); ++at) {
      out << (at % 32 == 0 ? "\n" : "") << packed_[at] << ',';
    }
    out << "};\nconstexpr char kPropertyNames[] = {";
    for (const auto& [name, set] : sets_) {
      out << '\n';
      for (const char letter : name) out << static_cast<int>(letter) << ',';
      out << "0,";
    }
    out << "};\nconstexpr NamedSet kNamedSets[] = {\n";
    std::size_t name_offset = 0;
    for (const auto& [name, set] : sets_) {
      out << '{' << name_offset << ',' << set << "},\n";
      name_offset += name.size() + 1;
    }
    out << "};\n";
  }

 private:
  // The first set to claim a name keeps it.
  void add(const Names& prefixes, const Names& names, const Bounds& bounds) {
    for (const std::string& prefix : prefixes) {
      for (const std::string& name : names) sets_.emplace(prefix + name, packed_.size());
    }
    pack(bounds.size() / 2);
    UChar32 previous = 0;
    for (const UChar32 bound : bounds) pack(bound - std::exchange(previous, bound));
  }

  void pack(std::size_t number) {
    for (; number >= 0x80; number >>= 7) packed_.push_back(0x80U | (number & 0x7FU));
    packed_.push_back(number);
  }

  std::vector<std::size_t> packed_;
  std::map<std::string, std::size_t> sets_;
};

void write_cased_characters(std::ostream& out) {
  std::map<UChar32, std::vector<UChar32>> groups;
  for (UChar32 code_point = 0; code_point <= UCHAR_MAX_VALUE; ++code_point) {
    const UChar32 folded = u_foldCase(code_point, U_FOLD_CASE_DEFAULT);
    // The Turkish dotted and dotless letters have another case, yet fold only to themselves.
    if (u_tolower(code_point) != u_toupper(code_point)) groups.try_emplace(folded, 1, folded);
    if (folded == code_point) continue;
    groups.try_emplace(folded, 1, folded).first->second.push_back(code_point);
  }
  std::map<UChar32, std::pair<UChar32, UChar32>> rows;
  for (const auto& [folded, group] : groups) {
    for (std::size_t at = 0; at < group.size(); ++at) {
      rows[group[at]] = {folded, group[(at + 1) % group.size()]};
    }
  }
  out << "constexpr CasedCharacter kCasedCharacters[] = {\n";
  for (const auto& [code_point, row] : rows) {
    out << '{' << code_point << ',' << row.first << ',' << row.second << ','
        << u_tolower(code_point) << ',' << u_toupper(code_point) << "},\n";
  }
  out << "};\n";
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: write_unicode_tables OUTPUT\n";
    return 2;
  }
  UErrorCode status = U_ZERO_ERROR;
  PropertyTables tables;
  tables.add_general_categories(status);
  for (int id = UCHAR_BINARY_START; id < UCHAR_BINARY_LIMIT; ++id) {
    tables.add_binary(static_cast<UProperty>(id), status);
  }
  for (int id = UCHAR_INT_START; id < UCHAR_INT_LIMIT; ++id) {
    if (id != UCHAR_GENERAL_CATEGORY) tables.add_enumerated(static_cast<UProperty>(id), status);
  }
  if (U_FAILURE(status)) {
    std::cerr << "ICU failed: " << u_errorName(status) << '\n';
    return 1;
  }
  std::ofstream out(argv[1]);
  out << "// Written by cmake/write_unicode_tables.cpp from Unicode " U_UNICODE_VERSION ".\n";
  tables.write(out);
  write_cased_characters(out);
  if (!out.flush()) {
    std::cerr << "cannot write " << argv[1] << '\n';
    return 1;
  }
}
