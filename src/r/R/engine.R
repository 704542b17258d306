# The process that first wanted the shared library, and whether it got it.
loaded <- new.env()

# Reaches the mathematics: through the library where this process can use it, or else through the program. The arrays
# and the numbers are those of genomeadjust_options, all of them and in its order.
run_engine <- function(p, method, scale, arrays, numbers) {
  result <- if (has_library()) {
    .Call(C_call_library, p, method, scale, arrays, numbers)
  } else {
    tryCatch(run_on_arrays(p, method, scale, arrays, numbers), genomeadjust_error = conditionMessage)
  }
  if (is.character(result)) {
    stop(counted_from_one(result), call. = FALSE)
  }
  if (!is.null(attr(result, "warnings"))) {
    give_warnings(unlist(strsplit(attr(result, "warnings"), "\n", fixed = TRUE)))
    attr(result, "warnings") <- NULL
  }
  .Call(C_mark_missing, result, p)
}

has_library <- function() {
  if (is.null(loaded$process)) {
    loaded$process <- Sys.getpid()
    loaded$works <- .Call(C_load_library, native_file("libgenomeadjust.so"))
  }
  # A forked child has the library's state without its threads, and a call would wait for them for ever.
  loaded$works && loaded$process == Sys.getpid()
}

run_on_arrays <- function(p, method, scale, arrays, numbers) {
  arrays <- Filter(Negate(is.null), arrays)
  files <- tempfile(c("request", "results"))
  on.exit(unlink(files))
  request <- file(files[1], "wb")
  for (part in c(list(length(p), p, numbers), arrays)) {
    # One call writes less than 2 GB.
    for (first in seq(0, length(part), by = 1e8)) {
      writeBin(as.numeric(part[first + seq_len(min(1e8, length(part) - first))]), request, endian = "little")
    }
  }
  close(request)
  give_warnings(run_program(c("arrays", method, scale, names(arrays)), stdin = files[1], stdout = files[2]))
  readBin(files[2], "double", length(p), endian = "little")
}

counted_from_one <- function(message) {
  index <- regexpr("(?<=^Element |^Weight )[0-9]+", message, perl = TRUE)
  regmatches(message, index) <- sprintf("%.0f", as.numeric(regmatches(message, index)) + 1)
  message
}
