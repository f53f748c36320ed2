#pragma once

#include <elfutils/libdw.h>

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

namespace aqs::check {

/// A plug-in's file, open for its DWARF and ELF tables.
class DebugFile {
 public:
  /// Throws std::runtime_error.
  explicit DebugFile(const std::filesystem::path& path);
  DebugFile(const DebugFile&) = delete;
  DebugFile& operator=(const DebugFile&) = delete;
  ~DebugFile();

  [[nodiscard]] Elf* elf() const { return dwarf_getelf(dwarf_); }
  /// The plug-in's one compilation unit.
  [[nodiscard]] Dwarf_Die unit() const { return unit_; }
  [[nodiscard]] std::optional<Dwarf_Die> audited_class() const;

 private:
  int descriptor_;
  Dwarf* dwarf_;
  Dwarf_Die unit_{};
};

std::vector<Dwarf_Die> children_of(Dwarf_Die die);
/// Empty if it has none.
std::string_view name_of_die(Dwarf_Die die);
std::optional<Dwarf_Word> number_of(Dwarf_Die die, unsigned attribute);
std::optional<Dwarf_Die> type_of(Dwarf_Die die);

}  // namespace aqs::check
