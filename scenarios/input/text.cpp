#include "scenarios/input/text.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <system_error>

#include "reports/text/unicode.hpp"

namespace aqs::check {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view mark;
  std::size_t unit_bytes = 1;
  bool big_endian = false;
};

// The UTF-32 mark starts with the UTF-16 one, so it goes first.
constexpr std::array<Encoding, 5> kMarked = {{{"\xFF\xFE\0\0"sv, 4, false},
                                              {"\0\0\xFE\xFF"sv, 4, true},
                                              {"\xFF\xFE", 2, false},
                                              {"\xFE\xFF", 2, true},
                                              {"\xEF\xBB\xBF", 1, false}}};

Encoding detect_encoding(std::string_view bytes) {
  for (const Encoding& encoding : kMarked) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  // Our inputs are mostly ASCII, which in UTF-16 has a zero in every other byte.
  const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 2048);
  std::array<std::size_t, 2> zeroes{};
  for (std::size_t at = 0; at < 2 * units; ++at) zeroes[at % 2] += bytes[at] == 0 ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeroes[0], zeroes[1]);
  if (2 * more > units && 8 * fewer < units) return {"", 2, zeroes[0] > zeroes[1]};
  return {};
}

char32_t first_unit(std::string_view bytes, const Encoding& encoding) {
  char32_t unit = 0;
  for (std::size_t at = 0; at < encoding.unit_bytes; ++at) {
    const std::size_t index = encoding.big_endian ? at : encoding.unit_bytes - 1 - at;
    unit = unit << 8U | static_cast<std::uint8_t>(bytes[index]);
  }
  return unit;
}

Character first_character(std::string_view bytes, const Encoding& encoding) {
  if (encoding.unit_bytes == 1) return check::first_character(bytes);
  if (bytes.size() < encoding.unit_bytes) return {kReplacementCharacter, bytes.size()};
  const char32_t unit = first_unit(bytes, encoding);
  if (encoding.unit_bytes == 2 && unit >> 10U == 0xD800U >> 10U && bytes.size() >= 4) {
    const char32_t low = first_unit(bytes.substr(2), encoding);
    if (low >> 10U == 0xDC00U >> 10U)
      return {0x10000 + ((unit & 0x3FFU) << 10U | (low & 0x3FFU)), 4};
  }
  return {unit, encoding.unit_bytes};
}

/// How many bytes at the front are the same decoded.
std::size_t plain_prefix(std::string_view bytes) {
  const auto is_plain = [](std::uint8_t byte) { return byte != 0 && byte != '\r' && byte < 0x80; };
  return static_cast<std::size_t>(std::ranges::find_if_not(bytes, is_plain) - bytes.begin());
}

std::string size_in_words(std::size_t bytes) {
  constexpr std::size_t kMebibyte = std::size_t{1} << 20;
  return bytes % kMebibyte == 0 ? fmt::format("{} MiB", bytes / kMebibyte)
                                : fmt::format("{} bytes", bytes);
}

[[noreturn]] void cannot_read(const std::string& name) {
  const int error = errno;
  throw InputError({name}, "cannot be read: " + std::generic_category().message(error));
}

std::string read_bytes(std::FILE& file, const std::string& name, std::size_t max_bytes) {
  const auto check_size = [&](std::size_t size) {
    if (size <= max_bytes) return;
    throw InputError({name}, "is too large: the limit is " + size_in_words(max_bytes));
  };
  std::string bytes;
  struct stat status{};
  if (fstat(fileno(&file), &status) == 0 && S_ISREG(status.st_mode)) {
    check_size(static_cast<std::size_t>(status.st_size));
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 1U << 16U> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), &file)) {
    check_size(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(&file) != 0) cannot_read(name);
  return bytes;
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

std::string input_name(std::string_view path) {
  return std::string(path == "-" ? "<stdin>" : path);
}

std::string decode_text(std::string_view bytes, std::string_view file) {
  constexpr char32_t kByteOrderMark = 0xFEFF;
  const Encoding encoding = detect_encoding(bytes);
  std::string text;
  text.reserve(bytes.size() / encoding.unit_bytes);
  bool after_return = false;
  while (!bytes.empty()) {
    if (const std::size_t plain =
            encoding.unit_bytes == 1 && !after_return ? plain_prefix(bytes) : 0) {
      text += bytes.substr(0, plain);
      bytes.remove_prefix(plain);
      continue;
    }
    const auto [code, size] = first_character(bytes, encoding);
    bytes.remove_prefix(size);
    if (code == 0) throw InputError({std::string(file)}, "is binary, not text: it has a NUL byte");
    // Files that were joined together have marks in the middle too.
    const bool dropped = code == kByteOrderMark || (code == '\n' && after_return);
    after_return = code == '\r';
    if (!dropped) append_utf8(text, after_return ? '\n' : code);
  }
  return text;
}

std::string read_input(const std::string& path, std::size_t max_bytes) {
  const std::string name = input_name(path);
  if (path == "-") return decode_text(read_bytes(*stdin, name, max_bytes), name);
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  if (!file) cannot_read(name);
  return decode_text(read_bytes(*file, name, max_bytes), name);
}

}  // namespace aqs::check
