#include "checker/frontends/jvm/inputs/zip_reader.hpp"

#include <zip.h>

#include <utility>

#include "checker/frontends/jvm/classfile/class_file.hpp"
#include "checker/frontends/jvm/classfile/refusal.hpp"

namespace aqs::check::jvm {
namespace {

zip_t* open_zip(std::string_view bytes, const std::string& origin) {
  if (bytes.empty()) refuse_class_file(origin, "it is not a readable jar: it is empty");
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip_t* archive = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (archive != nullptr) return archive;
  zip_source_free(source);
  refuse_class_file(origin, "it is not a readable jar: " + cause);
}

}  // namespace

ZipReader::ZipReader(std::string_view bytes, std::string origin)
    : origin_(std::move(origin)), archive_(open_zip(bytes, origin_), zip_discard) {}

std::uint64_t ZipReader::count() const {
  return static_cast<std::uint64_t>(zip_get_num_entries(archive_.get(), 0));
}

std::string_view ZipReader::name(std::uint64_t index) const {
  const std::lock_guard lock(mutex_);
  const char* text = zip_get_name(archive_.get(), index, ZIP_FL_ENC_RAW);
  return text == nullptr ? "" : text;
}

std::string ZipReader::place(std::uint64_t index) const {
  return (origin_ + "!/").append(name(index));
}

std::string ZipReader::read(std::uint64_t index) const {
  const std::string where = place(index);
  const auto refuse = [&](const char* cause) {
    refuse_class_file(where, std::string("it cannot be unpacked: ") + cause);
  };
  const std::lock_guard lock(mutex_);
  zip_stat_t stated;
  if (zip_stat_index(archive_.get(), index, 0, &stated) != 0) refuse(zip_strerror(archive_.get()));
  require_class_file_size(stated.size, where);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry(
      zip_fopen_index(archive_.get(), index, 0), zip_fclose);
  if (!entry) refuse(zip_strerror(archive_.get()));

  // Only a read that meets the end checks the CRC, so ask for a byte too many.
  std::string bytes(stated.size + 1, '\0');
  std::size_t filled = 0;
  while (filled < bytes.size()) {
    const zip_int64_t count = zip_fread(entry.get(), &bytes[filled], bytes.size() - filled);
    if (count < 0) refuse(zip_file_strerror(entry.get()));
    if (count == 0) break;
    filled += static_cast<std::size_t>(count);
  }
  if (filled != stated.size) refuse("it does not have the size it states");
  bytes.pop_back();
  return bytes;
}

}  // namespace aqs::check::jvm
