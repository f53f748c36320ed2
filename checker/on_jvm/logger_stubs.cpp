#include "checker/on_jvm/logger_stubs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "checker/frontends/jvm/machine/natives.hpp"
#include "checker/frontends/jvm/machine/vm.hpp"

namespace aqs::check::jvm {
namespace {

bool is_plain_name(std::string_view name) {
  return std::ranges::all_of(name, [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '$' || letter == '/';
  });
}

class StubWriter {
 public:
  explicit StubWriter(const JavaCode& code) : code_(code) {}

  void read(const Method& method) {
    for (const Instruction& it : method.code().instructions) {
      if (it.opcode < Opcode::invokevirtual || it.opcode > Opcode::invokeinterface) continue;
      const Constant& callee = method.unit->file.pool[static_cast<PoolIndex>(it.operand)];
      if (!is_missing(callee.owner) || !is_plain_name(callee.name)) continue;
      Stub& stub = stubs_[callee.owner];
      stub.is_interface |= it.opcode == Opcode::invokeinterface;
      if (const std::optional<std::string> text = declaration_of(callee))
        stub.methods.emplace(*text, it.opcode == Opcode::invokestatic);
    }
  }

  [[nodiscard]] std::map<std::string, std::string> sources() const {
    std::map<std::string, std::string> all;
    for (const auto& [name, stub] : stubs_) {
      const std::size_t slash = name.rfind('/');
      std::string text =
          fmt::format("package {};\npublic {} {} {{\n", java_name_of(name.substr(0, slash)),
                      stub.is_interface ? "interface" : "class", name.substr(slash + 1));
      for (const auto& [method, is_static] : stub.methods)
        text += fmt::format("public {} {}\n",
                            is_static           ? "static"
                            : stub.is_interface ? "default"
                                                : "",
                            method);
      all[name + ".java"] = text + "}\n";
    }
    return all;
  }

 private:
  struct Stub {
    bool is_interface = false;
    std::map<std::string, bool> methods;
  };

  [[nodiscard]] bool is_missing(const std::string& name) const {
    return is_inert_class(name) && is_plain_name(name) && !code_.users.find(name) &&
           !code_.jdk.classes().find(name);
  }

  /// Absent for a class of the user's, which the compiler is not shown.
  std::optional<std::string> type_of(const std::string& descriptor) {
    if (descriptor.size() == 1) return std::string(primitive_of(descriptor[0]).name);
    if (descriptor[0] == '[') {
      const std::optional<std::string> element = type_of(descriptor.substr(1));
      return element ? std::optional(*element + "[]") : std::nullopt;
    }
    std::string name = descriptor.substr(1, descriptor.size() - 2);
    if (is_missing(name)) return java_name_of(stubs_.try_emplace(name).first->first);
    if (!name.starts_with("java/") || !code_.jdk.classes().find(name)) return std::nullopt;
    std::ranges::replace(name, '$', '.');
    return java_name_of(name);
  }

  std::optional<std::string> declaration_of(const Constant& method) {
    const Signature signature = Signature::of(method.descriptor);
    std::string parameters;
    for (std::size_t count = 0; const std::string& parameter : signature.parameters) {
      const std::optional<std::string> type = type_of(parameter);
      if (!type) return std::nullopt;
      parameters += fmt::format("{}{} p{}", count == 0 ? "" : ", ", *type, count);
      ++count;
    }
    const std::string& result = signature.result;
    const std::optional<std::string> type = type_of(result);
    if (!type) return std::nullopt;
    const bool is_stub = result[0] == 'L' && is_missing(result.substr(1, result.size() - 2));
    const std::string value = result == "V"                 ? ""
                              : result == "Z"               ? "false"
                              : result.size() == 1          ? "0"
                              : is_stub                     ? fmt::format("new {}() {{}}", *type)
                              : *type == "java.lang.String" ? "\"\""
                                                            : "null";
    return fmt::format("{} {}({}) {{ return {}; }}", *type, method.name, parameters, value);
  }

  const JavaCode& code_;
  std::map<std::string, Stub> stubs_;
};

}  // namespace

std::map<std::string, std::string> logger_stubs(const JavaCode& code, const Vm& vm) {
  StubWriter writer(code);
  for (const Class& type : vm.classes.loaded()) {
    for (const Method& method : type.methods) {
      if (type.is_users && method.info->code) writer.read(method);
    }
  }
  return writer.sources();
}

}  // namespace aqs::check::jvm
