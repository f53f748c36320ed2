#include "checker/frontends/jvm/classfile/code.hpp"

#include "checker/frontends/jvm/classfile/tests/class_builder.hpp"

namespace aqs::check::jvm {
namespace {

using Op = Opcode;

/// An opcode or an operand.
struct CodeByte {
  char value;
  CodeByte(Opcode opcode) : value(static_cast<char>(opcode)) {}
  CodeByte(int number) : value(static_cast<char>(number)) {}
};

MethodInfo method_of(const std::vector<CodeByte>& bytes,
                     std::vector<RawCode::Handler> handlers = {}) {
  MethodInfo method{{Access::kStatic}, "m", "()V", RawCode{2, 3, "", std::move(handlers)}};
  for (const CodeByte byte : bytes) method.code->bytes += byte.value;
  return method;
}

Code decoded(const MethodInfo& method) {
  ClassFile file;
  file.name = "A";
  file.pool = {{},
               {.tag = Constant::Tag::int64},
               {.tag = Constant::Tag::type, .owner = "[I"},
               {.tag = Constant::Tag::method, .owner = "A", .name = "<init>", .descriptor = "()V"}};
  return decode(file, method);
}

/// A character for each instruction: '#' if `test` holds there.
template <class Test>
std::string picture(const Code& code, const Test& test) {
  std::string marks;
  for (Pc pc = 0; pc < code.instructions.size(); ++pc) marks += test(pc) ? '#' : '.';
  return marks;
}

std::string liveness(const MethodInfo& method, std::size_t local) {
  const Code code = decoded(method);
  return picture(code, [&](Pc pc) { return code.is_live(pc, local); });
}

TEST(Decode, LeavesNoShortOrWideForms) {
  const Code code = decoded(method_of(
      {Op::iconst_m1,
       /* astore_2 */ 77, Op::bipush, -3,        Op::fstore, 1, Op::ldc2_w, 0,        1,
       /* dstore_1 */ 72, Op::wide,   Op::dload, 0,          1, Op::wide,   Op::iinc, 0, 2, -1, 0,
       Op::goto_w,        0,          0,         0,          5, Op::return_}));
  std::vector<std::pair<Opcode, int>> seen;
  seen.reserve(code.instructions.size());
  for (const Instruction& next : code.instructions) seen.emplace_back(next.opcode, next.operand);
  EXPECT_EQ(seen, (decltype(seen){{Op::sipush, -1},
                                  {Op::istore, 2},
                                  {Op::sipush, -3},
                                  {Op::istore, 1},
                                  {Op::ldc, 1},
                                  {Op::lstore, 1},
                                  {Op::lload, 1},
                                  {Op::iinc, 2},
                                  {Op::goto_, 0},
                                  {Op::return_, 0}}));
  EXPECT_EQ(code.instructions[7].extra, -256);
  EXPECT_EQ(code.instructions[8].target, 9U);
}

TEST(Decode, ResolvesSwitchesBlocksAndLines) {
  // clang-format off
  MethodInfo method = method_of({Op::iconst_0, Op::tableswitch, 0, 0,  0, 0, 0, 26,
                                 127, -1, -1, -2,  127, -1, -1, -1,  0, 0, 0, 23,  0, 0, 0, 25,
                                 Op::nop, Op::nop, Op::nop, Op::return_});
  // clang-format on
  method.code->lines = {{26, 9}, {1, 7}};
  const Code code = decoded(method);
  EXPECT_EQ(code.instructions[1].opcode, Op::lookupswitch);
  EXPECT_EQ(code.instructions[1].target, 5U);
  EXPECT_THAT(code.switches.at(0),
              testing::ElementsAre(std::pair{INT32_MAX - 1, 2U}, std::pair{INT32_MAX, 4U}));
  EXPECT_EQ(picture(code, [&](Pc pc) { return code.instructions[pc].begins_block; }), "#.#.##");
  EXPECT_EQ(picture(code, [&](Pc pc) { return code.instructions[pc].line == 7; }), ".###..");
}

TEST(Liveness, RunsFromAStoreToItsLastRead) {
  const MethodInfo method =
      method_of({Op::lconst_0, Op::lstore, 1, Op::nop, Op::lload, 1, Op::pop2, Op::return_});
  EXPECT_EQ(liveness(method, 0), "......");
  EXPECT_EQ(liveness(method, 1), "..##..");
  EXPECT_EQ(liveness(method, 2), "..##..");
}

TEST(Liveness, FollowsLoopsHandlersAndSubroutines) {
  EXPECT_EQ(liveness(method_of({Op::iinc, 0, 1, Op::nop, Op::goto_, -1, -4}), 0), "###");
  EXPECT_EQ(
      liveness(method_of({Op::nop, Op::nop, Op::return_, Op::iload_0, Op::athrow}, {{1, 2, 3, 0}}),
               0),
      "##.#.");
  const MethodInfo finally =
      method_of({Op::jsr, 0, 5, Op::iload_0, Op::return_, Op::astore, 1, Op::ret, 1});
  EXPECT_EQ(liveness(finally, 0), "##.##");
  EXPECT_EQ(liveness(finally, 1), "....#");
}

TEST(Liveness, KeepsTheReceiverOfAConstructorOrASynchronizedMethod) {
  MethodInfo method = method_of({Op::nop, Op::return_});
  method.access = {Access::kStatic | Access::kSynchronized};
  EXPECT_EQ(liveness(method, 0), "..");
  method.access = {Access::kSynchronized};
  EXPECT_EQ(liveness(method, 0), "##");
  method.access = {};
  EXPECT_EQ(liveness(method, 0), "..");
  method.name = "<init>";
  EXPECT_EQ(liveness(method, 0), "##");
}

TEST(Decode, RefusesEachKindOfDamage) {
  const std::vector<std::pair<std::string, MethodInfo>> cases = {
      {"A: method m()V, offset 1: unknown opcode 202", method_of({Op::nop, 202})},
      {"has no code", method_of({})},
      {"too long", method_of(std::vector<CodeByte>(65536, Op::return_))},
      {"last instruction is truncated", method_of({Op::sipush, 0})},
      {"no wide form", method_of({Op::wide, Op::nop})},
      {"no local 3", method_of({Op::lload, 2})},
      {"constant 1 does not fit", method_of({Op::ldc, 1})},
      {"constant 9 does not fit", method_of({Op::getstatic, 0, 9})},
      {"constant 2 does not fit", method_of({Op::new_, 0, 2})},
      {"constant 2 does not fit", method_of({Op::multianewarray, 0, 2, 2})},
      {"constant 3 does not fit", method_of({Op::invokestatic, 0, 3})},
      {"unknown array type 3", method_of({Op::newarray, 3})},
      {"range is empty", method_of({Op::tableswitch, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0})},
      {"out of order", method_of({Op::lookupswitch,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  2,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0})},
      {"offset 1, where no instruction", method_of({Op::goto_, 0, 1})},
      {"offset -1, where no instruction", method_of({Op::goto_, -1, -1})},
      {"covers no code", method_of({Op::return_}, {{0, 0, 0, 0}})},
      {"type is not a class", method_of({Op::return_}, {{0, 1, 0, 1}})},
      {"underflows", method_of({Op::pop, Op::return_})},
      {"overflows", method_of({Op::lconst_0, Op::dup, Op::return_})},
      {"depends on the way", method_of({Op::iconst_0, Op::goto_, -1, -1})},
      {"does not fit the descriptor", method_of({Op::iconst_0, Op::ireturn})},
      {"runs off its end", method_of({Op::nop})},
      {"runs off its end", method_of({Op::ret, 0, Op::jsr, -1, -2})},
  };
  for (const auto& entry : cases) EXPECT_THAT([&] { decoded(entry.second); }, Refuses(entry.first));

  MethodInfo crowded = method_of({Op::return_});
  crowded.descriptor = "(JJ)V";
  EXPECT_THAT([&] { decoded(crowded); }, Refuses("parameters do not fit"));
}

TEST(Decode, BoundsItsWork) {
  MethodInfo method = method_of(std::vector<CodeByte>(2000, Op::return_));
  method.code->max_locals = 65535;
  EXPECT_THAT([&] { decoded(method); }, Refuses("too many locals"));
  method.code->handlers.assign(2000, {0, 2000, 0, 0});
  EXPECT_THAT([&] { decoded(method); }, Refuses("too many handlers"));

  // Each jump goes to the one before, so all that follows a head leads back to it.
  method = method_of({Op::nop, Op::nop, Op::nop});
  for (int jump = 0; jump < 20000; ++jump) method.code->bytes += "\xa7\xff\xfd";
  EXPECT_THAT([&] { decoded(method); }, Refuses("too many loops"));

  // A small table, but each of its locals is live along many edges.
  method = method_of(std::vector<CodeByte>(200, Op::nop));
  method.code->handlers.assign(1000, {0, 200, 201, 0});
  method.code->max_locals = 1000;
  std::string& bytes = method.code->bytes;
  bytes += CodeByte(Op::return_).value;
  for (std::size_t local = 0; local < 1000; ++local) bytes += "\xc4\x84" + u2(local) + u2(1);
  bytes += CodeByte(Op::athrow).value;
  EXPECT_THAT([&] { decoded(method); }, Refuses("too many locals"));
}

}  // namespace
}  // namespace aqs::check::jvm
