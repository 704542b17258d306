# Prints the seconds that IHW takes on a table of p-values and a covariate.
# usage: Rscript ihw.R FILE
study <- read.csv(commandArgs(trailingOnly = TRUE))
ihw <- IHW::ihw
cat(system.time(ihw(study[[1]], study[[2]], alpha = 0.05))[["elapsed"]])
