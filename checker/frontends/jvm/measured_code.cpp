#include "checker/frontends/jvm/measured_code.hpp"

#include <algorithm>

#include "reports/results/names.hpp"

namespace aqs::check::jvm {

MeasuredCode::MeasuredCode(ClassLoader& classes, Class& audited) {
  std::vector<Class*> all = {&audited};
  const auto add = [&](Class* type) {
    if (type != nullptr && type->is_users && std::ranges::count(all, type) == 0)
      all.push_back(type);
  };
  for (std::size_t done = 0; audited.is_users && done < all.size(); ++done) {
    Class& type = *all[done];
    add(type.super);
    for (const std::string& inner : type.unit->file.inner_classes) {
      try {
        if (inner.starts_with(type.name + "$")) add(classes.find(inner));
      } catch (const Unfollowable&) {  // NOLINT(bugprone-empty-catch): no call can reach it either.
      }
    }
    if (type.access.has(Access::kEnum)) continue;
    for (Method& method : type.methods) {
      if (method.author == Author::user && method.info->code && !method.name.starts_with('<'))
        measure(method);
    }
  }
}

void MeasuredCode::measure(Method& method) {
  const Code& code = method.code();
  const std::vector<Constant>& pool = method.unit->file.pool;
  // An audit looks for hooks by the names that they have in C++.
  const char* function = method.hook ? name_of(*method.hook).data() : method.label.c_str();
  method.blocks.assign(code.instructions.size(), std::nullopt);
  for (Pc pc = 0; pc < code.instructions.size(); ++pc) {
    const Instruction& it = code.instructions[pc];
    if (pc == 0 || it.begins_block) {
      method.blocks[pc] = static_cast<BlockId>(blocks.size());
      const bool only_cleans_up = std::ranges::any_of(
          code.handlers,
          [&](const Code::Handler& handler) { return handler.target == pc && handler.type == 0; });
      blocks.push_back({.is_branch = !only_cleans_up});
    }
    CodeBlock& block = blocks.back();
    if (it.line != 0 && std::ranges::count(block.lines, it.line, &CodeSite::line) == 0)
      block.lines.push_back({method.unit->source.c_str(), function, it.line});
    if (it.opcode == Opcode::sipush) constants.insert(it.operand);
    if (it.opcode != Opcode::ldc && it.opcode != Opcode::new_) continue;
    const Constant& constant = pool[static_cast<PoolIndex>(it.operand)];
    if (constant.tag == Constant::Tag::int64) constants.insert(static_cast<Value>(constant.bits));
    if (constant.owner == "java/lang/AssertionError") block.is_branch = false;
  }
}

}  // namespace aqs::check::jvm
