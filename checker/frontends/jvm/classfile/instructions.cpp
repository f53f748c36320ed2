#include "checker/frontends/jvm/classfile/instructions.hpp"

#include <fmt/format.h>

#include <utility>

#include "checker/frontends/jvm/classfile/byte_reader.hpp"
#include "checker/frontends/jvm/classfile/constant_pool.hpp"

namespace aqs::check::jvm {
namespace {

/// Loads and stores come in the order int, long, float, double, reference.
constexpr int kLocalTypes = 5, kShortForms = 4;
constexpr int kFirstArrayType = 4, kLastArrayType = 11;

constexpr int distance_from(Opcode first, Opcode opcode) {
  return static_cast<int>(opcode) - static_cast<int>(first);
}

constexpr bool is_within(Opcode first, int count, Opcode opcode) {
  return opcode >= first && distance_from(first, opcode) < count;
}

class InstructionReader {
 public:
  InstructionReader(const MethodPlace& place, Code& code)
      : place_(place),
        code_(code),
        where_(place.text()),
        in_(place.method.code->bytes, where_, "the last instruction") {}

  void read_all() {
    while (in_.left() > 0) {
      next_ = {.offset = static_cast<std::uint16_t>(position())};
      read_one();
      const int locals = locals_used(next_.opcode);
      if (locals > 0 && next_.operand + locals > code_.max_locals) {
        refuse(fmt::format("there is no local {}", next_.operand + locals - 1));
      }
      code_.instructions.push_back(next_);
    }
  }

 private:
  [[nodiscard]] std::size_t position() const {
    return place_.method.code->bytes.size() - in_.left();
  }
  [[noreturn]] void refuse(std::string_view cause) const { place_.refuse_at(next_.offset, cause); }

  void read_one() {
    next_.opcode = static_cast<Opcode>(in_.u1());
    const bool wide = next_.opcode == Opcode::wide;
    if (wide) next_.opcode = static_cast<Opcode>(in_.u1());
    if (read_local(wide)) return;
    if (wide) refuse("wide is followed by an instruction that has no wide form");
    if (next_.opcode > Opcode::jsr_w)
      refuse(fmt::format("unknown opcode {}", static_cast<int>(next_.opcode)));
    if (!read_short_local() && !read_jump() && !read_constant()) read_reference();
  }

  void set_local(bool stores, int type, int local) {
    const bool two_slots = type % 2 == 1;
    if (stores) {
      next_.opcode = two_slots ? Opcode::lstore : Opcode::istore;
    } else {
      next_.opcode = two_slots ? Opcode::lload : Opcode::iload;
    }
    next_.operand = local;
  }

  bool read_local(bool wide) {
    const auto read_index = [&]() -> int { return wide ? in_.u2() : in_.u1(); };
    for (const Opcode first : {Opcode::iload, Opcode::istore}) {
      if (!is_within(first, kLocalTypes, next_.opcode)) continue;
      set_local(first == Opcode::istore, distance_from(first, next_.opcode), read_index());
      return true;
    }
    if (next_.opcode != Opcode::iinc && next_.opcode != Opcode::ret) return false;
    next_.operand = read_index();
    if (next_.opcode == Opcode::iinc) next_.extra = wide ? in_.s2() : in_.s1();
    return true;
  }

  bool read_short_local() {
    for (const Opcode first : {Opcode::iload_0, Opcode::istore_0}) {
      if (!is_within(first, kLocalTypes * kShortForms, next_.opcode)) continue;
      const int form = distance_from(first, next_.opcode);
      set_local(first == Opcode::istore_0, form / kShortForms, form % kShortForms);
      return true;
    }
    return false;
  }

  /// A target before the start wraps round to one far beyond the end.
  [[nodiscard]] Pc target_at(std::int32_t distance) const {
    return next_.offset + static_cast<Pc>(distance);
  }

  bool read_jump() {
    if (next_.opcode == Opcode::tableswitch || next_.opcode == Opcode::lookupswitch) {
      read_switch();
    } else if (next_.opcode == Opcode::goto_w || next_.opcode == Opcode::jsr_w) {
      next_.opcode = next_.opcode == Opcode::goto_w ? Opcode::goto_ : Opcode::jsr;
      next_.target = target_at(in_.s4());
    } else if (has_target(next_.opcode)) {
      next_.target = target_at(in_.s2());
    } else {
      return false;
    }
    return true;
  }

  void read_switch() {
    in_.take((4 - position() % 4) % 4);
    next_.target = target_at(in_.s4());
    next_.operand = static_cast<std::int32_t>(code_.switches.size());
    auto& cases = code_.switches.emplace_back();
    if (next_.opcode == Opcode::tableswitch) {
      const std::int64_t low = in_.s4(), high = in_.s4();
      if (low > high) refuse("a switch's range is empty");
      for (std::int64_t key = low; key <= high; ++key) {
        cases.emplace_back(static_cast<std::int32_t>(key), target_at(in_.s4()));
      }
    } else {
      for (std::uint32_t left = in_.u4(); left > 0; --left) {
        const std::int32_t key = in_.s4();
        if (!cases.empty() && key <= cases.back().first) refuse("a switch's keys are out of order");
        cases.emplace_back(key, target_at(in_.s4()));
      }
    }
    next_.opcode = Opcode::lookupswitch;
  }

  bool read_constant() {
    const Opcode opcode = next_.opcode;
    if (opcode >= Opcode::iconst_m1 && opcode <= Opcode::iconst_5) {
      next_.opcode = Opcode::sipush;
      next_.operand = distance_from(Opcode::iconst_0, opcode);
    } else if (opcode == Opcode::bipush || opcode == Opcode::sipush) {
      next_.opcode = Opcode::sipush;
      next_.operand = opcode == Opcode::bipush ? in_.s1() : in_.s2();
    } else if (opcode >= Opcode::ldc && opcode <= Opcode::ldc2_w) {
      next_.opcode = Opcode::ldc;
      next_.operand = opcode == Opcode::ldc ? in_.u1() : in_.u2();
      if (loaded_slots(place_.file, next_.operand) != (opcode == Opcode::ldc2_w ? 2U : 1U))
        refuse_constant();
    } else {
      return false;
    }
    return true;
  }

  [[noreturn]] void refuse_constant() const {
    refuse(fmt::format("constant {} does not fit the instruction", next_.operand));
  }

  const Constant& read_pool_index(Constant::Tag tag) {
    next_.operand = in_.u2();
    if (tag_at(place_.file, next_.operand) != tag) refuse_constant();
    return place_.file.pool[next_.operand];
  }

  void read_reference() {
    using Tag = Constant::Tag;
    switch (next_.opcode) {
      case Opcode::getstatic:
      case Opcode::putstatic:
      case Opcode::getfield:
      case Opcode::putfield: read_pool_index(Tag::field); break;
      case Opcode::invokespecial: read_pool_index(Tag::method); break;
      case Opcode::invokevirtual:
      case Opcode::invokestatic:
      case Opcode::invokeinterface:
        if (read_pool_index(Tag::method).name == "<init>") refuse_constant();
        if (next_.opcode == Opcode::invokeinterface) in_.take(2);
        break;
      case Opcode::invokedynamic:
        read_pool_index(Tag::call_site);
        in_.take(2);
        break;
      case Opcode::new_:
        if (read_pool_index(Tag::type).owner.starts_with('[')) refuse_constant();
        break;
      case Opcode::anewarray:
      case Opcode::checkcast:
      case Opcode::instanceof: read_pool_index(Tag::type); break;
      case Opcode::multianewarray: {
        const std::size_t dimensions = read_pool_index(Tag::type).owner.find_first_not_of('[');
        next_.extra = in_.u1();
        if (next_.extra == 0 || std::cmp_greater(next_.extra, dimensions)) refuse_constant();
        break;
      }
      case Opcode::newarray:
        next_.operand = in_.u1();
        if (next_.operand < kFirstArrayType || next_.operand > kLastArrayType) {
          refuse(fmt::format("unknown array type {}", next_.operand));
        }
        break;
      default: break;
    }
  }

  const MethodPlace& place_;
  Code& code_;
  std::string where_;
  ByteReader in_;
  Instruction next_;
};

}  // namespace

void read_instructions(const MethodPlace& place, Code& code) {
  InstructionReader(place, code).read_all();
}

}  // namespace aqs::check::jvm
