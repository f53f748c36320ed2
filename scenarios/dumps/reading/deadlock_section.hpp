#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// HotSpot's "Found one Java-level deadlock" sections. They name owners that a dump taken without
/// -l does not, and they are often all that a report quotes.
class DeadlockSections {
 public:
  /// At the line that opens a section.
  void open();
  void read(std::string_view line);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  /// Gives the threads of `dump` what the sections say that they hold, and adds those it lacks.
  void apply_to(Dump& dump) &&;

 private:
  struct Entry {
    DumpedThread thread;
    bool waits_for_monitor = false;
    std::size_t section = 0;
  };

  void read_wait(std::string_view line);
  void link_owners();

  std::vector<Entry> entries_;
  std::size_t sections_ = 0;
  std::size_t section_start_ = 0;
  /// Once the section lists stacks, which it does in the order of its entries: how many so far.
  std::optional<std::size_t> stacks_;
};

}  // namespace aqs::check::dumps
