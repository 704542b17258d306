native_file <- function(name) system.file("native", name, package = "genomeadjust")

# Starts the program that was installed with this package. It names the options in its messages as R does.
start_program <- function(arguments, log = NULL, detached = FALSE) {
  .Call(C_start_process, c(native_file("genomeadjust"), "--caller", "r", arguments), log, detached)
}

# Runs it to its end, and returns its log. Meanwhile `talk` may send and receive. A failure is a condition with its exit
# code.
run_program <- function(arguments, talk = function(process) NULL) {
  log <- tempfile("log")
  process <- start_program(arguments, log)
  on.exit({
    .Call(C_end_process, process, TRUE)
    unlink(log)
  })
  tryCatch(talk(process), genomeadjust_gone = identity)
  .Call(C_await_end, process)
  status <- .Call(C_end_process, process, FALSE)
  lines <- readLines(log, encoding = "UTF-8", warn = FALSE)
  if (identical(status, 0L)) {
    return(invisible(lines))
  }
  text <- paste(lines, collapse = "\n")
  error <- "(?sm)\\A.*?^([0-9:]+ )?error: "
  is_explained <- grepl(error, text, perl = TRUE)
  fail(if (is_explained) sub(error, "", text, perl = TRUE) else paste(ended_with(status), text), status)
}

ended_with <- function(status) paste0("genomeadjust ended with ", status, ".")

# Sends elements of a raw, integer or double vector, after so many first ones.
send <- function(process, values, skipped = 0, count = length(values)) {
  check_passed(.Call(C_send_values, process, values, skipped, count))
}

# Fills a new vector of one of those types, or a part of it, and returns it.
receive <- function(process, values, skipped = 0, count = length(values)) {
  check_passed(.Call(C_receive_values, process, values, skipped, count))
  values
}

check_passed <- function(has_passed) {
  if (!has_passed) stop(condition("genomeadjust_gone", "error", message = "genomeadjust has ended."))
}

utf8_bytes <- function(text) charToRaw(enc2utf8(text))
