#pragma once

#include <string>
#include <string_view>

#include "checker/frontends/jvm/classfile/class_file.hpp"
#include "checker/frontends/jvm/classfile/opcodes.hpp"

namespace aqs::check::jvm {

/// Writes a class whose methods have no branches. Types are descriptors, and owners are names.
class Assembler {
 public:
  explicit Assembler(std::string name);

  [[nodiscard]] ClassFile& file() { return file_; }

  /// What follows goes into this method.
  void begin(std::string name, std::string descriptor, bool is_static);
  /// Returns what is on the stack.
  void end();

  void emit(Opcode opcode);
  void emit(Opcode opcode, Constant constant);
  void push_number(std::int64_t number, bool is_long);
  /// Pushes the next parameter, and returns its type.
  std::string load_next();
  void load_parameter(std::size_t position);
  void load_this();
  void use_field(Opcode opcode, const std::string& owner, const std::string& name,
                 const std::string& type);
  void invoke(Opcode opcode, const std::string& owner, const std::string& name,
              const std::string& descriptor);
  /// Leaves it on the stack twice, for its constructor.
  void make(const std::string& type_name);
  /// Casts, boxes, unboxes, widens or drops what is on the stack.
  void convert(const std::string& from, const std::string& to);

 private:
  std::string& bytes() { return file_.methods.back().code->bytes; }

  ClassFile file_;
  Signature signature_;
  std::size_t next_parameter_ = 0;
  std::size_t first_local_ = 0;
};

std::string descriptor_of(const std::string& class_name);

}  // namespace aqs::check::jvm
