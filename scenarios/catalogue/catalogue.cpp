#include "scenarios/catalogue/catalogue.hpp"

#include <algorithm>
#include <cctype>

namespace aqs::check {
namespace {

constexpr CatalogueEntry kEntries[] = {
#include "catalogue_entries.inc"
};

bool contains(std::string_view text, std::string_view words) {
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  return words.empty() || !std::ranges::search(text, words, {}, lower, lower).empty();
}

}  // namespace

bool CatalogueEntry::mentions(std::string_view words) const {
  return contains(name, words) || contains(topic, words) || contains(text, words);
}

std::span<const CatalogueEntry> catalogue() { return kEntries; }

const CatalogueEntry* find_in_catalogue(std::string_view name) {
  const auto* found = std::ranges::find(kEntries, name, &CatalogueEntry::name);
  return found != std::end(kEntries) ? found : nullptr;
}

}  // namespace aqs::check
