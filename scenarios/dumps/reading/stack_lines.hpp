#pragma once

// The lines below a thread's first, which all the text forms write in much the same way.

#include <optional>
#include <string_view>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// The state that `text` starts with.
State parse_state(std::string_view text);

/// `[loader/module/]package.Class.method([module/]place)`.
std::optional<Frame> parse_frame(std::string_view text);

/// The object that `text` starts with: `<0x1f> (a Type)`, `<1f> (a Type)`, `<Type@1f>` or
/// `Type@1f`.
std::optional<Object> parse_object(std::string_view text);
Object make_object(std::string_view id, std::string_view type);

/// Reads `STATE on Type@1f owned by …`, of which the later parts are optional.
void read_status(std::string_view text, DumpedThread& thread);

/// Adds lines to one thread.
class StackReader {
 public:
  explicit StackReader(Form form) : form_(form) {}

  void read(std::string_view line, DumpedThread& thread);

  [[nodiscard]] bool saw_ownable_list() const { return in_ownable_list_; }

 private:
  Form form_;
  bool in_ownable_list_ = false;
};

}  // namespace aqs::check::dumps
