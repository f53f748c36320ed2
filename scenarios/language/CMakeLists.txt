aqs_library(aqs_language . LINK aqs_models aqs_input fmt::fmt)
