# Prints the discoveries of the IHW package in each table that is named.
# usage: Rscript ihw.R ALPHA FILE...
arguments <- commandArgs(trailingOnly = TRUE)
for (file in arguments[-1]) {
  study <- read.csv(file)
  fit <- IHW::ihw(study$p, study$covariate, alpha = as.numeric(arguments[1]))
  cat(IHW::rejections(fit), "\n")
}
