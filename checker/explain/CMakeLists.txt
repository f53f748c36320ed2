aqs_library(aqs_explain . ../replay COLD LINK aqs_search aqs_layer aqs_text)
# Traces quote the library's lines, and coverage lists its accesses, where no checkout is at hand.
aqs_embed(aqs_explain library_sources core/include/*.hpp models/faults/*.hpp)
aqs_tests(explain_test tests LINK aqs_test_programs)
