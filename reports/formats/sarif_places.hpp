#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "reports/formats/repository.hpp"
#include "reports/results/result.hpp"

namespace aqs::check {

/// Lines of source, as SARIF names them.
class SarifPlaces {
 public:
  using Json = nlohmann::ordered_json;

  /// A run's `originalUriBaseIds`.
  [[nodiscard]] Json bases() const;
  /// A `location` that covers the line, whose file must be known.
  Json location(const SourceLine& source);
  /// The culprit; but a viewer can show only the repository, so if the culprit is outside it, the
  /// last line of the repository that led there.
  SourceLine anchor(const Result& result);

 private:
  struct Artifact {
    Json location;
    bool in_repository = false;
    std::vector<std::size_t> line_widths;  ///< Empty if the file is not on this machine.
  };

  const Artifact& artifact(const std::string& file);
  bool is_in_repository(const SourceLine& source);

  Repository repository_;
  std::map<std::string, Artifact> artifacts_;
};

}  // namespace aqs::check
