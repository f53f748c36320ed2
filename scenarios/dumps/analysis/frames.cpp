#include "scenarios/dumps/analysis/frames.hpp"

#include "scenarios/dumps/scan.hpp"

namespace aqs::check::dumps {
namespace {

std::string_view without_last_part(std::string_view name) {
  const std::size_t dot = name.rfind('.');
  return dot == kNowhere ? "" : name.substr(0, dot);
}

}  // namespace

bool is_users(const Frame& frame) {
  return !starts_with_any(frame.method, {"java.", "javax.", "jdk.", "sun.", "com.sun.", "kotlin.",
                                         "scala.", "aqs::", "std::"}) &&
         !starts_with_any(frame.place, {"libc.so", "libstdc++"}) &&
         !contains(frame.method, "$$Lambda");
}

std::vector<const Frame*> users_frames(const DumpedThread& thread, std::size_t most) {
  std::vector<const Frame*> frames;
  for (const Frame& frame : thread.frames) {
    if (frames.size() == most) break;
    if (is_users(frame)) frames.push_back(&frame);
  }
  return frames;
}

std::string_view method_name(const Frame& frame) { return after_last(frame.method, ".:"); }

std::string_view package_of(const Frame& frame) {
  return without_last_part(without_last_part(frame.method));
}

std::string_view project_of(const Frame& frame) {
  const std::string_view package = package_of(frame);
  const bool hosted = starts_with_any(package, {"org.apache.", "org.eclipse.", "com.google.",
                                                "com.github.", "io.github.", "net.sf."});
  std::size_t end = package.find('.');
  for (int parts = hosted ? 3 : 2; parts > 1 && end != kNowhere; --parts) {
    end = package.find('.', end + 1);
  }
  return package.substr(0, end);
}

}  // namespace aqs::check::dumps
