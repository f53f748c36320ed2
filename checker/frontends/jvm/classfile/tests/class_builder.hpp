#pragma once

#include <gmock/gmock.h>

#include <cstdint>
#include <string>
#include <vector>

#include "checker/frontends/jvm/classfile/class_file.hpp"

namespace aqs::check::jvm {

inline std::string u2(std::size_t value) {
  return {static_cast<char>(value >> 8U), static_cast<char>(value)};
}
inline std::string u4(std::size_t value) { return u2(value >> 16U) + u2(value); }

inline std::string counted(const std::vector<std::string>& items) {
  std::string bytes = u2(items.size());
  for (const std::string& item : items) bytes += item;
  return bytes;
}

/// Matches a function that throws an `Error` whose message has `words`.
template <class Error = BadClassFile>
auto Refuses(const std::string& words) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(words));
}

/// Writes class files, sound or not.
struct ClassBuilder {
  std::size_t major = 52, access = 0, self = 0, super = 0;
  std::string pool;
  std::size_t pool_count = 1;
  std::vector<std::string> fields, methods, attributes;

  explicit ClassBuilder(const std::string& name = "p/A") {
    self = type(name);
    super = type("java/lang/Object");
  }

  std::size_t constant(char tag, const std::string& body) {
    pool += tag + body;
    const std::size_t index = pool_count;
    pool_count += tag == 5 || tag == 6 ? 2 : 1;
    return index;
  }
  std::size_t text(const std::string& bytes) { return constant(1, u2(bytes.size()) + bytes); }
  std::size_t type(const std::string& name) { return constant(7, u2(text(name))); }
  std::size_t pair(const std::string& name, const std::string& descriptor) {
    return constant(12, u2(text(name)) + u2(text(descriptor)));
  }
  std::size_t method(const std::string& name, const std::string& descriptor) {
    return constant(10, u2(self) + u2(pair(name, descriptor)));
  }
  std::size_t handle(char kind, std::size_t member) { return constant(15, kind + u2(member)); }

  std::string attribute(const std::string& name, const std::string& body) {
    return u2(text(name)) + u4(body.size()) + body;
  }
  std::string code(const std::string& bytes = "\xb1") {
    return attribute("Code", u2(1) + u2(1) + u4(bytes.size()) + bytes + u2(0) + u2(0));
  }
  std::string member(std::size_t flags, const std::string& name, const std::string& descriptor,
                     const std::vector<std::string>& its_attributes = {}) {
    return u2(flags) + u2(text(name)) + u2(text(descriptor)) + counted(its_attributes);
  }

  [[nodiscard]] std::string bytes() const {
    return u4(0xCAFEBABE) + u2(0) + u2(major) + u2(pool_count) + pool + u2(access) + u2(self) +
           u2(super) + u2(0) + counted(fields) + counted(methods) + counted(attributes);
  }
};

}  // namespace aqs::check::jvm
