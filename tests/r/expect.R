# What the tests of the installed package share.
library(genomeadjust)
set.seed(1)

test <- function(name, code) {
  force(code)
  cat("ok", name, "\n")
}

expect_close <- function(actual, expected) {
  stopifnot(
    identical(names(actual), names(expected)), identical(is.na(actual), is.na(expected)),
    abs(actual - expected)[!is.na(expected)] <= 1e-12 * expected[!is.na(expected)]
  )
}

failure <- function(code) tryCatch(stop("No error: ", format(code)), error = identity)

expect_error <- function(code, phrase) {
  message <- conditionMessage(failure(code))
  if (!grepl(phrase, message, fixed = TRUE) || startsWith(message, "No error")) stop(message)
}
