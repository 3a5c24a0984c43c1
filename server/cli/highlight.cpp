// `inkling highlight`: a document in the colours of its classes, for a terminal or as a web page.
#include <algorithm>
#include <array>
#include <functional>

#include "core/analysis/highlights.h"
#include "core/text/utf8.h"
#include "server/cli/analysed_file.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"

namespace inkling::cli {
namespace {

struct Paint {
  std::string_view terminal;
  std::string_view on_light;
  std::string_view on_dark;
};

Paint paint_of(ClassType type) {
  using enum ClassType;
  switch (type) {
    case kKeyword:
    case kModifier:
      return {"35", "#8b1fb0", "#d39bf0"};
    case kComment:
      return {"90", "#6a737d", "#8b949e"};
    case kString:
    case kRegexp:
      return {"32", "#1a7132", "#8fd18a"};
    case kNumber:
    case kEnumMember:
      return {"33", "#a34d00", "#f0b072"};
    case kFunction:
    case kMethod:
    case kMacro:
    case kDecorator:
      return {"94", "#1552c2", "#82b4ff"};
    case kParameter:
    case kProperty:
    case kEvent:
      return {"96", "#7a5c00", "#e3d18a"};
    case kOperator:
      return {"91", "#b3263e", "#f4909c"};
    case kVariable:
    case kNone:
      return {"39", "inherit", "inherit"};
    default:
      return {"36", "#0a6f78", "#6fd3d0"};
  }
}

// Each line is closed by itself, so that a pager can start anywhere.
void append_for_terminal(std::string& out, std::string_view text, TokenClass token_class) {
  std::string opening = "\x1B[" + std::string(paint_of(token_class.type).terminal);
  if ((token_class.modifiers & kDefinitionModifier) != 0) opening += ";1";
  if ((token_class.modifiers & kIncompleteModifier) != 0) opening += ";3;4";
  while (!text.empty()) {
    const std::size_t line_end = std::min(text.find_first_of("\r\n"), text.size());
    const std::size_t next = std::min(text.find_first_not_of("\r\n", line_end), text.size());
    if (line_end > 0) {
      out.append(opening).append("m");
      append_lines(out, text.substr(0, line_end));
      out += "\x1B[0m";
    }
    append_lines(out, text.substr(line_end, next - line_end));
    text.remove_prefix(next);
  }
}

// A whole page has no other styles to clash with.
std::string class_prefix(const Options& options, bool is_page) {
  std::string prefix = options.class_prefix.value_or(is_page ? "" : "ink-");
  const auto starts_name = [](char byte) {
    return byte == '_' || (to_ascii_lower(byte) >= 'a' && to_ascii_lower(byte) <= 'z');
  };
  const auto is_in_name = [&](char byte) {
    return starts_name(byte) || byte == '-' || (byte >= '0' && byte <= '9');
  };
  if (!prefix.empty() && !(starts_name(prefix[0]) && std::ranges::all_of(prefix, is_in_name))) {
    throw Refusal("--class-prefix takes ASCII letters, digits, _ and -, with a letter or _ first");
  }
  return prefix;
}

void append_span(std::string& out, std::string_view text, TokenClass token_class,
                 const std::string& prefix) {
  out.append("<span class=\"").append(prefix);
  for (const char byte : class_name(token_class)) {
    out += byte == '.' ? " " + prefix : std::string{byte};
  }
  out += "\">";
  append_html(out, text);
  out += "</span>";
}

std::string colour_rules(const std::string& prefix, std::string_view Paint::* colour) {
  std::string rules;
  for (std::size_t type = 0; type < kClassTypeNames.size(); ++type) {
    rules.append(".").append(prefix).append(kClassTypeNames[type]).append("{color:");
    rules.append(paint_of(static_cast<ClassType>(type)).*colour).append("}");
  }
  return rules;
}

std::string style_sheet(const std::string& prefix) {
  return colour_rules(prefix, &Paint::on_light) + "\n@media (prefers-color-scheme:dark){" +
         colour_rules(prefix, &Paint::on_dark) + "}\n." + prefix + "definition{font-weight:bold}." +
         prefix + "incomplete{font-style:italic;text-decoration:underline}\n";
}

void append_page_start(std::string& out, std::string_view title, const std::string& prefix) {
  out += "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>";
  append_html(out, title);
  out += "</title>\n<style>\n:root{color-scheme:light dark}\n" + style_sheet(prefix);
  out += "</style>\n<pre><code>";
}

struct Painter {
  void (*plain)(std::string&, std::string_view);
  // Empty: no colours.
  std::function<void(std::string&, std::string_view, TokenClass)> coloured;
};

void paint_document(Document& document, const Painter& painter, Report& report) {
  constexpr Offset kWindow = Offset{64} << 10;
  const Snapshot snapshot = *document.snapshot();
  const std::string text = document.text().str();
  const auto size = static_cast<Offset>(text.size());
  Offset written = text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  // A token may end inside a CRLF, which must not become two line ends.
  const auto take_until = [&](Offset end) {
    end = std::max(written, static_cast<Offset>(boundary_at_or_before(text, end)));
    const Offset start = std::exchange(written, end);
    return std::string_view(text).substr(start, end - start);
  };
  for (Offset start = 0; start < size && painter.coloured != nullptr;) {
    const Range window = {start, start + std::min(kWindow, size - start)};
    start = window.end;
    for (const Highlight& highlight : find_highlights(snapshot, window)) {
      painter.plain(report.out, take_until(highlight.range.start));
      painter.coloured(report.out, take_until(highlight.range.end), highlight.token_class);
      start = std::max(start, highlight.range.end);
    }
    report.flush_if_full();
  }
  painter.plain(report.out, take_until(size));
}

}  // namespace

Exit highlight(const Options& options) {
  if (options.files.empty()) throw Refusal("FILE is required. See `inkling highlight --help`");
  if (options.class_prefix && !options.html) throw Refusal("--class-prefix needs --html or --css");
  const std::string prefix = class_prefix(options, !options.fragment);
  const auto span = [&](std::string& out, std::string_view text, TokenClass token_class) {
    append_span(out, text, token_class, prefix);
  };
  return for_each_file(options, [&](const std::string& path, const auto& language, Report& report) {
    Document document = analyse_file(path, language, report);
    if (options.html) {
      if (options.fragment) {
        report.out += "<pre class=\"" + prefix + "code\"><code>";
      } else {
        append_page_start(report.out, input_name(path), prefix);
      }
      paint_document(document, {append_html, span}, report);
      report.out += "</code></pre>\n";
    } else {
      const bool colour = uses_colour(options, Stream::kOut);
      paint_document(document, {append_lines, colour ? append_for_terminal : nullptr}, report);
    }
    return Exit::kFine;
  });
}

Exit print_style_sheet(const Options& options) {
  const std::string prefix = class_prefix(options, false);
  // The block has its own background, as the page around it may have only one theme.
  write_to(Stream::kOut, "." + prefix + "code{color-scheme:light dark;color:CanvasText;" +
                             "background:Canvas;overflow:auto}\n" + style_sheet(prefix));
  return Exit::kFine;
}

}  // namespace inkling::cli
