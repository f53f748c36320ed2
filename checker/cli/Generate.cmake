# Writes the man page and the completion scripts that PROGRAM prints into FOLDER.

foreach(pair man=aqs-check.1 bash=aqs-check zsh=_aqs-check)
  string(REPLACE "=" ";" pair ${pair})
  list(POP_FRONT pair what file)
  execute_process(COMMAND ${PROGRAM} generate ${what} OUTPUT_FILE ${FOLDER}/${file}
                  COMMAND_ERROR_IS_FATAL ANY)
endforeach()
