#include "scenarios/catalogue/catalogue.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <string>
#include <vector>

#include "reports/text/embedded.hpp"

namespace aqs::check {

std::span<const EmbeddedFile> catalogue_files();

namespace {

/// A path ends in ENGINES/TOPIC/NAME.aqs, where ENGINES is states, relacy or both.
CatalogueEntry entry_of(const EmbeddedFile& file) {
  std::string_view rest = file.path.substr(0, file.path.rfind('.'));
  const auto take_last = [&] {
    const std::string_view part = rest.substr(rest.rfind('/') + 1);
    rest.remove_suffix(part.size() + 1);
    return part;
  };
  const std::string_view name = take_last();
  const std::string_view topic = take_last();
  const std::string_view engines = take_last();
  return {.name = name,
          .topic = topic,
          .file = file.path,
          .text = file.text,
          .for_states = engines == "states" || engines == "both",
          .for_relacy = engines == "relacy" || engines == "both"};
}

std::vector<CatalogueEntry> sorted_entries() {
  std::vector<CatalogueEntry> entries;
  for (const EmbeddedFile& file : catalogue_files()) entries.push_back(entry_of(file));
  const auto key = [](const CatalogueEntry& entry) {
    return std::string(entry.topic).append(" ").append(entry.name);
  };
  std::ranges::sort(entries, [&](const CatalogueEntry& left, const CatalogueEntry& right) {
    return strverscmp(key(left).c_str(), key(right).c_str()) < 0;
  });
  return entries;
}

bool contains(std::string_view text, std::string_view words) {
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  return words.empty() || !std::ranges::search(text, words, {}, lower, lower).empty();
}

}  // namespace

bool CatalogueEntry::mentions(std::string_view words) const {
  return contains(name, words) || contains(topic, words) || contains(text, words);
}

std::span<const CatalogueEntry> catalogue() {
  static const std::vector<CatalogueEntry> entries = sorted_entries();
  return entries;
}

const CatalogueEntry* find_in_catalogue(std::string_view name) {
  const auto found = std::ranges::find(catalogue(), name, &CatalogueEntry::name);
  return found != catalogue().end() ? &*found : nullptr;
}

}  // namespace aqs::check
