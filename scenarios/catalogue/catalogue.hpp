#pragma once

#include <span>
#include <string_view>

namespace aqs::check {

/// A scenario file that is built into the program. Its title cites its bug reports.
struct CatalogueEntry {
  std::string_view name;   ///< Such as "lock-4".
  std::string_view topic;  ///< Such as "races" or "gallery".
  std::string_view file;   ///< Its path in the repository.
  std::string_view text;
  bool for_states = false;  ///< Whether the states engine ends on it with the expected result.
  bool for_relacy = false;  ///< The same for the relacy engine.

  /// Whether `words` occur in the name, the topic or the text, in any case.
  [[nodiscard]] bool mentions(std::string_view words) const;
};

/// Ordered by topic, then by name.
std::span<const CatalogueEntry> catalogue();
/// Null if there is none.
const CatalogueEntry* find_in_catalogue(std::string_view name);

}  // namespace aqs::check
