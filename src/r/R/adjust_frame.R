adjust_frame <- function(frame, ...) {
  if (!is_frame(frame)) {
    stop("frame must be a data frame, and not a ", class(frame)[1], ".", call. = FALSE)
  }
  frames <- list("<frame>" = frame)
  for_job <- function(name, value) {
    if (is_frame(value)) {
      frames[[sprintf("<%s>", name)]] <<- value
      return(sprintf("<%s>", name))
    }
    if (is.list(value)) {
      return(unlist(Map(for_job, sprintf("%s[[%d]]", name, seq_along(value)), value), use.names = FALSE))
    }
    if (is.logical(value) && length(value) == 1 && !is.na(value)) value else option_texts(name, value)
  }
  options <- named_options(...)
  options <- Map(for_job, chartr(".", "_", names(options)), options)

  outcome <- run_frame_job(options, frames)
  summary <- parse_json(outcome$documents$summary)
  warn_of(summary)
  tables <- lapply(outcome$tables, built_table, frames)
  outcome$documents$summary <- summary
  c(tables["table"], outcome$documents["summary"], tables[-1], outcome$documents[names(outcome$documents) != "summary"])
}
