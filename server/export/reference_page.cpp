#include "server/export/reference_page.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "server/diagrams/railroad.h"
#include "server/diagrams/rule_tracks.h"
#include "server/export/text.h"

namespace inkling {
namespace {

constexpr int kDiagramWidth = 820;

constexpr std::string_view kReferenceHead = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="icon.svg">
<style>
:root { color-scheme: light dark; --link: #1552c2; --faint: #57606a; --line: #d8dee4; }
@media (prefers-color-scheme: dark) { :root { --link: #82b4ff; --faint: #a8b1bd; --line: #3a414a; } }
body { max-width: 860px; margin: 0 auto; padding: 16px 20px 80px; font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
code, h3, nav a, .links a { font-family: ui-monospace, monospace; }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-bottom: 20px; font-size: 14px; }
section { padding: 4px 0 8px; border-top: 1px solid var(--line); }
section:target h3 { color: var(--link); }
h3, section p { margin: 10px 0; }
dd, dd p { margin: 0 0 8px 12px; }
.diagram { overflow-x: auto; }
.links { color: var(--faint); font-size: 14px; }
</style>
)";

// Of Markdown, only paragraphs and `code` are rendered. The rest shows as it is written.
std::string documentation_html(std::string_view text) {
  if (text.empty()) return "";
  std::string html = "<p>";
  while (!text.empty()) {
    const std::size_t open = std::min(text.find('`'), text.size());
    html += replaced(markup_text(text.substr(0, open)), "\n\n", "</p>\n<p>");
    text.remove_prefix(open);
    const std::string_view ticks = text.substr(0, text.find_first_not_of('`'));
    text.remove_prefix(ticks.size());
    const std::size_t close = ticks.empty() ? std::string_view::npos : text.find(ticks);
    if (close == std::string_view::npos) {
      html += ticks;
    } else {
      html.append("<code>").append(markup_text(text.substr(0, close))).append("</code>");
      text.remove_prefix(close + ticks.size());
    }
  }
  return html + "</p>\n";
}

void add_names_in(const Track& track, std::set<std::string>& names) {
  if (!track.name.empty()) names.insert(track.name);
  for (const Track& part : track.parts) add_names_in(part, names);
}

class ReferenceWriter {
 public:
  // A rule that another file replaces or drops is left out.
  explicit ReferenceWriter(const LoadResult& loaded) : grammar_(loaded.language->grammar()) {
    std::set<std::pair<std::uint32_t, std::string>> rules;
    std::set<std::pair<std::uint32_t, std::string>> tokens;
    for (const SyntaxRule& rule : grammar_.rules) rules.emplace(rule.place.file, rule.name);
    for (const TokenRule& rule : grammar_.tokens) tokens.emplace(rule.place.file, rule.name);
    for (std::uint32_t file = 0; file < loaded.sources.files.size(); ++file) {
      for (RuleTrack& rule : read_rule_tracks(loaded.sources.files[file]).rules) {
        const bool is_syntax = rules.contains({file, rule.name});
        if (!is_syntax && !tokens.contains({file, rule.name})) continue;
        add_names_in(rule.track, uses_[rule.name]);
        (is_syntax ? rules_ : tokens_).push_back(std::move(rule));
      }
    }
    for (const auto& [user, used] : uses_) {
      for (const std::string& name : used) users_[name].insert(user);
    }
  }

  std::string write(const std::string& title) {
    const std::string name = markup_text(title);
    html_.append(kReferenceHead).append("<title>").append(name).append(" reference</title>\n");
    html_.append("<h1>").append(name).append(" reference</h1>\n");
    html_ += "<p><a href=\"index.html\">Try it in the playground</a></p>\n";
    add_part("Syntax", rules_);
    add_part("Tokens", tokens_);
    add_specials();
    return std::move(html_);
  }

 private:
  void add_link(const std::string& name) {
    const std::string text = markup_text(name);
    html_.append("<a href=\"#").append(text).append("\">").append(text).append("</a>");
  }

  void add_links(std::string_view label, const std::set<std::string>& names,
                 const std::string& self) {
    std::string_view before = label;
    for (const std::string& name : names) {
      if (name == self || !uses_.contains(name)) continue;
      html_ += std::exchange(before, ", ");
      add_link(name);
    }
    if (before != label) html_ += ". ";
  }

  void add_part(std::string_view heading, const std::vector<RuleTrack>& rules) {
    if (rules.empty()) return;
    // Tokens of several modes may share a name.
    std::set<std::string> listed;
    html_.append("<h2>").append(heading).append("</h2>\n<nav>");
    for (const RuleTrack& rule : rules) {
      if (listed.insert(rule.name).second) add_link(rule.name);
    }
    html_ += "</nav>\n";
    for (const RuleTrack& rule : rules) {
      const std::string name = markup_text(rule.name);
      html_ += listed.erase(rule.name) > 0 ? "<section id=\"" + name + "\">" : "<section>";
      html_.append("<h3>").append(name).append("</h3>\n");
      html_.append(documentation_html(rule.documentation)).append("<div class=\"diagram\">");
      html_ += draw_railroad(rule.track, rule.name, kDiagramWidth);
      html_ += "</div>\n<p class=\"links\">";
      add_links("Uses ", uses_[rule.name], rule.name);
      add_links("Used by ", users_[rule.name], rule.name);
      html_ += "</p></section>\n";
    }
  }

  // Those with the same documentation, or none, are listed together.
  void add_specials() {
    std::map<std::string, std::set<std::string>> by_documentation;
    for (const TokenRule& rule : grammar_.tokens) {
      if (rule.special) by_documentation[rule.documentation].insert(rule.special->text);
    }
    if (by_documentation.empty()) return;
    html_ += "<h2>Keywords and operators</h2>\n<dl>\n";
    for (const auto& [documentation, texts] : by_documentation) {
      html_ += "<dt>";
      for (const std::string& text : texts) {
        html_.append("<code>").append(markup_text(text)).append("</code>&ensp; ");
      }
      html_.append("</dt><dd>").append(documentation_html(documentation)).append("</dd>\n");
    }
    html_ += "</dl>\n";
  }

  const Grammar& grammar_;
  std::vector<RuleTrack> rules_;
  std::vector<RuleTrack> tokens_;
  std::map<std::string, std::set<std::string>> uses_;
  std::map<std::string, std::set<std::string>> users_;
  std::string html_;
};

}  // namespace

std::string reference_page(const LoadResult& loaded, const std::string& title) {
  return ReferenceWriter(loaded).write(title);
}

}  // namespace inkling
