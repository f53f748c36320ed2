#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace aqs::check {

enum class JavaQueue : std::uint8_t { jdk, core };
inline constexpr std::array<std::string_view, 2> kJavaQueueNames = {"jdk", "core"};

struct JavaOptions {
  std::string class_path;
  std::string java_home;
  JavaQueue queue = JavaQueue::jdk;
};

}  // namespace aqs::check
