#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "checker/frontends/jvm/classfile/refusal.hpp"

namespace aqs::check::jvm {

/// Reads big-endian numbers, and refuses to go past the end. It owns none of its texts.
class ByteReader {
 public:
  /// `place` and `subject`, such as "the class file", are for messages.
  ByteReader(std::string_view bytes, std::string_view place, std::string_view subject)
      : rest_(bytes), place_(place), subject_(subject) {}

  std::string_view take(std::size_t count) {
    if (count > rest_.size()) refuse(std::string(subject_) + " is truncated");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint64_t number(std::size_t bytes) {
    std::uint64_t value = 0;
    for (const char byte : take(bytes)) value = value << 8U | static_cast<std::uint8_t>(byte);
    return value;
  }
  std::uint8_t u1() { return static_cast<std::uint8_t>(number(1)); }
  std::uint16_t u2() { return static_cast<std::uint16_t>(number(2)); }
  std::uint32_t u4() { return static_cast<std::uint32_t>(number(4)); }
  std::int32_t s1() { return (u1() ^ 0x80) - 0x80; }
  std::int32_t s2() { return static_cast<std::int16_t>(u2()); }
  std::int32_t s4() { return static_cast<std::int32_t>(u4()); }

  /// A reader of the next `count` bytes, which this one then skips.
  ByteReader part(std::size_t count, std::string_view subject) {
    return {take(count), place_, subject};
  }

  [[nodiscard]] std::size_t left() const { return rest_.size(); }
  void expect_end() const {
    if (!rest_.empty()) refuse(std::string(subject_) + " has bytes after its end");
  }
  [[noreturn]] void refuse(std::string_view cause) const { refuse_class_file(place_, cause); }

 private:
  std::string_view rest_;
  std::string_view place_;
  std::string_view subject_;
};

}  // namespace aqs::check::jvm
