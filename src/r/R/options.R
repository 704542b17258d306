# The options of a job, as adjust_table and adjust_frame take them.
named_options <- function(...) {
  options <- list(...)
  if (sum(nzchar(names(options))) < length(options)) {
    stop("Each option needs its name, as in method = \"bh\".", call. = FALSE)
  }
  stats::setNames(options, as.character(names(options)))
}

option_texts <- function(name, values) {
  if (anyNA(values)) {
    stop(name, " is NA.", call. = FALSE)
  }
  saved <- options(OutDec = ".")
  on.exit(options(saved))
  texts <- if (is.logical(values)) c("no", "yes")[values + 1] else as.character(values)
  # No shell sees the words, so ~/ is expanded here.
  replace(texts, startsWith(texts, "~/"), path.expand(texts[startsWith(texts, "~/")]))
}
