#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/frontends/jvm/classfile/class_file.hpp"

namespace aqs::check::jvm {

/// A folder, a jar, a JDK's run-time image, or classes held in memory. Throws BadClassFile.
class ClassSource {
 public:
  virtual ~ClassSource() = default;

  /// The class of that internal name, if it is here.
  [[nodiscard]] virtual std::optional<ClassFile> find(const std::string& name) const = 0;
  /// The internal names of all its classes, in order. A JDK lists none.
  [[nodiscard]] virtual std::vector<std::string> names() const = 0;
  /// The file that `file`, one of its classes, was compiled from, if that is at hand.
  [[nodiscard]] virtual std::optional<std::string> source_of(const ClassFile& /*file*/) const {
    return std::nullopt;
  }
};

/// The JDK whose classes are checked, and whose tools are used.
class Jdk {
 public:
  /// `home`, or if that is empty JAVA_HOME, or else the `java` on the PATH. Throws a
  /// std::runtime_error that says what was tried.
  explicit Jdk(const std::string& home);

  [[nodiscard]] const std::filesystem::path& home() const { return home_; }
  [[nodiscard]] int feature_version() const { return feature_version_; }  ///< 8, 17, 25.
  [[nodiscard]] const ClassSource& classes() const { return *classes_; }

 private:
  std::filesystem::path home_;
  int feature_version_ = 0;
  std::unique_ptr<ClassSource> classes_;
};

/// Whether `path` is a .java, .class or .jar file or a folder, going by its name alone for files.
bool is_java_input(const std::string& path);

/// The user's classes: those of the inputs, in order, and then those of the class path.
class UserClassPath {
 public:
  /// Compiles the .java files among `inputs` together. `class_path` is as for `java -cp`. Throws a
  /// std::runtime_error, cause first.
  UserClassPath(const Jdk& jdk, const std::vector<std::string>& inputs,
                const std::string& class_path);
  ~UserClassPath();

  struct Found {
    ClassFile file;
    std::string source;  ///< The path of its source if that is at hand; or else "p/q/A.java".
  };
  [[nodiscard]] std::optional<Found> find(const std::string& name) const;
  /// The internal names of the inputs' classes.
  [[nodiscard]] std::vector<std::string> input_names() const;
  /// The class that the first input names, if it does: that of a .class file, a jar's Main-Class,
  /// or a .java file's top-level classes in order, with the one of the file's name first.
  [[nodiscard]] std::vector<std::string> main_candidates() const;
  /// Folders and jars from which a real JVM can load all these classes, while this object lives.
  [[nodiscard]] std::vector<std::string> entries() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace aqs::check::jvm
