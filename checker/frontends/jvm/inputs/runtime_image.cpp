#include "checker/frontends/jvm/inputs/runtime_image.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "checker/frontends/jvm/classfile/byte_reader.hpp"
#include "checker/frontends/jvm/inputs/class_names.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::uint32_t kImageMagic = 0xCAFEDADA, kImageMajor = 1;
constexpr std::uint32_t kImageHashPrime = 0x01000193;
constexpr std::size_t kWordBytes = 4;

/// The words of the header.
struct ImageHeader {
  enum : std::uint8_t {
    magic,
    version,
    flags,
    resources,
    slots,
    location_bytes,
    string_bytes,
    size
  };
};

/// The attributes of a location.
struct ImageAttribute {
  enum : std::uint8_t { end, module, parent, base, extension, offset, compressed_size, size };
};

std::uint32_t image_hash(std::string_view path, std::uint32_t seed) {
  for (const char byte : path) seed = (seed * kImageHashPrime) ^ static_cast<std::uint8_t>(byte);
  return seed & 0x7FFFFFFFU;
}

}  // namespace

RuntimeImage::RuntimeImage(const std::filesystem::path& path) : origin_(path), file_(path) {
  ByteReader in(file_.bytes(), origin_, "the run-time image");
  const std::string_view header = in.take(ImageHeader::size * kWordBytes);
  if (word(header, ImageHeader::magic) != kImageMagic) in.refuse("it is not a run-time image");
  if (const std::uint32_t major = word(header, ImageHeader::version) >> 16U; major != kImageMajor) {
    in.refuse(fmt::format("the run-time image has the unknown version {}", major));
  }
  slots_ = word(header, ImageHeader::slots);
  if (slots_ == 0) in.refuse("the run-time image is empty");
  redirects_ = in.take(slots_ * kWordBytes);
  offsets_ = in.take(slots_ * kWordBytes);
  locations_ = in.take(word(header, ImageHeader::location_bytes));
  strings_ = in.take(word(header, ImageHeader::string_bytes));
  data_ = in.take(in.left());
}

/// A `size` of npos takes all that is left.
std::string_view RuntimeImage::slice(std::string_view bytes, std::uint64_t offset,
                                     std::uint64_t size) const {
  if (offset > bytes.size() || (size != std::string_view::npos && size > bytes.size() - offset)) {
    refuse_class_file(origin_, "the run-time image is damaged");
  }
  return bytes.substr(offset, size);
}

/// Words are in the byte order of the machine that the JDK is for.
std::uint32_t RuntimeImage::word(std::string_view table, std::size_t index) const {
  std::uint32_t value = 0;
  std::memcpy(&value, slice(table, index * kWordBytes, kWordBytes).data(), kWordBytes);
  return value;
}

std::string_view RuntimeImage::string_at(std::uint64_t offset) const {
  const std::string_view rest = slice(strings_, offset, std::string_view::npos);
  return rest.substr(0, rest.find('\0'));
}

RuntimeImage::Resource RuntimeImage::resource(std::size_t index) const {
  // Each attribute is five bits of kind, three of length, and then a big-endian number.
  std::array<std::uint64_t, 32> values{};
  ByteReader in(slice(locations_, word(offsets_, index), std::string_view::npos), origin_,
                "the run-time image");
  for (unsigned head = in.u1(); head >> 3U != ImageAttribute::end; head = in.u1()) {
    values[head >> 3U] = in.number((head & 7U) + 1);
  }
  std::string path;
  const auto append = [&](const char* before, std::size_t attribute, const char* after) {
    const std::string_view part = string_at(values[attribute]);
    if (!part.empty()) path.append(before).append(part).append(after);
  };
  append("/", ImageAttribute::module, "/");
  append("", ImageAttribute::parent, "/");
  append("", ImageAttribute::base, "");
  append(".", ImageAttribute::extension, "");
  return {path, values[ImageAttribute::offset], values[ImageAttribute::size],
          values[ImageAttribute::compressed_size] != 0};
}

std::optional<std::string_view> RuntimeImage::contents(std::string_view path) const {
  // A redirect is 0 for nothing, the complement of an index, or the seed of a second hash.
  const std::uint32_t redirect = word(redirects_, image_hash(path, kImageHashPrime) % slots_);
  if (redirect == 0) return std::nullopt;
  const bool is_index = static_cast<std::int32_t>(redirect) < 0;
  const Resource found = resource(is_index ? ~redirect : image_hash(path, redirect) % slots_);
  if (found.path != path) return std::nullopt;
  if (found.compressed) {
    refuse_class_file(
        origin_,
        "the run-time image is compressed; use a JDK that was not made with jlink --compress");
  }
  return slice(data_, found.offset, found.size);
}

std::optional<ClassFile> RuntimeImage::find(const std::string& name) const {
  if (!may_name_class(name, origin_)) return std::nullopt;
  std::string package = package_of(name);
  if (package.empty()) return std::nullopt;
  package.pop_back();
  std::ranges::replace(package, '/', '.');
  // Two words for each module that has a folder of that name: flags, and the module's name.
  const std::string_view modules = contents("/packages/" + package).value_or("");
  for (std::size_t at = 1; at < modules.size() / kWordBytes; at += 2) {
    const std::string path =
        fmt::format("/{}/{}{}", string_at(word(modules, at)), name, kClassSuffix);
    if (const auto bytes = contents(path)) return parse_class_named(name, *bytes, path.substr(1));
  }
  return std::nullopt;
}

std::vector<std::string> RuntimeImage::names_in(std::string_view module) const {
  const std::string folder = fmt::format("/{}/", module);
  std::vector<std::string> found;
  for (std::size_t index = 0; index < slots_; ++index) {
    const std::string path = resource(index).path;
    if (!path.starts_with(folder)) continue;
    if (auto name = class_at(path.substr(folder.size()), origin_))
      found.push_back(std::move(*name));
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace aqs::check::jvm
