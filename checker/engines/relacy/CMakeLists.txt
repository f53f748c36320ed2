find_path(RELACY_INCLUDE_DIR relacy/relacy.hpp REQUIRED)

# What a file that includes binding/library.hpp needs.
add_library(aqs_relacy_headers INTERFACE)
target_include_directories(aqs_relacy_headers SYSTEM INTERFACE ${RELACY_INCLUDE_DIR})
target_compile_options(aqs_relacy_headers INTERFACE
  # Relacy switches stacks with longjmp, which the fortified one takes for an attack.
  -U_FORTIFY_SOURCE
  # GCC 14 sees an impossible size in Relacy's allocator, once std::string has inlined it.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-alloc-size-larger-than>
  # Relacy's `new` is left declared inline. The program's own is the definition.
  $<$<CXX_COMPILER_ID:Clang>:-Wno-undefined-inline>)

aqs_library(aqs_relacy . binding search LINK aqs_search)
target_link_libraries(aqs_relacy PRIVATE $<BUILD_INTERFACE:aqs_relacy_headers>)

aqs_tests(relacy_test tests LINK aqs_driver aqs_language aqs_catalogue aqs_test_programs)
