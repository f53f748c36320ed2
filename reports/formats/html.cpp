#include "reports/formats/html.hpp"

#include "reports/formats/json.hpp"
#include "reports/text/embedded.hpp"

namespace aqs::check {

std::span<const EmbeddedFile> viewer_files();

namespace {

std::string viewer_text(std::string_view extension) {
  std::string text;
  for (const EmbeddedFile& file : viewer_files()) {
    if (file.path.ends_with(extension)) text += file.text;
  }
  return text;
}

/// Users' text reaches the page only as JSON, which the viewer puts in text nodes. With no "<" in
/// it, it cannot end its script element either.
std::string page_data(std::span<const Result> results) {
  std::string data;
  for (const char byte : render_json(results)) {
    if (byte == '<') {
      data += "\\u003c";
    } else {
      data += byte;
    }
  }
  return data;
}

}  // namespace

std::string render_html(std::span<const Result> results) {
  std::string page = viewer_text(".html");
  const auto fill = [&](std::string_view marker, const std::string& text) {
    page.replace(page.find(marker), marker.size(), text);
  };
  fill("@style@", viewer_text(".css"));
  fill("@script@", viewer_text(".js"));
  // Last, since users' text may look like a marker.
  fill("@data@", page_data(results));
  return page;
}

}  // namespace aqs::check
