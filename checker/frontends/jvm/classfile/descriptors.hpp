#pragma once

// The grammar of names and descriptors (JVMS 4.2 and 4.3).

#include <cstddef>
#include <string_view>

namespace aqs::check::jvm {

/// Such a name is also a relative path that cannot leave its folder.
bool is_class_name(std::string_view name);
bool is_field_name(std::string_view name);
bool is_method_name(std::string_view name);
bool is_field_descriptor(std::string_view descriptor);
bool is_method_descriptor(std::string_view descriptor);

struct CallSlots {
  std::size_t parameters = 0;
  std::size_t result = 0;
};

/// Of a method descriptor that is well formed.
CallSlots call_slots(std::string_view descriptor);

}  // namespace aqs::check::jvm
