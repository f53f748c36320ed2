#include "checker/frontends/common/cache.hpp"

#include <fmt/format.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <chrono>
#include <cstdlib>
#include <random>

#include "checker/frontends/common/files.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::days kKeptUnused{30};
/// The folder may hold others' files too. Only those with such a suffix are ever removed.
constexpr std::string_view kSuffixStart = ".aqs-";

std::optional<fs::path> configured_folder() {
  for (const auto& [variable, below] :
       {std::pair{"AQS_CACHE_DIR", "."}, {"XDG_CACHE_HOME", "aqs"}, {"HOME", ".cache/aqs"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return fs::absolute(value) / below;
  }
  return std::nullopt;
}

std::string entry_name(std::string_view key, std::string_view kind) {
  return fmt::format("{}{}{}", key, kSuffixStart, kind);
}

void drop_unused(const fs::path& folder) {
  const auto limit = fs::file_time_type::clock::now() - kKeptUnused;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension().string().starts_with(kSuffixStart) &&
        entry.last_write_time() < limit) {
      fs::remove(entry.path());
    }
  }
}

}  // namespace

std::string digest(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

Cache::Cache() : folder_(configured_folder()) {}

std::optional<fs::path> Cache::find(std::string_view key, std::string_view kind) const {
  if (!folder_) return std::nullopt;
  fs::path path = *folder_ / entry_name(key, kind);
  std::error_code ignored;
  if (!fs::exists(path, ignored)) return std::nullopt;
  fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
  return path;
}

void Cache::keep(std::string_view key, std::string_view kind, std::string_view bytes) const {
  if (!folder_) return;
  try {
    // Not the process's number, which is the same in containers that share the folder.
    const fs::path draft =
        *folder_ / entry_name(fmt::format("{}.{}", key, std::random_device()()), "draft");
    write_file(draft, bytes);
    fs::rename(draft, *folder_ / entry_name(key, kind));
    drop_unused(*folder_);
  } catch (const std::runtime_error&) {
    return;  // The next run compiles again.
  }
}

}  // namespace aqs::check
