# adjust_frame on each kind of frame, against p.adjust and against the same job on a file.
kinds <- list(
  data.frame = identity,
  tibble = tibble::as_tibble,
  data.table = data.table::as.data.table,
  DataFrame = function(frame) S4Vectors::DataFrame(frame, check.names = FALSE)
)

# Bioconductor is not in conda-forge.
if (grepl("conda", R.home())) kinds$DataFrame <- identity
quietly <- suppressWarnings
same <- function(actual, expected) {
  stopifnot(identical(as.list(actual)[names(actual)], as.list(expected)[names(expected)]))
}

test("each kind comes back as it is, with its types", {
  genes <- data.frame(
    kind = factor(c("b", "a", NA, "a"), c("b", "a", "unused"), ordered = TRUE), count = c(1L, NA, 3L, 4L),
    day = as.Date("2024-01-01") + 0:3, flag = c(TRUE, NA, FALSE, TRUE), pvalue = c(0.25, 0.002, NA, 0.001)
  )
  genes$sets <- list(1, NULL, 2:3, "a")
  for (make in kinds) {
    frame <- make(genes)
    before <- serialize(as.list(frame), NULL)
    result <- adjust_frame(frame, method = "BH", hits = TRUE, reject = TRUE)
    expected <- genes
    expected$pvalue_bh <- p.adjust(genes$pvalue, "BH")
    expected$pvalue_bh_reject <- expected$pvalue_bh <= 0.05
    same(result$table, make(expected))
    same(result$hits, make(expected)[c(4, 2), ])
    stopifnot(
      identical(names(result), c("table", "summary", "hits")), identical(class(result$hits), class(frame)),
      identical(class(result$table), class(frame)), identical(before, serialize(as.list(frame), NULL))
    )
  }
})

test("row names and attributes are kept, and columns are shared", {
  genes <- data.frame(depth = runif(3), pvalue = c(0.5, 0.002, 0.001), row.names = c("a", "b", "\u00e9"))
  genes$matrix <- matrix(1:6, 3)
  attr(genes, "source") <- "test"
  result <- quietly(adjust_frame(genes, hits = TRUE, leads = "leads.csv", report = TRUE))
  stopifnot(
    identical(rownames(result$hits), c("\u00e9", "b")), identical(result$hits$matrix, genes$matrix[3:2, ]),
    identical(attr(result$table, "source"), "test"), grepl("\u00e9|&#233;", result$report),
    startsWith(readLines("leads.csv", encoding = "UTF-8")[2], "\u00e9,"),
    data.table::address(result$table$depth) == data.table::address(genes$depth),
    identical(rownames(adjust_frame(kinds$DataFrame(genes[1:2]), hits = TRUE)$hits), c("\u00e9", "b"))
  )
})

test("a data.table can be changed in place without harm to another, and its hits lose its key", {
  genes <- data.table::data.table(gene = c("a", "b", "c"), pvalue = c(0.5, 0.002, 0.001), key = "gene")
  result <- adjust_frame(genes, method = "bh", hits = TRUE)
  stopifnot(identical(data.table::key(result$table), "gene"), is.null(data.table::key(result$hits)))
  data.table::setorderv(result$table, "pvalue")
  data.table::set(result$table, j = "more", value = 1)
  stopifnot(identical(genes$gene, c("a", "b", "c")), ncol(genes) == 2, ncol(result$table) == 4)
})

test("keys of any type make families, and keep that type", {
  keys <- list(
    factor(c("b", "a", "a", NA), c("b", "a")), c("\u00e9", "a\tb", iconv("a\tb", "UTF-8", "latin1"), NA),
    c("a", "\u00e9", iconv("\u00e9", "UTF-8", "latin1"), NA), c(2L, 1L, 1L, NA), c(0.5, 1e-3, 1e-3, NA),
    c(TRUE, FALSE, FALSE, NA), as.Date("2024-01-01") + c(0, 1, 1, NA), .POSIXct(c(0, 0.5, 0.5, NA), "Europe/Oslo"),
    bit64::as.integer64(c("-4611686018427387905", "-4611686018427387904", "-4611686018427387904", NA))
  )
  for (key in keys) {
    frame <- data.frame(key, pvalue = c(0.125, 0.25, 0.0625, 0.375))
    result <- adjust_frame(frame, method = "bonferroni", by = "key", group_summary = TRUE)
    groups <- result$group_summary
    stopifnot(
      identical(result$table$pvalue_bonferroni, c(0.125, 0.5, 0.125, 0.375)), is.integer(groups$tests),
      identical(groups$key[match(c(0.125, 0.0625, 0.375), groups$smallest_p)], key[c(1, 2, 4)])
    )
  }
})

test("many batches agree with p.adjust", {
  genes <- data.frame(gene = sample(letters, 3e5, TRUE), tissue = factor(sample(3, 3e5, TRUE)), pvalue = runif(3e5)^3)
  expected <- ave(genes$pvalue, genes$gene, genes$tissue, FUN = function(p) p.adjust(p, "BH"))
  result <- adjust_frame(genes, method = "bh", by = c("gene", "tissue"), hits = TRUE)
  stopifnot(identical(result$table$pvalue_bh, expected))
  stopifnot(identical(as.integer(rownames(result$hits)), intersect(order(genes$pvalue), which(expected <= 0.05))))
})

# jsonlite reads digits as C does. R's own reader may be off by one bit.
read <- function(path) {
  columns <- read.delim(path, colClasses = "character", check.names = FALSE)
  lapply(columns, function(texts) {
    json <- sprintf("[%s]", paste(ifelse(is.na(texts), "null", texts), collapse = ","))
    if (jsonlite::validate(json)) as.numeric(jsonlite::fromJSON(json)) else texts
  })
}

plain <- function(frame) {
  lapply(as.list(frame), function(cells) if (is.character(cells) && length(cells) > 0) cells else as.numeric(cells))
}

test("in random jobs a frame gives exactly what its file gives", {
  z <- rnorm(3000) + 5 * rbinom(3000, 1, 0.03)
  study <- data.frame(
    gene = rep(sprintf("g%d", 1:120), each = 25), chrom = rep(1:4, each = 750), pos = rep(1:750 * 40000L, 4),
    pathway = sample(letters[1:4], 3000, TRUE), depth = rgamma(3000, 2) * 50, beta = z / 8, se = 1 / 8,
    p = replace(2 * pnorm(-abs(z)), sample(3000, 30), NA)
  )
  genes <- data.frame(gene = unique(study$gene), pval_beta = runif(120)^4)

  for (name in c("study", "genes")) {
    exact <- lapply(get(name), function(cells) if (is.double(cells)) sprintf("%.17g", cells) else cells)
    write.table(exact, paste0(name, ".tsv"), sep = "\t", quote = FALSE, row.names = FALSE)
  }
  choices <- list(
    list(list(method = c("holm", "by")), list(method = "qvalue"), list(filter_by = "depth"), list(weight_by = "depth")),
    list(list(by = "gene", across = "bh"), list(by = "gene", across = "bh", group_table = "genes.tsv")),
    list(list(where = "depth>20"), list(exclude_region = "1:1-9e6"), list(genomic_control = TRUE)),
    list(list(reject = TRUE), list(output_scale = "neglog10"), list(alpha = 0.1)),
    list(list(hits = TRUE)), list(list(loci = TRUE)), list(list(leads = TRUE)), list(list(group_summary = TRUE)),
    list(list(sets = "pathway", set_summary = TRUE))
  )
  succeeded <- 0
  for (job in 1:60) {
    options <- do.call(c, lapply(choices[runif(length(choices)) < 0.4], function(one) sample(one, 1)[[1]]))
    asked <- intersect(names(options), c("hits", "loci", "leads", "group_summary", "set_summary"))
    make <- kinds[[job %% 4 + 1]]
    attempt <- function(f, ...) tryCatch(quietly(do.call(f, c(...))), genomeadjust_error = function(e) e$exit_code)
    on_files <- replace(as.list(options), asked, sprintf("%s.tsv", asked))
    expected <- attempt(adjust_table, list("study.tsv", "table.tsv"), on_files)
    if (!is.null(options$group_table)) options$group_table <- kinds[[job %% 3 + 1]](genes)
    result <- attempt(adjust_frame, list(make(study)), options)
    if (!is.list(expected)) {
      stopifnot(identical(result, expected))
      next
    }
    succeeded <- succeeded + 1
    stopifnot(identical(result$summary$columns, expected$columns))
    for (name in c("table", asked)) {
      stopifnot(identical(class(result[[name]]), class(make(study))))
      stopifnot(identical(plain(result[[name]]), read(paste0(name, ".tsv"))))
    }
  }
  stopifnot(succeeded > 30)
})

test("permuted runs are frames too", {
  runs <- list(data.frame(pvalue = c(0.005, 0.03)), data.frame(pvalue = c(0.02, 0.05)))
  result <- adjust_frame(data.frame(pvalue = c(0.001, 0.002, 0.01, 0.04)), null = runs)
  expect_close(result$table$pvalue_permutation_fdr, c(0.25, 0.25, 1 / 3, 0.5))
})

test("errors and warnings name R's arguments", {
  frame <- data.frame(pvalue = c(0.1, 0.2), "bad \"p\"" = c(0.5, -9), check.names = FALSE)
  expect_error(adjust_frame(frame, metod = "bh"), "There is no option `metod`. Did you mean `method`?")
  expect_error(adjust_frame(frame, p_column = "bad \"p\"", scale = "p"), "<frame>, row 2, column 'bad \"p\"'")
  expect_error(adjust_frame(frame, p_column = "bad \"p\"", scale = "p"), "give `invalid = \"missing\"`")
  expect_error(adjust_frame(frame$pvalue), "must be a data frame")
  expect_error(adjust_frame(frame, "bh"), "needs its name")
  stopifnot(failure(adjust_frame(frame, alpha = 2))$exit_code == 2)
  doubt <- tryCatch(adjust_frame(frame, p_column = "pvalue", digits = 3), genomeadjust_warning = identity)
  stopifnot(doubt$name == "without-effect", startsWith(conditionMessage(doubt), "`digits` has no effect"))
})

test("texts of any number, length and encoding are told apart by their letters", {
  odd <- c("\u00e9", iconv("\u00e9", "UTF-8", "latin1"), strrep("a", 70000), paste0(strrep("a", 70000), "b"))
  genes <- sample(c(rep(odd, 5), rep(sprintf("gene%d", 1:50000), 3), NA))
  p <- runif(length(genes))
  expected <- ave(p, addNA(genes), FUN = function(family) pmin(1, length(family) * family))
  for (gene in list(genes, factor(genes), addNA(genes), I(genes))) {
    result <- suppressWarnings(adjust_frame(data.frame(gene, p), method = "bonferroni", by = "gene"))
    stopifnot(identical(result$table$p_bonferroni, expected))
  }
})

test("forked children and later calls get their own results", {
  studies <- replicate(4, data.frame(pvalue = runif(2000)^3), simplify = FALSE)
  expected <- lapply(studies, function(study) p.adjust(study$pvalue, "BH"))
  bh <- function(study) adjust_frame(study, method = "bh")$table$pvalue_bh
  stopifnot(identical(lapply(studies, bh), expected))
  stopifnot(identical(parallel::mclapply(studies, bh, mc.cores = 2), expected))
  Sys.sleep(2.2)
  stopifnot(identical(bh(studies[[1]]), expected[[1]]))
})

test("an interrupt stops a job that would wait for ever, and leaves nothing", {
  dir.create("stopped")
  system("mkfifo silent")
  jobs <- expression(
    adjust_frame(data.frame(p = 0.5), method = "westfall-young", permutations = "silent", hits = "stopped/hits.tsv"),
    adjust_table("silent", "stopped/out.tsv")
  )
  for (job in jobs) {
    # The shell holds the pipe open for as long as the program does.
    system(sprintf("(exec >silent; kill -INT %d; while sleep 0.1 && echo; do :; done) 2>/dev/null &", Sys.getpid()))
    stopifnot(tryCatch(eval(job), interrupt = function(interrupt) TRUE))
  }
  stopifnot(length(list.files("stopped", all.files = TRUE, no.. = TRUE)) == 0)
})
