native_file <- function(name) system.file("native", name, package = "genomeadjust")

# Runs the program that was installed with this package, and returns its log. A failure is a condition with its
# exit code.
run_program <- function(arguments, stdin = "/dev/null", stdout = FALSE) {
  log <- tempfile("log")
  on.exit(unlink(log))
  status <- suppressWarnings(
    system2(native_file("genomeadjust"), shQuote(arguments), stdin = stdin, stdout = stdout, stderr = log)
  )
  lines <- readLines(log, encoding = "UTF-8", warn = FALSE)
  if (status == 0) {
    return(invisible(lines))
  }
  text <- paste(lines, collapse = "\n")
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

# Each line ends in the name of its warning, which the condition has as a field.
give_warnings <- function(lines) {
  for (line in lines) {
    warning(structure(
      list(message = line, call = NULL, name = sub("(?s).*\\[(.*)\\]$", "\\1", line, perl = TRUE)),
      class = c("genomeadjust_warning", "warning", "condition")
    ))
  }
}
