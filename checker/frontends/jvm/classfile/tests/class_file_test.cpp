#include <functional>

#include "checker/frontends/jvm/classfile/descriptors.hpp"
#include "checker/frontends/jvm/classfile/tests/class_builder.hpp"

namespace aqs::check::jvm {
namespace {

using testing::ElementsAre;

TEST(ClassFile, LooksUpWhatEntriesReferTo) {
  ClassBuilder b;
  const auto wide = b.constant(5, u4(0xFFFFFFFF) + u4(2));
  const auto string = b.constant(8, u2(b.text("\xc0\x80\xed\xa0\xbd\xed\xb8\x80")));
  const auto handle = b.handle(6, b.method("\xed\xa0\xbd\xed\xb8\x80", "(J)I"));
  const auto site = b.constant(18, u2(0) + u2(b.pair("run", "()V")));
  const auto array = b.type("[[I");
  b.fields = {b.member(Access::kStatic, "x", "J", {b.attribute("ConstantValue", u2(wide))})};
  b.methods = {
      b.member(0, "m", "()V", {b.code(), b.attribute("Exceptions", counted({u2(b.type("E"))}))})};
  b.attributes = {b.attribute("SourceFile", u2(b.text("../A.java"))),
                  b.attribute("BootstrapMethods", counted({u2(handle) + counted({u2(string)})})),
                  b.attribute("InnerClasses", counted({u2(b.type("p/A$B")) + u2(0) + u4(0)})),
                  b.attribute("Unknown", "abc")};

  const ClassFile file = parse_class_file(b.bytes(), "A.class");
  EXPECT_EQ(file.name, "p/A");
  EXPECT_EQ(file.source_file, "A.java");
  EXPECT_EQ(file.pool[file.fields.at(0).constant].bits, 0xFFFFFFFF00000002);
  EXPECT_TRUE(file.pool[string].text == std::u16string(u"\0\U0001F600", 3));
  EXPECT_EQ(file.pool[handle].owner + file.pool[handle].name, "p/A\U0001F600");
  EXPECT_EQ(file.pool[handle].handle_kind, 6);
  EXPECT_EQ(file.pool[site].tag, Constant::Tag::call_site);
  EXPECT_EQ(file.pool[array].owner, "[[I");
  EXPECT_THAT(file.bootstraps.at(0).arguments, ElementsAre(string));
  EXPECT_THAT(file.methods.at(0).exceptions, ElementsAre("E"));
  EXPECT_THAT(file.inner_classes, ElementsAre("p/A$B"));
}

TEST(ClassFile, AnOldClassInitializerIsStaticWhateverItSays) {
  ClassBuilder b;
  b.major = 45;
  b.methods = {b.member(0, "<clinit>", "()V", {b.code()})};
  EXPECT_TRUE(parse_class_file(b.bytes(), "").methods.at(0).access.has(Access::kStatic));
}

TEST(ClassFile, RefusesEachKindOfDamage) {
  ClassBuilder b;
  const auto bootstrap = [&](std::size_t method, std::size_t argument) {
    b.attributes = {
        b.attribute("BootstrapMethods", counted({u2(method) + counted({u2(argument)})}))};
  };
  const std::vector<std::pair<std::string, std::function<void()>>> cases = {
      {"A.class: class file version 70 (Java 26) is too new", [&] { b.major = 70; }},
      {"no class file version 44", [&] { b.major = 44; }},
      {"unknown tag 2", [&] { b.constant(2, ""); }},
      {"the size it states", [&] { b.pool_count = b.constant(5, u4(0) + u4(0)) + 1; }},
      {"constant 999 is not a class", [&] { b.self = 999; }},
      {"constant 2 is not a text", [&] { b.constant(8, u2(2)); }},
      {"not modified UTF-8", [&] { b.type("\xf0\x9f\x98\x80"); }},
      {"invalid class name '../x'", [&] { b.type("../x"); }},
      {"invalid class name '/\\x1b'", [&] { b.type("/\x1b"); }},
      {"invalid class name '[I'", [&] { b.super = b.type("[I"); }},
      {"invalid method name", [&] { b.method("<clinit>", "()V"); }},
      {"invalid method descriptor", [&] { b.method("m", "(V)V"); }},
      {"invalid field name", [&] { b.fields = {b.member(0, "", "I")}; }},
      {"invalid field descriptor", [&] { b.fields = {b.member(0, "x", "L;")}; }},
      {"unknown kind 10", [&] { b.handle(10, 1); }},
      {"is not a field", [&] { b.handle(1, b.method("m", "()V")); }},
      {"of kind 8 names m", [&] { b.handle(8, b.method("m", "()V")); }},
      {"has a superclass", [&] { b.super = 0; }},
      {"describes a module", [&] { b.super = 0, b.access = 0x8000; }},
      {"does not fit its type",
       [&] { b.fields = {b.member(8, "x", "I", {b.attribute("ConstantValue", u2(2))})}; }},
      {"x I is declared twice", [&] { b.fields.assign(2, b.member(0, "x", "I")); }},
      {"m has no code", [&] { b.methods = {b.member(0, "m", "()V")}; }},
      {"but has code", [&] { b.methods = {b.member(Access::kNative, "m", "()V", {b.code()})}; }},
      {"code twice", [&] { b.methods = {b.member(0, "m", "()V", {b.code(), b.code()})}; }},
      {"0 bytes of code", [&] { b.methods = {b.member(0, "m", "()V", {b.code("")})}; }},
      {"not a valid initializer", [&] { b.methods = {b.member(8, "<init>", "()V", {b.code()})}; }},
      {"an attribute is truncated", [&] { b.attributes = {b.attribute("SourceFile", "")}; }},
      {"no bootstrap method 3", [&] { b.constant(18, u2(3) + u2(b.pair("m", "()V"))); }},
      {"not a method handle", [&] { bootstrap(2, 2); }},
      {"not a loadable constant", [&] { bootstrap(b.handle(6, b.method("m", "()V")), 1); }},
      {"too large in all",
       [&] {
         const auto text = b.text(std::string(65535, 'a'));
         while (b.pool_count < 65535) b.constant(7, u2(text));
       }},
  };
  for (const auto& [message, damage] : cases) {
    b = ClassBuilder();
    damage();
    EXPECT_THAT([&] { parse_class_file(b.bytes(), "A.class"); }, Refuses(message));
  }
}

TEST(ClassFile, RefusesTheWrongLength) {
  const std::string bytes = ClassBuilder().bytes();
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THAT([&] { parse_class_file(bytes.substr(0, size), ""); }, Refuses("is truncated"));
  }
  EXPECT_THAT([&] { parse_class_file(bytes + 'x', ""); }, Refuses("bytes after its end"));
  EXPECT_THAT([&] { parse_class_file('x' + bytes, ""); }, Refuses("not a class file"));
  EXPECT_THAT([] { parse_class_file(std::string(kMaxClassFileBytes + 1, 'x'), ""); },
              Refuses("the limit is 16 MiB"));
}

TEST(Descriptors, AreSplitAndChecked) {
  const Signature signature = Signature::of("(J[DLa)b;Z)[La;");
  EXPECT_THAT(signature.parameters, ElementsAre("J", "[D", "La)b;", "Z"));
  EXPECT_EQ(signature.result, "[La;");
  EXPECT_EQ(signature.parameter_slots(), 5U);
  for (const char* bad : {"", "(", "()", "V", "([)V", "(La)V", "()VV", "()[V", "(La//b;)V"}) {
    EXPECT_FALSE(is_method_descriptor(bad)) << bad;
  }
  EXPECT_FALSE(is_method_descriptor('(' + std::string(128, 'J') + ")V"));
  EXPECT_FALSE(is_field_descriptor(std::string(256, '[') + 'I'));
}

TEST(JavaText, ConvertsBothWays) {
  EXPECT_TRUE(utf16_of("aé€\U0001F600") == u"aé€\U0001F600");
  EXPECT_EQ(utf8_of(u"aé€\U0001F600"), "aé€\U0001F600");
  EXPECT_EQ(utf8_of(std::u16string(1, 0xD800)), "\uFFFD");
}

}  // namespace
}  // namespace aqs::check::jvm
