aqs_library(aqs_relacy . LINK aqs_search)
