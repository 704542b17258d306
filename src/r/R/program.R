native_file <- function(name) system.file("native", name, package = "genomeadjust")

# Runs the program that was installed with this package. A failure is a condition with its exit code.
run_program <- function(arguments, stdin = "/dev/null", stdout = FALSE) {
  log <- tempfile("log")
  on.exit(unlink(log))
  status <- suppressWarnings(
    system2(native_file("genomeadjust"), shQuote(arguments), stdin = stdin, stdout = stdout, stderr = log)
  )
  if (status == 0) {
    return(invisible())
  }
  text <- paste(readLines(log, encoding = "UTF-8", warn = FALSE), collapse = "\n")
  error <- "(?sm)\\A.*?^([0-9:]+ )?error: "
  message <- if (grepl(error, text, perl = TRUE)) {
    sub(error, "", text, perl = TRUE)
  } else {
    paste0("genomeadjust ended with ", status, ". ", text)
  }
  stop(structure(
    list(message = message, call = NULL, exit_code = status),
    class = c("genomeadjust_error", "error", "condition")
  ))
}
