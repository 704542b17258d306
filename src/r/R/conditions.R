condition <- function(class, kind, ...) structure(list(..., call = NULL), class = c(class, kind, "condition"))

fail <- function(message, exit_code) {
  stop(condition("genomeadjust_error", "error", message = message, exit_code = exit_code))
}

# Each line ends in the name of its warning, which the condition has as a field.
give_warnings <- function(lines) {
  for (line in lines) {
    name <- sub("(?s).*\\[(.*)\\]$", "\\1", line, perl = TRUE)
    warning(condition("genomeadjust_warning", "warning", message = line, name = name))
  }
}

warn_of <- function(summary) {
  give_warnings(vapply(summary$named_warnings, function(doubt) sprintf("%s [%s]", doubt$message, doubt$name), ""))
}
