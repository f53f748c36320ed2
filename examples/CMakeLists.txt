aqs_tests(examples_test checks LINK aqs::checker)
aqs_python_tests(tests)
