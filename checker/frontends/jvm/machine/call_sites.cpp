#include "checker/frontends/jvm/machine/call_sites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/frontends/jvm/machine/assembler.hpp"

namespace aqs::check::jvm {
namespace {

const std::string kBuilder = "java/lang/StringBuilder";
const std::string kObjectType = "Ljava/lang/Object;";
const std::string kStringType = "Ljava/lang/String;";
const std::string kEntry = "callSite";

enum HandleKind : std::uint8_t { invoke_virtual = 5, invoke_static, invoke_special, invoke_new };

class Linker {
 public:
  Linker(const Method& caller, PoolIndex index)
      : file_(caller.unit->file),
        site_(file_.pool[index]),
        bootstrap_(file_.bootstraps[site_.bootstrap]),
        signature_(Signature::of(site_.descriptor)),
        name_(fmt::format("{}$Lambda{}", file_.name, index)),
        out_(name_) {}

  ClassFile link() {
    const Constant& method = file_.pool[bootstrap_.method];
    if (method.owner == "java/lang/invoke/LambdaMetafactory") {
      lambda(method.name == "altMetafactory");
    } else if (method.owner == "java/lang/invoke/StringConcatFactory") {
      concatenation(method.name == "makeConcat"
                        ? std::u16string(signature_.parameters.size(), u'\1')
                        : argument(0, Constant::Tag::string).text);
    } else if (method.owner == "java/lang/runtime/ObjectMethods") {
      record_method();
    } else if (method.owner == "java/lang/runtime/SwitchBootstraps") {
      pattern_switch();
    } else {
      throw Unfollowable(fmt::format("the checker cannot follow invokedynamic through {}.{}",
                                     java_name_of(method.owner), method.name));
    }
    return std::move(out_.file());
  }

 private:
  [[noreturn]] void reject() const {
    throw BadClassFile(file_.origin + ": a bootstrap method has the wrong arguments");
  }

  [[nodiscard]] const Constant& argument(std::size_t position, Constant::Tag tag) const {
    if (position >= bootstrap_.arguments.size()) reject();
    const Constant& constant = file_.pool[bootstrap_.arguments[position]];
    if (constant.tag != tag) reject();
    return constant;
  }

  void lambda(bool has_extras) {
    if (signature_.result[0] != 'L') reject();
    out_.file().interfaces = {signature_.result.substr(1, signature_.result.size() - 2)};
    for (const std::string& type : signature_.parameters) {
      out_.file().fields.push_back(
          {{Access::kFinal}, fmt::format("captured{}", out_.file().fields.size() + 1), type});
    }
    std::vector<std::string> descriptors = {argument(0, Constant::Tag::method_type).descriptor};
    if (has_extras) read_extras(descriptors);
    for (const std::string& descriptor : descriptors) forward(descriptor);

    // One that captures nothing is made once, as on a JVM.
    const bool is_shared = signature_.parameters.empty();
    out_.begin(is_shared ? "<clinit>" : kEntry, is_shared ? "()V" : site_.descriptor, true);
    out_.emit(Opcode::new_, {.tag = Constant::Tag::type, .owner = name_});
    for (const FieldInfo& field : out_.file().fields) {
      out_.emit(Opcode::dup);
      out_.use_field(Opcode::putfield, name_, field.name, out_.load_next());
    }
    if (is_shared) {
      out_.file().fields.push_back(
          {{Access::kFinal | Access::kStatic}, "lambda", signature_.result});
      out_.use_field(Opcode::putstatic, name_, "lambda", signature_.result);
      out_.end();
      out_.begin(kEntry, site_.descriptor, true);
      out_.use_field(Opcode::getstatic, name_, "lambda", signature_.result);
    }
    out_.end();
  }

  void read_extras(std::vector<std::string>& descriptors) {
    constexpr unsigned kSerializable = 1, kMarkers = 2, kBridges = 4;
    std::size_t next = 3;
    const auto count = [&] { return argument(next++, Constant::Tag::int32).bits; };
    const std::uint64_t flags = count();
    if ((flags & kSerializable) != 0) out_.file().interfaces.emplace_back("java/io/Serializable");
    for (std::uint64_t left = (flags & kMarkers) != 0 ? count() : 0; left > 0; --left)
      out_.file().interfaces.push_back(argument(next++, Constant::Tag::type).owner);
    for (std::uint64_t left = (flags & kBridges) != 0 ? count() : 0; left > 0; --left)
      descriptors.push_back(argument(next++, Constant::Tag::method_type).descriptor);
  }

  void forward(const std::string& descriptor) {
    const Constant& target = argument(1, Constant::Tag::method_handle);
    const Signature own = Signature::of(descriptor);
    const Signature exact = Signature::of(argument(2, Constant::Tag::method_type).descriptor);
    if (target.handle_kind < invoke_virtual) reject();
    Signature wanted = Signature::of(target.descriptor);
    out_.begin(site_.name, descriptor, false);
    if (target.handle_kind == invoke_new) {
      out_.make(target.owner);
      wanted.result = descriptor_of(target.owner);
    } else if (target.handle_kind != invoke_static) {
      wanted.parameters.insert(wanted.parameters.begin(), descriptor_of(target.owner));
    }
    std::size_t position = signature_.parameters.size();
    if (exact.parameters.size() != own.parameters.size() ||
        wanted.parameters.size() != position + own.parameters.size())
      reject();
    for (const FieldInfo& field : out_.file().fields) {
      out_.load_this();
      out_.use_field(Opcode::getfield, name_, field.name, field.descriptor);
    }
    for (const std::string& type : exact.parameters) {
      out_.convert(out_.load_next(), type);
      out_.convert(type, wanted.parameters[position++]);
    }
    out_.invoke(target.handle_kind == invoke_static ? Opcode::invokestatic
                : target.handle_kind == invoke_special || target.handle_kind == invoke_new
                    ? Opcode::invokespecial
                    : Opcode::invokevirtual,
                target.owner, target.name, target.descriptor);
    out_.convert(wanted.result, own.result);
    out_.end();
  }

  void begin_text() {
    out_.begin(kEntry, site_.descriptor, true);
    out_.make(kBuilder);
    out_.invoke(Opcode::invokespecial, kBuilder, "<init>", "()V");
  }
  void append(const std::string& type) {
    const std::string taken = type.size() > 1              ? kObjectType
                              : type == "B" || type == "S" ? "I"
                                                           : type;
    out_.invoke(Opcode::invokevirtual, kBuilder, "append",
                fmt::format("({})L{};", taken, kBuilder));
  }
  void append_text(const std::u16string& text) {
    if (text.empty()) return;
    out_.emit(Opcode::ldc_w, {.tag = Constant::Tag::string, .text = text});
    append(kStringType);
  }
  void end_text() {
    out_.invoke(Opcode::invokevirtual, kBuilder, "toString", "()" + kStringType);
    out_.end();
  }

  void concatenation(const std::u16string& recipe) {
    if (std::cmp_not_equal(std::ranges::count(recipe, u'\1'), signature_.parameters.size()))
      reject();
    begin_text();
    std::u16string text;
    for (std::size_t constants = 0; const char16_t unit : recipe) {
      if (unit == u'\1') {
        append_text(std::exchange(text, {}));
        append(out_.load_next());
      } else {
        text += unit == u'\2' ? argument(++constants, Constant::Tag::string).text
                              : std::u16string(1, unit);
      }
    }
    append_text(text);
    end_text();
  }

  /// Pushes an Object[] whose elements `push` leaves on the stack, and returns the types of.
  template <class Push>
  void push_array(std::size_t first, Push push) {
    const std::size_t count = bootstrap_.arguments.size() - first;
    out_.push_number(static_cast<std::int64_t>(count), false);
    out_.emit(Opcode::anewarray, {.tag = Constant::Tag::type, .owner = kObjectClass});
    for (std::size_t index = 0; index < count; ++index) {
      out_.emit(Opcode::dup);
      out_.push_number(static_cast<std::int64_t>(index), false);
      out_.convert(push(first + index), kObjectType);
      out_.emit(Opcode::aastore);
    }
  }

  void record_method() {
    const Constant& type = argument(0, Constant::Tag::type);
    const Constant& names = argument(1, Constant::Tag::string);
    out_.file().interfaces = {"java/util/function/Function"};
    out_.begin("apply", fmt::format("({0}){0}", kObjectType), false);
    push_array(2, [&](std::size_t position) {
      const Constant& getter = argument(position, Constant::Tag::method_handle);
      out_.load_parameter(0);
      out_.use_field(Opcode::getfield, getter.owner, getter.name, getter.descriptor);
      return getter.descriptor;
    });
    out_.end();

    out_.begin(kEntry, site_.descriptor, true);
    out_.emit(Opcode::new_, {.tag = Constant::Tag::type, .owner = name_});
    out_.emit(Opcode::ldc_w, type);
    out_.emit(Opcode::ldc_w, names);
    std::string parameters = "Ljava/util/function/Function;Ljava/lang/Class;" + kStringType;
    for (std::size_t left = signature_.parameters.size(); left > 0; --left) {
      out_.load_next();
      parameters += kObjectType;
    }
    out_.invoke(Opcode::invokestatic, "aqs/standin/Records", site_.name,
                fmt::format("({}){}", parameters, signature_.result));
    out_.end();
  }

  void pattern_switch() {
    if (signature_.parameters.size() != 2) reject();
    out_.begin(kEntry, site_.descriptor, true);
    out_.convert(out_.load_next(), kObjectType);
    out_.load_next();
    push_array(0, [&](std::size_t position) {
      const Constant& label = file_.pool[bootstrap_.arguments[position]];
      out_.emit(Opcode::ldc_w, label);
      return label.tag == Constant::Tag::int32 ? "I" : kObjectType;
    });
    out_.invoke(Opcode::invokestatic, "aqs/standin/Records", "firstMatch",
                fmt::format("({0}I[{0})I", kObjectType));
    out_.end();
  }

  const ClassFile& file_;
  const Constant& site_;
  const Bootstrap& bootstrap_;
  Signature signature_;
  std::string name_;
  Assembler out_;
};

}  // namespace

Method& link_call_site(ClassLoader& classes, const Method& caller, PoolIndex site) {
  return classes.method(classes.define(Linker(caller, site).link()).name, kEntry);
}

}  // namespace aqs::check::jvm
