#include "checker/frontends/jvm/classfile/constant_pool.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/classfile/descriptors.hpp"
#include "checker/frontends/jvm/classfile/java_text.hpp"

namespace aqs::check::jvm {
namespace {

/// The kinds of method handle, from JVMS 5.4.3.5.
constexpr std::uint16_t kLastFieldHandle = 4, kConstructorHandle = 8, kLastHandle = 9;

bool is_type_name(std::string_view name) {
  return name.starts_with('[') ? is_field_descriptor(name) : is_class_name(name);
}

bool is_callable_name(std::string_view name) { return name != "<clinit>" && is_method_name(name); }

}  // namespace

ConstantPool::ConstantPool(ByteReader& file) : file_(file), entries_(1) {
  const std::size_t count = file.u2();
  while (entries_.size() < count) {
    const Kind kind = entries_.emplace_back(read_entry(file)).kind;
    if (kind == Kind::int64 || kind == Kind::float64) entries_.emplace_back();
  }
  if (entries_.size() != count) file.refuse("the constant pool does not have the size it states");
}

ConstantPool::Entry ConstantPool::read_entry(ByteReader& file) {
  Entry raw;
  raw.kind = static_cast<Kind>(file.u1());
  switch (raw.kind) {
    case Kind::utf8: raw.bytes = file.take(file.u2()); break;
    case Kind::int32:
    case Kind::float32: raw.bits = file.u4(); break;
    case Kind::int64:
    case Kind::float64: raw.bits = file.number(8); break;
    case Kind::type:
    case Kind::string:
    case Kind::method_type:
    case Kind::module:
    case Kind::package: raw.first = file.u2(); break;
    case Kind::field:
    case Kind::method:
    case Kind::interface_method:
    case Kind::name_and_type:
    case Kind::dynamic:
    case Kind::call_site:
    case Kind::method_handle:
      raw.first = raw.kind == Kind::method_handle ? file.u1() : file.u2();
      raw.second = file.u2();
      break;
    default:
      file.refuse(fmt::format("a constant has the unknown tag {}", static_cast<int>(raw.kind)));
  }
  return raw;
}

const ConstantPool::Entry& ConstantPool::entry(PoolIndex index, Kind kind,
                                               std::string_view what) const {
  if (index >= entries_.size() || entries_[index].kind != kind) {
    file_.refuse(fmt::format("constant {} is not {}", index, what));
  }
  return entries_[index];
}

std::string_view ConstantPool::spend_bytes(PoolIndex index) {
  const std::string_view bytes = entry(index, Kind::utf8, "a text").bytes;
  const std::size_t cost = bytes.size() + sizeof(std::string);
  if (cost > text_budget_) file_.refuse("its names and strings are too large in all");
  text_budget_ -= cost;
  return bytes;
}

std::u16string ConstantPool::wide_text(PoolIndex index) {
  std::optional<std::u16string> wide = utf16_of_modified_utf8(spend_bytes(index));
  if (!wide) file_.refuse(fmt::format("constant {} is not modified UTF-8", index));
  return std::move(*wide);
}

std::string ConstantPool::text(PoolIndex index) {
  const auto is_ascii = [](char byte) { return static_cast<signed char>(byte) > 0; };
  return std::ranges::all_of(entry(index, Kind::utf8, "a text").bytes, is_ascii)
             ? std::string(spend_bytes(index))
             : utf8_of(wide_text(index));
}

std::string ConstantPool::text(PoolIndex index, bool (*is_valid)(std::string_view),
                               std::string_view what) {
  std::string found = text(index);
  if (!is_valid(found)) file_.refuse(fmt::format("invalid {} '{}'", what, found));
  return found;
}

std::string ConstantPool::class_name(PoolIndex index) {
  return text(entry(index, Kind::type, "a class").first, is_class_name, "class name");
}

std::string ConstantPool::type_name(PoolIndex index) {
  return text(entry(index, Kind::type, "a class").first, is_type_name, "class name");
}

Constant ConstantPool::named(Constant::Tag tag, PoolIndex name_and_type) {
  const Entry& pair = entry(name_and_type, Kind::name_and_type, "a name and type");
  Constant result{.tag = tag};
  if (tag == Constant::Tag::field || tag == Constant::Tag::dynamic) {
    result.name = text(pair.first, is_field_name, "field name");
    result.descriptor = text(pair.second, is_field_descriptor, "field descriptor");
  } else {
    result.name = text(pair.first, is_callable_name, "method name");
    result.descriptor = text(pair.second, is_method_descriptor, "method descriptor");
  }
  return result;
}

Constant ConstantPool::member(const Entry& reference) {
  const bool is_field = reference.kind == Kind::field;
  Constant result =
      named(is_field ? Constant::Tag::field : Constant::Tag::method, reference.second);
  result.owner = type_name(reference.first);
  return result;
}

Constant ConstantPool::method_handle(const Entry& handle) {
  const auto [kind, index] = std::pair{handle.first, handle.second};
  if (kind == 0 || kind > kLastHandle) {
    file_.refuse(fmt::format("a method handle has the unknown kind {}", kind));
  }
  const bool of_interface =
      index < entries_.size() && entries_[index].kind == Kind::interface_method;
  Constant result =
      member(kind <= kLastFieldHandle
                 ? entry(index, Kind::field, "a field")
                 : entry(index, of_interface ? Kind::interface_method : Kind::method, "a method"));
  if (kind > kLastFieldHandle && (kind == kConstructorHandle) != (result.name == "<init>")) {
    file_.refuse(fmt::format("a method handle of kind {} names {}", kind, result.name));
  }
  result.tag = Constant::Tag::method_handle;
  result.handle_kind = static_cast<std::uint8_t>(kind);
  return result;
}

Constant ConstantPool::constant(const Entry& raw) {
  using Tag = Constant::Tag;
  switch (raw.kind) {
    case Kind::int32: return {.tag = Tag::int32, .bits = raw.bits};
    case Kind::float32: return {.tag = Tag::float32, .bits = raw.bits};
    case Kind::int64: return {.tag = Tag::int64, .bits = raw.bits};
    case Kind::float64: return {.tag = Tag::float64, .bits = raw.bits};
    case Kind::string: return {.tag = Tag::string, .text = wide_text(raw.first)};
    case Kind::type:
      return {.tag = Tag::type, .owner = text(raw.first, is_type_name, "class name")};
    case Kind::field:
    case Kind::method:
    case Kind::interface_method: return member(raw);
    case Kind::method_handle: return method_handle(raw);
    case Kind::method_type:
      return {.tag = Tag::method_type,
              .descriptor = text(raw.first, is_method_descriptor, "method descriptor")};
    case Kind::dynamic:
    case Kind::call_site: {
      Constant result =
          named(raw.kind == Kind::dynamic ? Tag::dynamic : Tag::call_site, raw.second);
      result.bootstrap = raw.first;
      return result;
    }
    default: return {};
  }
}

std::vector<Constant> ConstantPool::constants() {
  std::vector<Constant> all;
  all.reserve(entries_.size());
  for (const Entry& raw : entries_) all.push_back(constant(raw));
  return all;
}

Constant::Tag tag_at(const ClassFile& file, std::size_t index) {
  return index < file.pool.size() ? file.pool[index].tag : Constant::Tag::unused;
}

std::size_t loaded_slots(const ClassFile& file, std::size_t index) {
  using enum Constant::Tag;
  switch (tag_at(file, index)) {
    case int32:
    case float32:
    case string:
    case type:
    case method_handle:
    case method_type: return 1;
    case int64:
    case float64: return 2;
    case dynamic: return slots_of(file.pool[index].descriptor);
    default: return 0;
  }
}

}  // namespace aqs::check::jvm
