#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "checker/frontends/native/debug_info/object_layout.hpp"
#include "checker/frontends/native/debug_info/public_methods.hpp"
#include "checker/frontends/native/debug_info/symbols.hpp"
#include "checker/frontends/native/debug_info/user_blocks.hpp"
#include "checker/frontends/native/debug_info/user_lines.hpp"
#include "checker/frontends/native/plugin/interface.hpp"

namespace aqs::check {

struct AddressRange {
  Address start = 0;
  std::size_t size = 0;

  [[nodiscard]] bool contains(Address address) const { return address - start < size; }
};

/// A compiled class, loaded into this process. Its instrumentation calls the checker, and so does
/// every function that it imports, unless that is known to be harmless.
class Plugin {
 public:
  /// Throws std::runtime_error.
  Plugin(const std::filesystem::path& path, const std::vector<std::string>& headers);
  Plugin(const Plugin&) = delete;
  Plugin& operator=(const Plugin&) = delete;

  [[nodiscard]] const PluginEntry& entry() const { return entry_; }
  [[nodiscard]] const UserLines& lines() const { return *lines_; }
  [[nodiscard]] const UserBlocks& blocks() const { return *blocks_; }
  [[nodiscard]] const MethodArities& public_methods() const { return public_methods_; }
  [[nodiscard]] const ObjectLayout& layout() const { return *layout_; }

  /// Whether `address` is in the plug-in's code or data.
  [[nodiscard]] bool holds(Address address) const { return image_.contains(address); }
  /// Whether it is in the constants of any part of the process.
  [[nodiscard]] bool is_read_only(Address address) const;

  /// Empty if no variable with a name is there.
  [[nodiscard]] std::string global_at(Address address) const;
  [[nodiscard]] std::string thread_local_at(Address offset) const;
  /// The function that the trap with this number stands in for.
  [[nodiscard]] const std::string& trapped(std::size_t trap) const { return trapped_[trap]; }

 private:
  void map_segments();
  void bind(const Import& import);

  std::unique_ptr<void, int (*)(void*)> library_;
  AddressRange image_;
  std::vector<AddressRange> read_only_;
  std::vector<Variable> variables_;
  std::vector<std::string> trapped_;
  PluginEntry entry_{};
  std::unique_ptr<UserLines> lines_;
  std::unique_ptr<UserBlocks> blocks_;
  std::unique_ptr<ObjectLayout> layout_;
  MethodArities public_methods_;
};

}  // namespace aqs::check
