aqs_library(aqs_on_jvm . COLD LINK aqs_jvm aqs_replay)
aqs_embed(aqs_on_jvm conductor_sources checker/on_jvm/java/*.java)
aqs_python_tests(tests)
