find_package(fmt REQUIRED)

aqs_library(aqs_reports . LINK fmt::fmt)
