aqs_python_tests(.)
