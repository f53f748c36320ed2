#include "checker/cli/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <utility>

#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/descriptors.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;

[[noreturn]] void throw_errno(int code = errno) {
  throw std::system_error(code, std::generic_category());
}

class Descriptor {
 public:
  Descriptor(const fs::path& path, int flags)
      : number_(open(path.c_str(), flags | O_WRONLY | O_CLOEXEC, 0666)) {
    if (number_ < 0) throw_errno();
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

/// A new file beside `target`, which takes its place once it is whole, or else is removed.
class Replacement {
 public:
  explicit Replacement(const fs::path& target)
      : target_(behind_links(target)), path_(unused_name()), file_(path_, O_CREAT | O_EXCL) {}
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() { unlink(path_.c_str()); }

  void commit(std::string_view content) {
    write_all(file_.number(), content);
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(file_.number(), old.st_mode);
    if (fsync(file_.number()) != 0 && errno != EINVAL) throw_errno();
    fs::rename(path_, target_);
  }

 private:
  static fs::path behind_links(fs::path path) {
    for (int links = 0; fs::is_symlink(path); ++links) {
      if (links == kMostLinks) throw_errno(ELOOP);
      path = path.parent_path() / fs::read_symlink(path);
    }
    return path;
  }

  [[nodiscard]] fs::path unused_name() const {
    for (int attempt = 0;; ++attempt) {
      fs::path path = target_.parent_path() / fmt::format(".aqs-{}-{}.tmp", getpid(), attempt);
      if (!fs::exists(fs::symlink_status(path))) return path;
    }
  }

  fs::path target_;
  fs::path path_;
  Descriptor file_;
};

/// A device, a pipe or an open descriptor, which must be written to and not replaced.
bool is_stream(const fs::path& path) {
  return fs::is_other(path) || path == "/dev/stderr" || path.native().starts_with("/dev/fd/");
}

void check_writable(const fs::path& path) {
  if (fs::is_directory(path) || !path.has_filename()) throw_errno(EISDIR);
  if ((fs::exists(path) || is_stream(path)) && access(path.c_str(), W_OK) != 0) throw_errno();
  if (!is_stream(path)) const Replacement trial(path);
}

std::string complaint(std::string_view path, const std::system_error& error) {
  return fmt::format("cannot write {}: {}", path, error.code().message());
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_ == "/dev/stdout") path_ = "-";
  if (path_ == "-") {
    console::yield_standard_output();
    return;
  }
  try {
    check_writable(path_);
  } catch (const std::system_error& error) {
    throw UsageError(complaint(path_, error));
  }
}

bool OutputFile::write(std::string_view content) const {
  try {
    if (path_ == "-") {
      write_all(STDOUT_FILENO, content);
    } else if (is_stream(path_)) {
      write_all(Descriptor(path_, O_APPEND).number(), content);
    } else {
      Replacement(path_).commit(content);
    }
    return true;
  } catch (const std::system_error& error) {
    console::report_loss(complaint(path_ == "-" ? "standard output" : path_, error));
    return false;
  }
}

bool write_in_folder(const std::string& path, std::string_view content) {
  try {
    if (const fs::path folder = fs::path(path).parent_path(); !folder.empty()) make_folder(folder);
    return OutputFile(path).write(content);
  } catch (const UsageError& error) {
    console::report_loss(error.what());
    return false;
  }
}

void make_folder(const std::string& path) {
  try {
    fs::create_directories(path);
    const Replacement trial(fs::path(path) / "trial");
  } catch (const std::system_error& error) {
    throw UsageError(complaint(path, error));
  }
}

}  // namespace aqs::check
