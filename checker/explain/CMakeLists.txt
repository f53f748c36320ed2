aqs_library(aqs_explain . COLD LINK aqs_replay aqs_views aqs_text)
# Traces quote the library's lines, and coverage lists its accesses, where no checkout is at hand.
aqs_embed(aqs_explain library_sources core/include/*.hpp models/faults/*.hpp)
aqs_tests(explain_test tests LINK aqs_test_programs)
