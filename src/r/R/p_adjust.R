p_adjust <- function(p, method = "holm", n = NULL, by = NULL, weights = NULL, filter_by = NULL, scale = "p",
                     alpha = NULL, pi0 = NULL, pi0_lambda = NULL, effective_tests = NULL, threads = NULL,
                     weight_by = NULL, folds = NULL, null = NULL, null_count = NULL, margin = NULL) {
  values <- as.numeric(p)
  method <- method_name(method)
  if (method != "none") {
    converted <- function(given, name, convert) if (!is.null(given)) convert(beside(given, values, name))
    keys <- c(if (is.list(by)) as.list(by) else if (!is.null(by)) list(by), margin_keys(p, margin))
    arrays <- list(
      by = Reduce(crossed, lapply(keys, function(key) group_numbers(beside(key, values, "by")))),
      weights = converted(weights, "weights", as.numeric),
      filter_by = converted(filter_by, "filter_by", as.numeric),
      weight_by = converted(weight_by, "weight_by", covariate),
      folds = converted(folds, "folds", fold_numbers),
      null = permuted(null)
    )
    settings <- list(
      n = stated_tests(n, values), null_count = permuted_runs(null, null_count), scale = scale, alpha = alpha,
      pi0 = pi0, pi0_lambda = pi0_lambda, effective_tests = effective_tests, threads = threads
    )
    values <- run_engine(values, method, c(arrays, lapply(settings, setting)))
  }
  if (!is.null(margin)) {
    return(array(values, dim(p), dimnames(p)))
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

margin_keys <- function(p, margin) {
  if (!is.null(margin) && !(is.numeric(margin) && all(margin %in% seq_along(dim(p))))) {
    stop("margin must be a dimension of the matrix p: 1 for its rows, or 2 for its columns.", call. = FALSE)
  }
  lapply(margin, function(dimension) slice.index(p, dimension))
}

# NA and NaN are one family.
group_numbers <- function(labels) {
  labels[is.na(labels)] <- NA
  match(labels, unique(labels)) - 1L
}

# A number for each pair of numbers that occurs. A double could not tell all pairs apart.
crossed <- function(first, second) {
  width <- max(second, 0) + 1
  group_numbers(if (max(first, 0) * width < 2^52) first * width + second else paste(first, second))
}

# The library takes integers for categories.
covariate <- function(values) if (is.numeric(values)) as.numeric(values) else group_numbers(values)

# Whole numbers count as they are, as in a table. Other labels are numbered in their sorted order, in any locale.
fold_numbers <- function(labels) {
  if (anyNA(labels)) {
    stop("folds has a missing value. Every test needs a fold.", call. = FALSE)
  }
  is_whole <- is.numeric(labels) && all(labels == trunc(labels) & abs(labels) < 2^31)
  if (is_whole) as.integer(labels) else match(labels, sort(unique(labels), method = "radix")) - 1L
}

# p.adjust takes n = 0 for no p-values.
stated_tests <- function(n, p) if (!identical(as.numeric(n), 0) || !all(is.na(p))) n

permuted <- function(null) {
  runs <- if (is.list(null)) null else if (!is.null(null)) list(null)
  if (!all(vapply(runs, is.numeric, TRUE))) {
    stop("null must hold numbers.", call. = FALSE)
  }
  if (!is.null(null)) as.numeric(unlist(null, use.names = FALSE))
}

# A data frame is a list too, but its columns need not be runs.
permuted_runs <- function(null, count) {
  if (is.null(count) && is.list(null) && !is.data.frame(null)) length(null) else count
}

# The bits of an integer64 are no double, and those of a negative one would pass for NaN.
beside <- function(given, p, name) {
  if (!is.atomic(given) || length(given) != length(p)) {
    stop(name, " must be a vector with an element for each p-value.", call. = FALSE)
  }
  if (!inherits(given, "integer64")) as.vector(given) else if (name == "by") as.character(given) else as.numeric(given)
}

# What is neither one text nor numbers becomes NaN, which the library refuses by the argument's name.
setting <- function(value) {
  is_text <- is.character(value) && length(value) == 1
  if (is.null(value) || is_text) value else if (is.numeric(value)) as.numeric(value) else NaN
}
