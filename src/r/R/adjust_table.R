adjust_table <- function(input, output = NULL, ...) {
  options <- named_options(...)
  stopifnot(is.character(input), !identical(output, "-"))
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
  warn_of(summary)
  summary
}

# header and row_names take yes or no. Any other option that is given TRUE or FALSE is a flag.
option_words <- function(name, values) {
  option <- paste0("--", chartr("_.", "--", name))
  texts <- option_texts(name, values)
  if (is.logical(values) && !option %in% c("--header", "--row-names")) {
    return(if (any(values)) option)
  }
  if (length(texts) > 0) c(rbind(option, texts))
}
