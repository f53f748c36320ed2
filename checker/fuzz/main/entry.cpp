#include <cstddef>
#include <cstdint>

#include "checker/fuzz/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  aqs::check::fuzz::AQS_READER({reinterpret_cast<const char*>(data), size});
  return 0;
}
