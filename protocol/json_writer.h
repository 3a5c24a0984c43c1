// Writes JSON text directly. A reply may list a hundred thousand ranges, and building a tree for
// them first would cost ten times the time and the memory.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace inkling {

// A struct is written by a function `void write_fields(JsonWriter&, const Struct&)` in its
// namespace.
class JsonWriter {
 public:
  template <typename Value>
  void field(std::string_view name, const Value& value) {
    key(name);
    write(value);
  }
  template <typename Value>
  void field_if_given(std::string_view name, const std::optional<Value>& value) {
    if (value) field(name, *value);
  }
  // A field that holds the object whose fields `write_inner` writes.
  template <std::invocable WriteInner>
  void object(std::string_view name, WriteInner write_inner) {
    key(name);
    enclose('{', write_inner, '}');
  }
  // A field whose value is JSON text already.
  void literal(std::string_view name, std::string_view json) {
    key(name);
    text_ += json;
  }

  template <typename Value>
  void write(const Value& value) {
    if constexpr (std::is_same_v<Value, bool>) {
      text_ += value ? "true" : "false";
    } else if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
      text_ += std::to_string(static_cast<long long>(value));
    } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
      write_string(value);
    } else {
      enclose('{', [&] { write_fields(*this, value); }, '}');
    }
  }
  template <typename Value>
  void write(const std::optional<Value>& value) {
    if (value) return write(*value);
    text_ += "null";
  }
  template <typename Value>
  void write(const std::vector<Value>& values) {
    const auto write_each = [&] {
      for (const Value& value : values) {
        separate();
        write(value);
      }
    };
    enclose('[', write_each, ']');
  }

  std::string take() && { return std::move(text_); }

 private:
  template <typename WriteInner>
  void enclose(char open, WriteInner write_inner, char close) {
    text_ += open;
    write_inner();
    text_ += close;
  }
  void separate() {
    if (text_.back() != '{' && text_.back() != '[') text_ += ',';
  }
  void key(std::string_view name) {
    separate();
    write_string(name);
    text_ += ':';
  }
  // Bytes that are not UTF-8 become U+FFFD.
  void write_string(std::string_view string);

  std::string text_;
};

}  // namespace inkling
