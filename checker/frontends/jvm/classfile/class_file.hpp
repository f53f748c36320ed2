#pragma once

// A class file (JVMS chapter 4), read and checked. Names are in its internal form, such as
// "java/lang/Object".

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace aqs::check::jvm {

/// A class file or jar is damaged, too large or too new. The message names the cause and the place.
class BadClassFile : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Access {
  std::uint16_t bits = 0;

  static constexpr std::uint16_t kPublic = 0x1, kPrivate = 0x2, kProtected = 0x4, kStatic = 0x8,
                                 kFinal = 0x10, kSynchronized = 0x20, kVolatile = 0x40,
                                 kBridge = 0x40, kNative = 0x100, kInterface = 0x200,
                                 kAbstract = 0x400, kSynthetic = 0x1000, kEnum = 0x4000;

  [[nodiscard]] constexpr bool has(std::uint16_t any) const { return (bits & any) != 0; }
};

using PoolIndex = std::uint16_t;

/// An entry of the constant pool, with the entries that it refers to already looked up.
struct Constant {
  enum class Tag : std::uint8_t {
    unused,  ///< Also for what only other entries refer to, such as a name and type.
    int32,
    float32,
    int64,
    float64,
    string,
    type,
    field,
    method,  ///< Of a class or an interface.
    method_handle,
    method_type,
    dynamic,
    call_site,
  };

  Tag tag = Tag::unused;
  std::uint64_t bits = 0;        ///< Of a number, zero-extended.
  std::u16string text{};         ///< Of a string.
  std::string owner{};           ///< The class of a type, field, method or method handle.
  std::string name{};            ///< Of a field, method, method handle, dynamic or call site.
  std::string descriptor{};      ///< Of those, or of a method type. It is well formed.
  std::uint8_t handle_kind = 0;  ///< Of a method handle: 1 to 9, as in JVMS 5.4.3.5.
  std::uint16_t bootstrap = 0;   ///< Of a dynamic or a call site. Indexes ClassFile::bootstraps.
};

struct Bootstrap {
  PoolIndex method = 0;  ///< A method handle.
  std::vector<PoolIndex> arguments;
};

struct FieldInfo {
  Access access;
  std::string name;
  std::string descriptor;
  PoolIndex constant = 0;  ///< A static field's ConstantValue, which fits its type; or 0.
};

/// A Code attribute as it is in the file. Offsets are bytecode indexes.
struct RawCode {
  struct Handler {
    std::uint16_t start = 0, end = 0, target = 0;
    PoolIndex type = 0;  ///< 0 catches everything.
  };
  struct Line {
    std::uint16_t start = 0, number = 0;
  };

  struct Local {
    std::uint16_t start = 0, index = 0;
    std::string name;
  };

  std::uint16_t max_stack = 0;
  std::uint16_t max_locals = 0;
  std::string bytes;
  std::vector<Handler> handlers{};
  std::vector<Line> lines{};
  std::vector<Local> locals{};
};

struct MethodInfo {
  Access access;
  std::string name;
  std::string descriptor;
  std::optional<RawCode> code{};          ///< Absent exactly if it is abstract or native.
  std::vector<std::string> exceptions{};  ///< Those that it declares.
};

struct ClassFile {
  std::string origin;  ///< Where it was read, for messages: "a.jar!/p/A.class".
  std::uint16_t major_version = 0;
  Access access;
  std::string name;
  std::string super;  ///< Empty only for java/lang/Object.
  std::vector<std::string> interfaces;
  std::string source_file;  ///< With no folder; empty if it is not recorded.
  std::vector<Constant> pool;
  std::vector<Bootstrap> bootstraps;
  std::vector<FieldInfo> fields;
  std::vector<MethodInfo> methods;
  std::vector<std::string> inner_classes;  ///< All that its InnerClasses attribute names.
};

inline constexpr std::size_t kMaxClassFileBytes = std::size_t{16} << 20;
/// Throws BadClassFile if `bytes` is more than that.
void require_class_file_size(std::uint64_t bytes, std::string_view origin);

/// Throws BadClassFile. Names become UTF-8. Code is checked only by `decode`.
ClassFile parse_class_file(std::string_view bytes, std::string origin);

/// A method's descriptor, split into those of fields. The result may also be "V".
struct Signature {
  std::vector<std::string> parameters;
  std::string result;

  /// Of a descriptor that is well formed.
  static Signature of(std::string_view descriptor);
  [[nodiscard]] std::size_t parameter_slots() const;
};

/// 2 for a long or a double, 0 for "V", and otherwise 1.
std::size_t slots_of(std::string_view descriptor);

std::string utf8_of(std::u16string_view text);
std::u16string utf16_of(std::string_view utf8);

}  // namespace aqs::check::jvm
