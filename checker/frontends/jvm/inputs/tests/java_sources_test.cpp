#include "checker/frontends/jvm/classfile/code.hpp"
#include "checker/frontends/jvm/inputs/own_java.hpp"
#include "checker/frontends/jvm/inputs/source_outline.hpp"
#include "checker/frontends/jvm/inputs/tests/workspace.hpp"

namespace aqs::check::jvm {
namespace {

namespace fs = std::filesystem;
using JavaSources = Workspace;
using testing::ElementsAre;

TEST(SourceOutline, SeesOnlyTopLevelDeclarations) {
  const SourceOutline outline = SourceOutline::of(R"java(
      /* class No {} */ package p . q; // public class No {
      import record.Thing;
      @Note(value = {A.class}, text = "}\"") final class A { char c = '{'; public class Inner {} };
      public @interface B { String s = """
          "} class No {"""; }
      record C(int x) {})java");
  EXPECT_EQ(outline.package, "p/q/");
  EXPECT_THAT(outline.types, ElementsAre("A", "B", "C"));
  EXPECT_EQ(outline.public_type, "B");
  EXPECT_FALSE(outline.is_compact);
  EXPECT_TRUE(SourceOutline::of("public class A {} void main() {}").is_compact);
  for (const char* cut : {"/*", "\"\\", "class", "}"})
    EXPECT_TRUE(SourceOutline::of(cut).types.empty());
}

TEST_F(JavaSources, SiblingsAreFoundButAreNoInputs) {
  write("src/module-info.java", "module m {}");
  write("src/p/A.java", "package p; class First {} public class A extends q.B { class In {} }");
  write("src/q/B.java", "package q; public class B extends lib.L {}");
  ClassBuilder library("lib/L");
  library.access = Access::kPublic;
  library.methods = {library.member(Access::kPublic, "<init>", "()V", {library.code()})};
  write_jar("l.jar", {{"lib/L.class", library.bytes()}});
  write("flat/C.java", "package r.s; class C extends D {}");
  write("flat/D.java", "package r.s; class D {}");

  const UserClassPath path(jdk_, {"./src/p/A.java", "src/p/A.java", "flat/C.java"}, "l.jar");
  EXPECT_THAT(path.input_names(), ElementsAre("p/A", "p/A$In", "p/First", "r/s/C"));
  EXPECT_THAT(path.main_candidates(), ElementsAre("p/A", "p/First"));
  EXPECT_EQ(path.find("p/A$In")->source, "./src/p/A.java");
  EXPECT_EQ(path.find("q/B")->source, "src/q/B.java");
  EXPECT_EQ(path.find("r/s/D")->source, "flat/D.java");
  EXPECT_TRUE(fs::exists(path.entries().front() + "/q/B.class"));
  EXPECT_FALSE(fs::exists("src/p/A.class"));
}

TEST_F(JavaSources, AnyFileNameWillDo) {
  write("-Jx.java", "class A {}");
  write("@é $(x).java", "class B {}");
  write("a:b/other.java", "public class C extends D {}");
  write("a:b/D.java", "class D {}");
  const UserClassPath path(jdk_, {"-Jx.java", "@é $(x).java", "a:b/other.java"}, "");
  EXPECT_EQ(path.find("B")->source, "@é $(x).java");
  EXPECT_EQ(path.find("C")->source, "a:b/other.java");
  EXPECT_EQ(path.find("C")->file.source_file, "other.java");
}

TEST_F(JavaSources, ErrorsAreJavacsAndNameTheUsersFile) {
  write("d/other.java", "public class A {\n  int x = y;\n}");
  EXPECT_THAT(
      [&] { UserClassPath(jdk_, {"d/other.java"}, ""); },
      Refuses<std::runtime_error>(
          "javac could not compile d/other.java\nd/other.java:2: error: cannot find symbol"));
  write("a:b/B.class", class_bytes("B"));
  EXPECT_THAT([&] { UserClassPath(jdk_, {"d/other.java", "a:b"}, ""); },
              Refuses<std::runtime_error>("javac cannot search a:b"));
}

TEST_F(JavaSources, AJreCannotCompile) {
  ClassBuilder object("java/lang/Object");
  object.super = 0;
  write_jar("jre/lib/rt.jar", {{"java/lang/Object.class", object.bytes()}});
  write("A.java", "class A {}");
  EXPECT_THAT([] { UserClassPath(Jdk("jre"), {"A.java"}, ""); },
              Refuses<std::runtime_error>("there is no Java compiler"));
}

TEST_F(JavaSources, NoProcessorOrPlugInIsLoaded) {
  // javac fails if it looks for either of these.
  write("lib/META-INF/services/com.sun.source.util.Plugin", "Absent\n");
  write("lib/META-INF/services/javax.annotation.processing.Processor", "Absent\n");
  write("A.java", "@Deprecated class A {}");
  EXPECT_TRUE(UserClassPath(jdk_, {"A.java"}, "lib").find("A"));
}

TEST_F(JavaSources, OnlyLoopsWithNoWayOutAreEndless) {
  write("A.java", R"(abstract class A {
      boolean stop;
      abstract void f();
      void bare() { while (true) {} }
      void caught() { while (true) { try { f(); } catch (Error e) { f(); } } }
      void locked() { while (true) { synchronized (this) { f(); } } }
      void leftByAHandler() { while (true) { try { f(); } catch (Error e) { return; } } }
      void spinning() { while (true) { f(); while (!stop) {} } }
      void restarted() { while (!stop) { try { while (true) f(); } catch (Error e) { f(); } } }
      void flagged() { while (!stop) {} }
      void broken() { while (true) { if (stop) break; } }
      void brokenInAHandler() { while (true) { try { f(); } catch (Error e) { if (stop) break; } } }
      void returned() { while (true) { try { f(); return; } catch (Error e) { f(); } } }
      void straight() { synchronized (this) { f(); } }
  })");
  const ClassFile file = UserClassPath(jdk_, {"A.java"}, "").find("A")->file;
  std::vector<std::string> endless;
  for (const MethodInfo& method : file.methods) {
    if (!method.code) continue;
    for (const Instruction& next : decode(file, method).instructions) {
      if (next.heads_endless_loop) endless.push_back(method.name);
    }
  }
  EXPECT_THAT(endless,
              ElementsAre("bare", "caught", "locked", "leftByAHandler", "spinning", "restarted"));
}

TEST_F(JavaSources, OwnJavaIsCachedUntilItChangesOrIsDamaged) {
  std::vector<EmbeddedFile> sources = {{"x/A.java", "package p; public class A {}"}};
  const auto is_cached = [&] {
    const OwnJava own(jdk_, sources);
    EXPECT_TRUE(own.classes().find("p/A"));
    return own.entry().extension() == ".aqs-jar";
  };
  EXPECT_FALSE(is_cached());
  EXPECT_TRUE(is_cached());
  fs::resize_file(fs::directory_iterator("cache")->path(), 100);
  EXPECT_FALSE(is_cached());
  EXPECT_TRUE(is_cached());
  sources.push_back({"x/B.java", "package q; class B {}"});
  EXPECT_FALSE(is_cached());
  set_variable("AQS_CACHE_DIR", "/dev/null/cache");
  EXPECT_FALSE(is_cached());
  sources.front().text = "class {";
  EXPECT_THAT(is_cached, Refuses<std::runtime_error>("own Java classes\n"));
}

}  // namespace
}  // namespace aqs::check::jvm
