aqs_library(aqs_batteries . LINK aqs_language fmt::fmt)
