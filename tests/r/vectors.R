# The installed package, against p.adjust. ENGINE says whether it should reach the library.
test("the expected engine is used", {
  p_adjust(0.5)
  stopifnot(any(grepl("libgenomeadjust.so", readLines("/proc/self/maps"))) == (Sys.getenv("ENGINE") == "library"))
})

test("p_adjust stands in for p.adjust", {
  studies <- list(
    runif(2000)^4, round(runif(500), 2), c(a = 0.01, b = NA, c = NaN, d = 0.04, e = 0, f = 1), c(x = 0.3),
    c(0.02, 0.03), numeric(), NA, c(0L, 1L), matrix(runif(6), 2)
  )
  for (p in studies) {
    for (method in p.adjust.methods) {
      same <- if (method %in% c("BY", "hommel")) expect_close else function(a, b) stopifnot(identical(a, b))
      same(p_adjust(p, method), p.adjust(p, method))
      if (sum(!is.na(p)) > 0) same(p_adjust(p, method, length(p) + 50), p.adjust(p, method, length(p) + 50))
    }
  }
  stopifnot(identical(p_adjust(studies[[1]]), p.adjust(studies[[1]])), identical(p_adjust(0.1, "bonf", 3), 0.1 * 3))
})

test("further methods and options", {
  p <- runif(1000)^3
  by <- sample(c("a", "b", NA), 1000, replace = TRUE)
  expect_close(p_adjust(p, "sidak"), -expm1(1000 * log1p(-p)))
  expect_close(p_adjust(p, "qvalue", pi0 = 0.5), 0.5 * p.adjust(p, "BH"))
  expect_close(p_adjust(p, "BH", by = factor(by)), ave(p, addNA(by), FUN = function(part) p.adjust(part, "BH")))
  expect_close(p_adjust(1:4 / 100, "bonferroni", by = c(1, 1, NA, NaN)), 1:4 / 50)
  expect_close(p_adjust(c(0.03, 0.03), "bonferroni", weights = c(3, 1)), c(0.04, 0.12))
  expect_close(p_adjust(c(400, 7.5), "bonferroni", n = 1e6, scale = "neglog10"), c(394, 1.5))
})

test("several keys, and the margins of a matrix", {
  p <- matrix(runif(600)^3, 100, dimnames = list(NULL, letters[1:6]))
  keys <- data.frame(tissue = sample(c("a", "b"), 600, TRUE), dose = sample(3, 600, TRUE))
  stopifnot(
    identical(p_adjust(p, "BH", by = keys), ave(c(p), keys, FUN = function(part) p.adjust(part, "BH"))),
    identical(p_adjust(p, "BH", margin = 2), apply(p, 2, p.adjust, "BH")),
    identical(p_adjust(p, "holm", margin = 1), t(apply(p, 1, p.adjust, "holm")))
  )
})

test("an interrupt reaches the caller of a long call, and the next call works", {
  p <- runif(2e7) / 100
  by <- rep(1:4000, 5000)
  stop_soon <- function() {
    system(sprintf("(sleep 0.2; kill -INT %d) &", Sys.getpid()))
    1
  }
  has_ended <- FALSE
  engine <- quote(genomeadjust:::run_engine(p, "rom", list(by = by, threads = stop_soon())))
  tryCatch(has_ended <- is.numeric(eval(engine)), interrupt = identity)
  stopifnot(!has_ended, identical(p_adjust(c(0.25, 1)), c(0.5, 1)))
})

test("learnt weights are those of the table", {
  study <- data.frame(depth = round(runif(2e4), 5), block = sample(22, 2e4, replace = TRUE))
  study$kind <- factor(ifelse(study$depth > 0.8, "coding", "other"))
  study$p <- signif(runif(2e4)^ifelse(study$depth > 0.8 & seq_len(2e4) %% 4 == 0, 8, 1), 8)
  write.csv(study, "study.csv", row.names = FALSE)

  # The best weights are known here: all of them go to the coding tests.
  plain <- sum(p.adjust(study$p, "BH") <= 0.05)
  best <- sum(p.adjust(study$p[study$kind == "coding"], "BH") <= 0.05)
  for (covariate in c("depth", "kind")) {
    adjust_table("study.csv", "weighted.csv", weight_by = covariate, folds = "block")
    adjusted <- p_adjust(study$p, "BH", weight_by = study[[covariate]], folds = study$block)
    expect_close(adjusted, read.csv("weighted.csv")$p_bh)
    stopifnot(sum(adjusted <= 0.05) > (plain + best) / 2, best > plain)
  }
})

test("permuted runs", {
  p <- c(0.001, 0.002, 0.01, 0.04)
  runs <- list(c(0.005, 0.03), c(0.02, 0.05))
  expect_close(p_adjust(p, "permutation-fdr", null = runs), c(0.25, 0.25, 1 / 3, 0.5))
  expect_close(p_adjust(p, "permutation-fdr", null = unlist(runs), null_count = 2), c(0.25, 0.25, 1 / 3, 0.5))
  expect_error(p_adjust(p, "permutation-fdr", null = unlist(runs)), "null_count")
})

test("bad arguments are errors", {
  expect_error(p_adjust(c(0.5, 1.5)), "p[2] is 1.5")
  expect_error(p_adjust(0.5, "best"), "best")
  expect_error(p_adjust(c(0.5, 0.1), n = 1), "n: The number of tests is given as 1")
  expect_error(p_adjust(0.5, n = 1.5), "n must be a whole number")
  expect_error(p_adjust(0.5, alpha = NA), "alpha must be a single number")
  expect_error(p_adjust(c(0.5, 0.1), weights = c(1, NA)), "weights[2] is missing")
  expect_error(p_adjust(0.5, margin = 1), "margin must be")
  expect_error(p_adjust(0.5, by = 1:2), "an element for each")
})

test("forked children get the right result", {
  studies <- replicate(3, runif(3e5)^3, simplify = FALSE)
  expected <- lapply(studies, p.adjust, "BH")
  stopifnot(
    identical(lapply(studies, p_adjust, "BH"), expected),
    identical(parallel::mclapply(studies, p_adjust, "BH", mc.cores = 2), expected)
  )
})

test("adjust_table runs the program and returns its summary", {
  input <- "-it's \u00e9 \U1F9EC.csv"
  writeLines(c("kind,\"p \"\"1\"\"\"", "x,0.0125", "x,0.25", "y,-9"), input)
  summary <- adjust_table(
    input, "out.csv",
    p_column = "p \"1\"", method = c("bh", "holm"), where = "kind=x", missing = -9, reject = TRUE, header = TRUE,
    by = NULL, tests = 1e5 / 5e4, summary = "summary.json"
  )
  stopifnot(readLines("out.csv")[2] == "x,0.0125,0.025,0.025,true,true")
  stopifnot(isTRUE(all.equal(unlist(summary), unlist(jsonlite::read_json("summary.json")))))
  stopifnot(adjust_table(input, p_column = "p \"1\"", missing = -9, tests = 1e5)$columns[[1]]$tests == 1e5)

  options(OutDec = ",")
  stopifnot(adjust_table(input, p_column = "p \"1\"", missing = -9, alpha = 0.1)$alpha == 0.1)

  bad <- failure(adjust_table(input, "other.csv", p_column = "p \"1\"", scale = "p"))
  stopifnot(inherits(bad, "genomeadjust_error"), bad$exit_code == 3, grepl("line 4", conditionMessage(bad)))
  doubt <- tryCatch(adjust_table(input, p_column = "p \"1\"", invalid = "missing"), warning = identity)
  stopifnot(inherits(doubt, "warning"), doubt$name == "invalid-values", !file.exists("other.csv"))
})

test("doubts about arrays are warnings with a name", {
  doubt <- tryCatch(p_adjust(c(0.01, 0.2), "qvalue"), warning = identity)
  stopifnot(inherits(doubt, "genomeadjust_warning"), doubt$name == "no-null-share")
  stopifnot(identical(suppressWarnings(p_adjust(c(0.01, 0.2), "qvalue")), p.adjust(c(0.01, 0.2), "BH")))
})
