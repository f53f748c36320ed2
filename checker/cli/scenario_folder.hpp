#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace aqs::check {

/// Where --out puts scenarios. It passes over a file that holds anything else.
class ScenarioFolder {
 public:
  struct Saved {
    std::string path;    ///< Empty if it could not be written, which has been reported.
    std::string spared;  ///< The first file that was passed over, if any.
  };

  /// Throws UsageError if `folder` is something else.
  explicit ScenarioFolder(const std::string& folder);

  /// As STEM.aqs, or else STEM-2.aqs and so on.
  Saved save(std::string_view stem, const std::string& content);

 private:
  std::filesystem::path folder_;
  std::map<std::string, std::size_t> names_tried_;
};

}  // namespace aqs::check
