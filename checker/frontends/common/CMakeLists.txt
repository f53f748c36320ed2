aqs_library(aqs_toolbox . COLD LINK fmt::fmt)
