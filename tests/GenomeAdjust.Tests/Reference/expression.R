# Makes lfdr.tsv and deseq2.tsv with R and its packages qvalue and DESeq2: Rscript expression.R
suppressMessages(library(DESeq2))
save_table <- function(table, name) {
  numbers <- vapply(table, is.double, TRUE)
  table[numbers] <- lapply(table[numbers], function(column) sprintf("%.15g", column))
  write.table(table, name, sep = "\t", quote = FALSE, row.names = FALSE)
}
two_sided <- function(mean) 2 * pnorm(-abs(rnorm(length(mean), mean)))
set.seed(17)

# The large case is a formula, so only some of its rows are kept.
rank <- (1:1e6 - 0.5) / 1e6
cases <- list(
  few = signif(two_sided(rep(c(0, 3), c(45, 15))), 4),
  signal = signif(two_sided(rep(c(0, 3), c(800, 200))), 4),
  ones = pmin(1, signif(1.3 * two_sided(rep(c(0, 7), c(300, 100))), 4)),
  ties = ceiling(20 * two_sided(rep(c(0, 2), c(300, 100)))) / 20,
  large = ifelse(1:1e6 %% 500 == 0, rank^12, rank)
)
save_table(do.call(rbind, Map(function(name, p) {
  rows <- if (name == "large") c(1:100, 1:200 * 5000) else seq_along(p)
  data.frame(case = name, row = rows, p = p[rows], lfdr = signif(qvalue::lfdr(p)[rows], 7))
}, names(cases), cases)), "lfdr.tsv")

# One whole analysis of simulated counts, and DESeq2's own filter on harder shapes.
counts <- DESeq(makeExampleDESeqDataSet(n = 800, m = 8, betaSD = 1, interceptMean = 2, interceptSD = 4), quiet = TRUE)
filtered <- function(covariate, effect) {
  p <- signif(two_sided(ifelse(runif(length(covariate)) < 0.4, effect * log1p(covariate), 0)), 3)
  p[covariate == 0 | runif(length(p)) < 0.03] <- NA
  results <- DESeqResults(DataFrame(baseMean = covariate, pvalue = p))
  DESeq2:::pvalueAdjustment(results, TRUE, alpha = 0.1, pAdjustMethod = "BH")
}
cases <- list(
  counts = results(counts, alpha = 0.1),
  ties = filtered(round(exp(rnorm(500, 1.5, 2))), 0.9),
  weak = filtered(signif(exp(rnorm(200, 2, 2)), 4), 0.2),
  zeros = filtered(c(rep(0, 480), 1:20 * 10), 1.5)
)
save_table(do.call(rbind, Map(function(name, results) {
  data.frame(case = name, results[c("baseMean", "pvalue", "padj")], cutoff = unname(metadata(results)$filterThreshold))
}, names(cases), cases)), "deseq2.tsv")
