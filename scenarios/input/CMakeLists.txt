aqs_library(aqs_input . LINK fmt::fmt)
aqs_tests(input_test tests LINK aqs_input)
