#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "checker/frontends/jvm/classfile/byte_reader.hpp"
#include "checker/frontends/jvm/classfile/class_file.hpp"

namespace aqs::check::jvm {

/// A constant pool as it is in the file (JVMS 4.4), whose bytes must outlive it. Each look-up
/// checks its index, and the form of what is there.
class ConstantPool {
 public:
  explicit ConstantPool(ByteReader& file);

  std::vector<Constant> constants();
  std::string text(PoolIndex index);
  /// `is_valid` accepts any `what`, such as "field name".
  std::string text(PoolIndex index, bool (*is_valid)(std::string_view), std::string_view what);
  /// Of a class entry that is no array.
  std::string class_name(PoolIndex index);

 private:
  enum class Kind : std::uint8_t {
    none = 0,
    utf8 = 1,
    int32 = 3,
    float32,
    int64,
    float64,
    type,
    string,
    field,
    method,
    interface_method,
    name_and_type,
    method_handle = 15,
    method_type,
    dynamic,
    call_site,
    module,
    package,
  };

  struct Entry {
    Kind kind = Kind::none;
    std::uint16_t first = 0, second = 0;
    std::uint64_t bits = 0;
    std::string_view bytes;
  };

  static Entry read_entry(ByteReader& file);
  const Entry& entry(PoolIndex index, Kind kind, std::string_view what) const;
  std::string_view spend_bytes(PoolIndex index);
  std::u16string wide_text(PoolIndex index);
  std::string type_name(PoolIndex index);
  Constant named(Constant::Tag tag, PoolIndex name_and_type);
  Constant member(const Entry& reference);
  Constant method_handle(const Entry& handle);
  Constant constant(const Entry& raw);

  const ByteReader& file_;
  std::vector<Entry> entries_;
  /// Every use of a text copies it, so a small file could otherwise ask for gigabytes.
  std::size_t text_budget_ = 2 * kMaxClassFileBytes;
};

/// `unused` if there is no such constant.
Constant::Tag tag_at(const ClassFile& file, std::size_t index);
/// How many slots the constant takes on the stack, or 0 if it cannot be loaded.
std::size_t loaded_slots(const ClassFile& file, std::size_t index);

}  // namespace aqs::check::jvm
