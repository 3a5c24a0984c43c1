#include "server/export/extension.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>
#include <string_view>

#include "core/text/utf8.h"
#include "server/export/text.h"
#include "server/export/textmate/textmate.h"
#include "server/export/zip.h"
#include "server/system/path.h"

namespace inkling {
namespace {

// Three numbers, none with a leading zero.
bool is_version(std::string_view text) {
  for (int part = 0; part < 3; ++part) {
    const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    if (digits == 0 || digits > 9 || (digits > 1 && text[0] == '0')) return false;
    text.remove_prefix(digits);
    if (part == 2) break;
    if (!text.starts_with('.')) return false;
    text.remove_prefix(1);
  }
  return text.empty();
}

// VS Code looks up a text between two `%` among an extension's translations.
std::string untranslated(const std::string& text) {
  return text.starts_with('%') && text.ends_with('%') ? text + " " : text;
}

void add_file_patterns(nlohmann::json& language, const std::vector<std::string>& patterns) {
  constexpr std::string_view kWildcards = "*?[{/";
  for (std::string_view pattern : patterns) {
    if (pattern.starts_with("./")) pattern.remove_prefix(2);
    if (pattern.find_first_of(kWildcards) == std::string_view::npos) {
      language["filenames"].push_back(pattern);
    } else if (pattern.starts_with("*.") &&
               pattern.find_first_of(kWildcards, 1) == std::string_view::npos) {
      language["extensions"].push_back(pattern.substr(1));
    } else {
      // There, a pattern with a folder in it must match the whole path.
      const bool floats = pattern.find('/') != std::string_view::npos && pattern[0] != '/';
      language["filenamePatterns"].push_back((floats ? "**/" : "") + std::string(pattern));
    }
  }
}

std::string as_text(const nlohmann::json& value) {
  return value.dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
}

// Only ids go into the holes, and those are plain. Free text is set as JSON.
nlohmann::json manifest_of(const ExportKit& kit, const ExtensionIdentity& identity,
                           const std::vector<std::string>& file_patterns) {
  const std::string id = identity.publisher + "." + identity.name;
  std::string text = kit.read("extension/manifest.json");
  text = replaced(text, "{{id}}", id);
  text = replaced(text, "{{colour}}", replaced(id, "-", "_"));
  text = replaced(text, "{{language}}", identity.name);
  nlohmann::json manifest = nlohmann::json::parse(text);
  const std::string title = untranslated(identity.display_name);
  manifest["name"] = identity.name;
  manifest["publisher"] = identity.publisher;
  manifest["version"] = identity.version;
  manifest["displayName"] = title;
  manifest["description"] = untranslated(identity.description);
  nlohmann::json& contributes = manifest["contributes"];
  contributes["configuration"]["title"] = title;
  for (nlohmann::json& command : contributes["commands"]) command["category"] = title;
  contributes["languages"][0]["aliases"].push_back(title);
  add_file_patterns(contributes["languages"][0], file_patterns);
  return manifest;
}

// What marketplaces read.
std::string vsix_manifest(const ExtensionIdentity& identity, const std::string& engine) {
  const auto property = [](const std::string& name, const std::string& value) {
    return R"(      <Property Id="Microsoft.VisualStudio.Code.)" + name + R"(" Value=")" +
           markup_text(value) + "\"/>\n";
  };
  return R"(<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id=")" +
         identity.name + R"(" Version=")" + identity.version + R"(" Publisher=")" +
         identity.publisher + "\"/>\n    <DisplayName>" + markup_text(identity.display_name) +
         "</DisplayName>\n    <Description xml:space=\"preserve\">" +
         markup_text(identity.description) + R"(</Description>
    <Tags>__web_extension</Tags>
    <Categories>Programming Languages</Categories>
    <GalleryFlags>Public</GalleryFlags>
    <Properties>
)" + property("Engine", engine) +
         property("ExtensionKind", "workspace,web") + property("ExecutesCode", "true") +
         R"(    </Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/readme.md" Addressable="true"/>
  </Assets>
</PackageManifest>
)";
}

std::string content_types(const std::vector<SourceFile>& files) {
  std::set<std::string> extensions;
  for (const SourceFile& file : files) {
    std::string extension(extension_of(file.path));
    for (char& byte : extension) byte = to_ascii_lower(byte);
    if (!extension.empty()) extensions.insert(extension);
  }
  std::string text = R"(<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
)";
  for (const std::string& extension : extensions) {
    const char* const type = extension == ".json"           ? "application/json"
                             : extension == ".js"           ? "application/javascript"
                             : extension == ".md"           ? "text/markdown"
                             : extension == ".vsixmanifest" ? "text/xml"
                                                            : "application/octet-stream";
    text.append("  <Default Extension=\"").append(markup_text(extension));
    text.append("\" ContentType=\"").append(type).append("\"/>\n");
  }
  return text + "</Types>\n";
}

// On one line of a block of HTML, where Markdown has no say.
std::string readme_text(const std::string& text) {
  return replaced(replaced(markup_text(text), "\r", " "), "\n", " ");
}

}  // namespace

void check_identity(const ExtensionIdentity& identity) {
  const auto check_id = [](const std::string& flag, const std::string& id) {
    if (id == plain_name(id)) return;
    throw std::runtime_error(flag + " takes lower-case ASCII letters and digits, with single " +
                             "hyphens between them, such as " + plain_name(id));
  };
  check_id("--name", identity.name);
  check_id("--publisher", identity.publisher);
  if (identity.name == "inkling" || identity.name.starts_with("inkling-") ||
      identity.name == "plaintext") {
    throw std::runtime_error("the language id " + identity.name +
                             " is reserved. Choose another with --name");
  }
  if (!is_version(identity.version)) {
    throw std::runtime_error("--version takes three numbers, such as 1.2.0");
  }
}

std::string write_extension(const ExportKit& kit, const ExtensionIdentity& identity,
                            const PackedGrammar& grammar,
                            const std::vector<std::string>& file_patterns,
                            const std::string& textmate) {
  const nlohmann::json manifest = manifest_of(kit, identity, file_patterns);
  std::vector<SourceFile> files = {
      {"extension.vsixmanifest", vsix_manifest(identity, manifest.at("engines").at("vscode"))},
      {"extension/package.json", as_text(manifest) + "\n"},
      {"extension/syntax.tmLanguage.json", textmate},
      {"extension/readme.md", "<h1>" + readme_text(identity.display_name) + "</h1>\n<p>" +
                                  readme_text(identity.description) + "</p>\n"}};

  // As vscode-extension/src/settings.ts declares it.
  nlohmann::json exported = {{"id", identity.publisher + "." + identity.name},
                             {"language", identity.name}};
  for (const SourceFile& file : grammar.files) {
    exported["files"].push_back("grammar/" + file.path);
    files.push_back({"extension/grammar/" + file.path, file.text});
  }
  const std::string opening =
      "\"use strict\";\nconst INKLING_EXPORT = " + as_text(exported) + ";\n";
  files.push_back({"extension/out/extension.js", opening + kit.read("extension/extension.js")});
  files.push_back({"extension/out/web.js", opening + kit.read("extension/web.js")});
  files.push_back({"extension/notices.txt", kit.read("extension/notices.txt")});
  kit.copy("bin", "extension/server/bin/", files);
  kit.copy("lib", "extension/server/lib/", files);
  kit.copy("notices", "extension/server/notices/", files);
  files.push_back({"[Content_Types].xml", content_types(files)});
  return zip_archive(files);
}

}  // namespace inkling
