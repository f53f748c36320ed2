#include "checker/frontends/jvm/inputs/manifest.hpp"
#include "checker/frontends/jvm/classfile/refusal.hpp"

#include <algorithm>
#include <charconv>

#include "checker/frontends/jvm/inputs/class_names.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::size_t kMaxMainSectionBytes = std::size_t{1} << 20;
constexpr std::size_t kMaxManifestEntries = 10000;

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

/// The main section's lines. One that starts with a space continues the one before.
std::vector<std::string> unfolded_headers(std::string_view text, std::string_view place) {
  const std::size_t whole = text.size();
  std::vector<std::string> headers;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    if (line.empty()) break;
    if (line.front() == ' ' && !headers.empty()) {
      headers.back() += line.substr(1);
    } else {
      headers.emplace_back(line);
    }
    text.remove_prefix(line.size());
    if (whole - text.size() > kMaxMainSectionBytes)
      refuse_class_file(place, "its main section is too large");
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
  }
  return headers;
}

std::string path_of_url(std::string_view url) {
  if (url.starts_with("file:")) url.remove_prefix(std::string_view("file:").size());
  std::string path;
  for (std::size_t at = 0; at < url.size(); ++at) {
    unsigned char byte = 0;
    const bool escaped =
        url[at] == '%' && at + 2 < url.size() &&
        std::from_chars(&url[at + 1], &url[at + 2] + 1, byte, 16).ptr == &url[at + 2] + 1;
    path += escaped ? static_cast<char>(byte) : url[at];
    if (escaped) at += 2;
  }
  return path;
}

}  // namespace

Manifest Manifest::parse(std::string_view text, std::string_view place) {
  Manifest manifest;
  for (const std::string_view header : unfolded_headers(text, place)) {
    const std::size_t colon = header.find(':');
    if (colon == std::string_view::npos) continue;
    const std::string key = lower_case(header.substr(0, colon));
    const std::vector<std::string> words = split_at(' ', header.substr(colon + 1));
    if (words.empty()) continue;
    if (key == "main-class") {
      manifest.main_class = words.front();
      std::ranges::replace(manifest.main_class, '.', '/');
    } else if (key == "multi-release") {
      manifest.multi_release = lower_case(words.front()) == "true";
    } else if (key == "class-path") {
      for (const std::string& url : words) manifest.class_path.push_back(path_of_url(url));
    }
  }
  if (manifest.class_path.size() > kMaxManifestEntries)
    refuse_class_file(place, "its Class-Path has too many entries");
  return manifest;
}

}  // namespace aqs::check::jvm
