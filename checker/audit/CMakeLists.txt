aqs_library(aqs_audit . COLD LINK aqs_native aqs_jvm aqs_driver aqs_serial aqs_language)
aqs_python_tests(tests)
