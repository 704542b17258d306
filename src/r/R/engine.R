# Whether the shared library can be used, once that has been tried.
loaded <- new.env()

# Reaches the mathematics: through the library where this process can use it, or else through the program. The
# arguments are texts, doubles and integers, whose names the library knows.
run_engine <- function(p, method, arguments) {
  forked <- 5
  arguments <- c(list(language = "R"), Filter(Negate(is.null), arguments))
  outcome <- if (has_library()) .Call(C_call_library, p, method, arguments)
  if (is.null(outcome) || outcome[[1]] == forked) {
    outcome <- run_on_arrays(c(list(p = p, method = method), arguments))
  }
  if (!identical(outcome[[1]], 0L)) {
    stop(outcome[[2]], call. = FALSE)
  }
  give_warnings(unlist(strsplit(outcome[[2]], "\n", fixed = TRUE)))
  .Call(C_mark_missing, outcome[[3]], p)
}

has_library <- function() {
  if (is.null(loaded$works)) {
    loaded$works <- .Call(C_load_library, native_file("libgenomeadjust.so"))
  }
  loaded$works
}

# Returns what the library would: a code, a message and the results.
run_on_arrays <- function(arguments) {
  adjusted <- .Call(C_blank_doubles, length(arguments$p))
  talk <- function(process) {
    send(process, length(arguments))
    for (name in names(arguments)) {
      value <- arguments[[name]]
      values <- if (is.character(value)) utf8_bytes(value) else value
      send(process, nchar(name))
      send(process, utf8_bytes(name))
      send(process, c(match(typeof(value), c("character", "double", "integer")), length(values)))
      send(process, values)
    }
    receive(process, adjusted)
  }
  tryCatch(
    list(0L, run_program("arrays", talk), adjusted),
    genomeadjust_error = function(failure) list(failure$exit_code, conditionMessage(failure))
  )
}
