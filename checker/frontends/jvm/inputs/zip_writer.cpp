#include "checker/frontends/jvm/inputs/zip_writer.hpp"

#include <zip.h>

#include <memory>
#include <stdexcept>

namespace aqs::check::jvm {

namespace fs = std::filesystem;

void write_zip(const fs::path& folder, const fs::path& archive) {
  const auto require = [&](bool done) {
    if (!done) throw std::runtime_error("cannot write " + archive.string());
  };
  std::unique_ptr<zip_t, void (*)(zip_t*)> writer(
      zip_open(archive.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr), zip_discard);
  require(writer != nullptr);
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file()) continue;
    zip_source_t* source = zip_source_file(writer.get(), entry.path().c_str(), 0, -1);
    require(source != nullptr);
    const zip_int64_t index =
        zip_file_add(writer.get(), entry.path().lexically_relative(folder).c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    require(index >= 0);
    zip_set_file_compression(writer.get(), static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
  }
  zip_t* finished = writer.release();
  const bool closed = zip_close(finished) == 0;
  if (!closed) zip_discard(finished);
  require(closed);
}

}  // namespace aqs::check::jvm
