aqs_library(aqs_language . LINK aqs_models aqs_input fmt::fmt)
aqs_tests(language_test tests LINK aqs_language aqs_catalogue aqs_engine aqs_reports)
