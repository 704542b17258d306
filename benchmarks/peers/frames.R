# Times adjust_frame beside p_adjust in one process, and prints Markdown tables.
# usage: Rscript frames.R TABLE.tsv
library(genomeadjust)
table <- data.table::fread(commandArgs(trailingOnly = TRUE))
frame <- as.data.frame(table)

seconds <- function(call, untimed = 1) {
  for (round in seq_len(untimed)) call()
  gc()
  start <- Sys.time()
  call()
  as.numeric(Sys.time() - start, units = "secs")
}

# Each ratio is to the first.
race <- function(title, contestants) {
  times <- replicate(7, vapply(contestants, function(run) run(), 0))
  ratios <- sweep(times, 2, times[1, ], "/")
  cat(sprintf("\n| %s | Seconds | Ratio |\n|---|--:|--:|\n", title))
  cat(sep = "", sprintf(
    "| %s | %.3g | %.2f (%.2f to %.2f) |\n",
    names(contestants), apply(times, 1, median), apply(ratios, 1, median), apply(ratios, 1, min), apply(ratios, 1, max)
  ))
}

on_vector <- function(untimed = 1) seconds(function() p_adjust(frame$P, "BH"), untimed)
on_frame <- function(rows) seconds(function() suppressWarnings(adjust_frame(rows, method = "bh")))
forked <- function(time) parallel::mccollect(parallel::mcparallel(time))[[1]]

race("R, 10 million rows", list(
  "`p_adjust`" = on_vector,
  "data.frame" = function() on_frame(frame),
  "data.table" = function() on_frame(table),
  "`p_adjust`, a child's first call" = function() forked(on_vector(0)),
  "`p_adjust`, a later call there" = function() forked(on_vector())
))
few <- frame[1:1000, ]
rm(frame, table)
race("R, 1,000 rows", list("data.frame" = function() on_frame(few), "`p.adjust`" = function() {
  seconds(function() p.adjust(few$P, "BH"))
}))
