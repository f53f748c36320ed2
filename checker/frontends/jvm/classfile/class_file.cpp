#include "checker/frontends/jvm/classfile/class_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/frontends/jvm/classfile/byte_reader.hpp"
#include "checker/frontends/jvm/classfile/constant_pool.hpp"
#include "checker/frontends/jvm/classfile/descriptors.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::uint32_t kClassMagic = 0xCAFEBABE;
constexpr std::uint16_t kOldestMajor = 45, kNewestMajor = 69, kMajorAboveJava = 44;
constexpr std::uint16_t kMajorOfJava7 = 51;
constexpr std::uint16_t kModuleFlag = 0x8000;
constexpr std::size_t kMaxCodeBytes = 65535;

std::uint16_t read_major_version(ByteReader& in) {
  if (in.u4() != kClassMagic) in.refuse("it is not a class file");
  in.u2();
  const std::uint16_t major = in.u2();
  if (major < kOldestMajor) in.refuse(fmt::format("there is no class file version {}", major));
  if (major > kNewestMajor) {
    in.refuse(
        fmt::format("class file version {} (Java {}) is too new; the newest known is {} (Java {})",
                    major, major - kMajorAboveJava, kNewestMajor, kNewestMajor - kMajorAboveJava));
  }
  return major;
}

Constant::Tag constant_tag_for(std::string_view descriptor) {
  if (descriptor == "J") return Constant::Tag::int64;
  if (descriptor == "D") return Constant::Tag::float64;
  if (descriptor == "F") return Constant::Tag::float32;
  if (descriptor == "Ljava/lang/String;") return Constant::Tag::string;
  return descriptor.size() == 1 ? Constant::Tag::int32 : Constant::Tag::unused;
}

/// Reads a u2, and then that many items.
template <class Read>
void read_counted(ByteReader& in, const Read& read_item) {
  for (std::uint16_t left = in.u2(); left > 0; --left) read_item();
}

/// Reads what follows the version into `file`.
class ClassParser {
 public:
  ClassParser(ByteReader& in, ClassFile& file) : in_(in), file_(file), pool_(in) {}

  void parse() {
    file_.pool = pool_.constants();
    read_heading();
    read_counted(in_, [&] { file_.fields.push_back(read_field()); });
    read_counted(in_, [&] { file_.methods.push_back(read_method()); });
    read_attributes(
        in_, [&](std::string_view name, ByteReader& body) { read_class_attribute(name, body); });
    in_.expect_end();
    require_distinct(file_.fields);
    require_distinct(file_.methods);
    require_bootstraps();
  }

 private:
  template <class Read>
  void read_attributes(ByteReader& in, const Read& read_body) {
    read_counted(in, [&] {
      const std::string name = pool_.text(in.u2());
      ByteReader body = in.part(in.u4(), "an attribute");
      read_body(name, body);
    });
  }

  void read_heading() {
    file_.access = {in_.u2()};
    file_.name = pool_.class_name(in_.u2());
    if (const PoolIndex super = in_.u2(); super != 0) file_.super = pool_.class_name(super);
    if (file_.super.empty() && file_.access.has(kModuleFlag))
      in_.refuse("it describes a module, not a class");
    if (file_.super.empty() != (file_.name == "java/lang/Object")) {
      in_.refuse("every class but java.lang.Object has a superclass");
    }
    read_counted(in_, [&] { file_.interfaces.push_back(pool_.class_name(in_.u2())); });
  }

  FieldInfo read_field() {
    FieldInfo field;
    field.access = {in_.u2()};
    field.name = pool_.text(in_.u2(), is_field_name, "field name");
    field.descriptor = pool_.text(in_.u2(), is_field_descriptor, "field descriptor");
    read_attributes(in_, [&](std::string_view name, ByteReader& body) {
      if (name != "ConstantValue" || !field.access.has(Access::kStatic)) return;
      field.constant = body.u2();
      const Constant::Tag tag = tag_at(file_, field.constant);
      if (tag == Constant::Tag::unused || tag != constant_tag_for(field.descriptor)) {
        in_.refuse(fmt::format("the constant of field {} does not fit its type", field.name));
      }
    });
    return field;
  }

  MethodInfo read_method() {
    MethodInfo method;
    method.access = {in_.u2()};
    method.name = pool_.text(in_.u2(), is_method_name, "method name");
    method.descriptor = pool_.text(in_.u2(), is_method_descriptor, "method descriptor");
    if (method.name.starts_with('<')) check_initializer(method);
    read_attributes(in_, [&](std::string_view name, ByteReader& body) {
      if (name == "Code") {
        if (method.code) in_.refuse(fmt::format("method {} has code twice", method.name));
        method.code = read_code(body, method.name);
      } else if (name == "Exceptions") {
        read_counted(body, [&] { method.exceptions.push_back(pool_.class_name(body.u2())); });
      }
    });
    if (method.code.has_value() == method.access.has(Access::kAbstract | Access::kNative)) {
      in_.refuse(fmt::format("method {} {}", method.name,
                             method.code ? "is abstract or native, but has code" : "has no code"));
    }
    return method;
  }

  void check_initializer(MethodInfo& method) const {
    const bool of_class = method.name == "<clinit>";
    // JVMS 4.6 has a class initializer's other flags ignored, and in old files this one too.
    if (of_class && (file_.major_version < kMajorOfJava7 || method.access.has(Access::kStatic))) {
      method.access = {Access::kStatic};
    }
    if (method.access.has(Access::kStatic) != of_class ||
        !(of_class ? method.descriptor == "()V" : method.descriptor.ends_with(")V"))) {
      in_.refuse(fmt::format("{}{} is not a valid initializer", method.name, method.descriptor));
    }
  }

  RawCode read_code(ByteReader& in, std::string_view method) {
    RawCode code;
    code.max_stack = in.u2();
    code.max_locals = in.u2();
    const std::uint32_t size = in.u4();
    if (size == 0 || size > kMaxCodeBytes) {
      in.refuse(fmt::format("method {} has {} bytes of code", method, size));
    }
    code.bytes = in.take(size);
    read_counted(in, [&] { code.handlers.push_back({in.u2(), in.u2(), in.u2(), in.u2()}); });
    read_attributes(in, [&](std::string_view name, ByteReader& body) {
      if (name == "LocalVariableTable")
        read_counted(body, [&] { code.locals.push_back(read_local(body)); });
      if (name != "LineNumberTable") return;
      read_counted(body, [&] { code.lines.push_back({body.u2(), body.u2()}); });
    });
    in.expect_end();
    return code;
  }

  RawCode::Local read_local(ByteReader& in) {
    RawCode::Local local{.start = in.u2()};
    in.u2();  // Its length.
    local.name = pool_.text(in.u2());
    in.u2();  // Its type.
    local.index = in.u2();
    return local;
  }

  void read_class_attribute(std::string_view name, ByteReader& body) {
    if (name == "SourceFile") {
      const std::string path = pool_.text(body.u2());
      file_.source_file = path.substr(path.find_last_of("/\\") + 1);
    } else if (name == "BootstrapMethods") {
      read_counted(body, [&] { file_.bootstraps.push_back(read_bootstrap(body)); });
    } else if (name == "InnerClasses") {
      read_counted(body, [&] {
        file_.inner_classes.push_back(pool_.class_name(body.u2()));
        body.take(6);  // Its outer class, simple name and flags.
      });
    }
  }

  Bootstrap read_bootstrap(ByteReader& in) const {
    Bootstrap bootstrap;
    bootstrap.method = in.u2();
    if (tag_at(file_, bootstrap.method) != Constant::Tag::method_handle) {
      in.refuse("a bootstrap method is not a method handle");
    }
    read_counted(in, [&] {
      if (loaded_slots(file_, bootstrap.arguments.emplace_back(in.u2())) == 0) {
        in.refuse("a bootstrap argument is not a loadable constant");
      }
    });
    return bootstrap;
  }

  template <class Member>
  void require_distinct(const std::vector<Member>& members) const {
    std::vector<std::pair<std::string_view, std::string_view>> keys;
    keys.reserve(members.size());
    for (const Member& member : members) keys.emplace_back(member.name, member.descriptor);
    std::ranges::sort(keys);
    if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end()) {
      in_.refuse(fmt::format("{} {} is declared twice", twice->first, twice->second));
    }
  }

  void require_bootstraps() const {
    for (const Constant& constant : file_.pool) {
      if ((constant.tag == Constant::Tag::dynamic || constant.tag == Constant::Tag::call_site) &&
          constant.bootstrap >= file_.bootstraps.size()) {
        in_.refuse(fmt::format("there is no bootstrap method {}", constant.bootstrap));
      }
    }
  }

  ByteReader& in_;
  ClassFile& file_;
  ConstantPool pool_;
};

}  // namespace

void require_class_file_size(std::uint64_t bytes, std::string_view origin) {
  if (bytes > kMaxClassFileBytes) {
    refuse_class_file(origin, fmt::format("it is too large: {} bytes, and the limit is {} MiB",
                                          bytes, kMaxClassFileBytes >> 20));
  }
}

ClassFile parse_class_file(std::string_view bytes, std::string origin) {
  require_class_file_size(bytes.size(), origin);
  ClassFile file;
  file.origin = std::move(origin);
  ByteReader in(bytes, file.origin, "the class file");
  file.major_version = read_major_version(in);
  ClassParser(in, file).parse();
  return file;
}

}  // namespace aqs::check::jvm
