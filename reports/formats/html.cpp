#include "reports/formats/html.hpp"

#include "reports/formats/json.hpp"
#include "viewer_page.hpp"

namespace aqs::check {

std::string render_html(std::span<const Result> results) {
  std::string page(kViewerBeforeData);
  // Users' text reaches the page only as JSON, which the viewer puts in text nodes. With no "<"
  // in it, it cannot end its script element either.
  for (const char byte : render_json(results)) {
    if (byte == '<') {
      page += "\\u003c";
    } else {
      page += byte;
    }
  }
  return page.append(kViewerAfterData);
}

}  // namespace aqs::check
