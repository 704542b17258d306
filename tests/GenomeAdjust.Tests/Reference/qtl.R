# Makes beta_quantile.tsv and gtex.tsv with R and its package qvalue: Rscript qtl.R
save_table <- function(table, name) {
  table[] <- lapply(table, function(column) sprintf("%.17g", column))
  write.table(table, name, sep = "\t", quote = FALSE, row.names = FALSE)
}

# A row is kept where a double holds the quantile, and pbeta confirms it.
shapes <- c(0.1, 0.9, 1.033777, 7.5, 380.794495, 2e4, 1e6)
grid <- expand.grid(level = c(1e-250, 1e-40, 1e-8, 0.0488264, 0.5, 0.9, 0.999999), shape1 = shapes, shape2 = shapes)
grid$quantile <- suppressWarnings(qbeta(grid$level, grid$shape1, grid$shape2))
back <- pbeta(grid$quantile, grid$shape1, grid$shape2)
save_table(grid[grid$quantile > 1e-300 & abs(back / grid$level - 1) < 1e-6, ], "beta_quantile.tsv")

# GTEx's procedure on 200 simulated genes.
set.seed(16)
p <- signif(runif(200)^ifelse(runif(200) < 0.3, 9, 1), 6)
genes <- data.frame(p = p, shape1 = round(runif(200, 0.9, 1.1), 5), shape2 = round(exp(runif(200, 1, 8)), 3))
genes$q_lambda <- qvalue::qvalue(p, lambda = 0.85)$qvalues
genes$q_bootstrap <- qvalue::qvalue(p, pi0.method = "bootstrap")$qvalues
passes <- genes$q_lambda <= 0.05
genes$threshold <- qbeta((max(p[passes]) + min(p[!passes])) / 2, genes$shape1, genes$shape2)
save_table(genes, "gtex.tsv")
