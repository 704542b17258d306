p_adjust <- function(p, method = "holm", n = NULL, by = NULL, weights = NULL, filter_by = NULL, scale = "p",
                     alpha = NULL, pi0 = NULL, pi0_lambda = NULL, effective_tests = NULL, threads = NULL) {
  values <- as.numeric(p)
  method <- method_name(method)
  stopifnot(is.character(scale), length(scale) == 1)
  if (method != "none") {
    # p.adjust takes n = 0 for no p-values.
    tests <- if (identical(as.numeric(n), 0) && all(is.na(values))) 0 else whole_number(n, "n")
    arrays <- list(
      groups = if (!is.null(by)) group_numbers(beside(by, values, "by")),
      weights = if (!is.null(weights)) as.numeric(beside(weights, values, "weights")),
      filter_by = if (!is.null(filter_by)) as.numeric(beside(filter_by, values, "filter_by"))
    )
    numbers <- c(
      tests, whole_number(threads, "threads"), number(alpha, "alpha"), number(pi0, "pi0"),
      number(pi0_lambda, "pi0_lambda"), number(effective_tests, "effective_tests")
    )
    values <- run_engine(values, method, scale, arrays, numbers)
  }
  names(values) <- names(p)
  values
}

# As in p.adjust, one of its own methods may be shortened, and no choice means the first.
method_name <- function(method) {
  own <- stats::p.adjust.methods
  if (is.null(method) || identical(method, own)) {
    return(own[1])
  }
  stopifnot(is.character(method), length(method) == 1, !is.na(method))
  if (is.na(pmatch(method, own))) method else own[pmatch(method, own)]
}

# NA and NaN are one family.
group_numbers <- function(labels) {
  labels[is.na(labels)] <- NA
  match(labels, unique(labels)) - 1L
}

beside <- function(given, p, name) {
  if (!is.atomic(given) || length(given) != length(p)) {
    stop(name, " must be a vector with an element for each p-value.", call. = FALSE)
  }
  as.vector(given)
}

# The library takes NaN for a number that is not given, and 0 for such a count.
number <- function(value, name) {
  if (is.null(value)) {
    return(NaN)
  }
  if (!is.numeric(value) || length(value) != 1 || is.na(value)) {
    stop(name, " must be a single number.", call. = FALSE)
  }
  as.numeric(value)
}

whole_number <- function(value, name) {
  if (is.null(value)) {
    return(0)
  }
  value <- number(value, name)
  if (value < 1 || value > 2^53 || value != round(value)) {
    stop(name, " must be a whole number from 1 to 2^53.", call. = FALSE)
  }
  value
}
