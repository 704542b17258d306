adjust_table <- function(input, output = NULL, ...) {
  options <- list(...)
  stopifnot(is.character(input), !identical(output, "-"))
  if (sum(nzchar(names(options))) < length(options)) {
    stop("Each option needs its name, as in method = \"bh\".", call. = FALSE)
  }
  if (is.null(options[["summary"]])) {
    options[["summary"]] <- tempfile("summary", fileext = ".json")
    on.exit(unlink(options[["summary"]]))
  }
  if (grepl("://", options[["summary"]], fixed = TRUE)) {
    stop("summary must be a local file, since it is read back.", call. = FALSE)
  }
  options[["output"]] <- output
  options[["quiet"]] <- TRUE
  run_program(c("adjust", unlist(Map(option_words, names(options), options)), "--", path.expand(input)))

  summary <- parse_json(readLines(options[["summary"]], encoding = "UTF-8"))
  give_warnings(vapply(summary$named_warnings, function(doubt) sprintf("%s [%s]", doubt$message, doubt$name), ""))
  summary
}

# header and row_names take yes or no. Any other option that is given TRUE or FALSE is a flag.
option_words <- function(name, values) {
  option <- paste0("--", chartr("_.", "--", name))
  if (anyNA(values)) {
    stop(name, " is NA.", call. = FALSE)
  }
  if (is.logical(values) && !option %in% c("--header", "--row-names")) {
    return(if (any(values)) option)
  }
  saved <- options(OutDec = ".")
  on.exit(options(saved))
  texts <- if (is.logical(values)) ifelse(values, "yes", "no") else as.character(values)
  # No shell sees the words, so ~/ is expanded here.
  texts <- ifelse(startsWith(texts, "~/"), path.expand(texts), texts)
  if (length(texts) > 0) c(rbind(option, texts))
}
