p_adjust <- function(p, method = "holm", n = NULL, by = NULL, weights = NULL, filter_by = NULL, scale = "p",
                     alpha = NULL, pi0 = NULL, pi0_lambda = NULL, effective_tests = NULL, threads = NULL,
                     weight_by = NULL, folds = NULL, null = NULL, null_count = NULL) {
  values <- as.numeric(p)
  method <- method_name(method)
  stopifnot(is.character(scale), length(scale) == 1)
  if (method != "none") {
    # p.adjust takes n = 0 for no p-values.
    tests <- if (identical(as.numeric(n), 0) && all(is.na(values))) 0 else whole_number(n, "n")
    is_numeric <- is.numeric(weight_by)
    arrays <- list(
      groups = if (!is.null(by)) group_numbers(beside(by, values, "by")),
      weights = if (!is.null(weights)) as.numeric(beside(weights, values, "weights")),
      filter_by = if (!is.null(filter_by)) as.numeric(beside(filter_by, values, "filter_by")),
      permuted = if (!is.null(null)) as.numeric(unlist(null, use.names = FALSE)),
      weight_by = if (is_numeric) as.numeric(beside(weight_by, values, "weight_by")),
      categories = if (!is.null(weight_by) && !is_numeric) group_numbers(beside(weight_by, values, "weight_by")),
      folds = if (!is.null(folds)) fold_numbers(beside(folds, values, "folds"))
    )
    numbers <- c(
      tests, whole_number(threads, "threads"), number(alpha, "alpha"), number(pi0, "pi0"),
      number(pi0_lambda, "pi0_lambda"), number(effective_tests, "effective_tests"),
      length(arrays$permuted), permuted_runs(null, null_count)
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

# Whole numbers count as they are, as in a table. Other labels are numbered in their sorted order, in any locale.
fold_numbers <- function(labels) {
  if (anyNA(labels)) {
    stop("folds has a missing value. Every test needs a fold.", call. = FALSE)
  }
  is_whole <- is.numeric(labels) && all(labels == trunc(labels) & abs(labels) < 2^31)
  if (is_whole) as.integer(labels) else match(labels, sort(unique(labels), method = "radix")) - 1L
}

# A data frame is a list too, but its columns need not be runs.
permuted_runs <- function(null, count) {
  if (!is.null(null) && !all(vapply(if (is.list(null)) null else list(null), is.numeric, TRUE))) {
    stop("null must hold numbers.", call. = FALSE)
  }
  if (!is.null(count) || is.null(null)) {
    return(whole_number(count, "null_count"))
  }
  if (!is.list(null) || is.data.frame(null)) {
    stop("Say with null_count how many permuted runs null holds, or pass a list with one vector a run.", call. = FALSE)
  }
  length(null)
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
