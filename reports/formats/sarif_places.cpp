#include "reports/formats/sarif_places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "reports/text/unicode.hpp"

namespace aqs::check {
namespace {

constexpr const char* kRepositoryBase = "%SRCROOT%";
constexpr const char* kLibraryBase = "AQS";
constexpr std::size_t kLongestSnippet = 1000;

std::string uri_of(const std::filesystem::path& path) {
  std::string uri = path.is_absolute() ? "file://" : "";
  for (const char byte : path.generic_string()) {
    const bool unreserved = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
                            (byte >= '0' && byte <= '9') ||
                            std::string_view("/-._~").find(byte) != std::string_view::npos;
    uri += unreserved ? std::string(1, byte)
                      : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

std::size_t characters_in(std::string_view line) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  return static_cast<std::size_t>(std::ranges::count_if(line, starts_character));
}

}  // namespace

SarifPlaces::Json SarifPlaces::bases() const {
  Json bases;
  bases[kRepositoryBase]["uri"] = uri_of(repository_.root() / "");
  bases[kLibraryBase]["description"]["text"] =
      "The sources and scenarios that are built into aqs-check.";
  return bases;
}

const SarifPlaces::Artifact& SarifPlaces::artifact(const std::string& file) {
  Artifact& known = artifacts_[file];
  if (!known.location.is_null()) return known;
  const std::optional<std::filesystem::path> found = repository_.find(file);
  if (found) {
    std::ifstream text(*found);
    for (std::string line; std::getline(text, line);)
      known.line_widths.push_back(characters_in(line));
  }
  if (const auto inside = repository_.relative(file)) {
    known.location = {{"uri", uri_of(*inside)}, {"uriBaseId", kRepositoryBase}};
    known.in_repository = true;
  } else {
    const std::filesystem::path path = found.value_or(file);
    known.location["uri"] = uri_of(path);
    if (path.is_relative()) known.location["uriBaseId"] = kLibraryBase;
  }
  return known;
}

bool SarifPlaces::is_in_repository(const SourceLine& source) {
  return !source.file.empty() && artifact(source.file).in_repository;
}

SarifPlaces::Json SarifPlaces::location(const SourceLine& source) {
  const Artifact& file = artifact(source.file);
  const auto line = static_cast<std::size_t>(std::max(source.line, 1));
  const std::size_t width =
      line <= file.line_widths.size() ? file.line_widths[line - 1] : characters_in(source.text);
  Json region = {
      {"startLine", line}, {"startColumn", 1}, {"endLine", line}, {"endColumn", width + 1}};
  if (!source.text.empty() && source.text.size() <= kLongestSnippet) {
    region["snippet"]["text"] = source.text;
  }
  Json json;
  json["physicalLocation"] = {{"artifactLocation", file.location}, {"region", std::move(region)}};
  return json;
}

SourceLine SarifPlaces::anchor(const Result& result) {
  SourceLine scenario{result.file.empty() ? result.scenario + ".aqs" : result.file, 1};
  if (!result.trace) return scenario;
  const Trace& trace = *result.trace;
  if (is_in_repository(trace.culprit)) return trace.culprit;
  for (auto step = trace.steps.rbegin(); step != trace.steps.rend(); ++step) {
    if (is_in_repository(step->source)) return step->source;
    if (step->call && is_in_repository(trace.calls.at(*step->call).source)) {
      return trace.calls[*step->call].source;
    }
  }
  return trace.culprit.file.empty() || is_in_repository(scenario) ? scenario : trace.culprit;
}

}  // namespace aqs::check
