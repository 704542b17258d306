\name{adjust_frame}
\alias{adjust_frame}
\title{Run the Whole Job on a Data Frame}
\description{
  Does all that \code{\link{adjust_table}} does, on a data frame, a tibble, a data.table, or a Bioconductor DataFrame
  such as the results of DESeq2.
}
\usage{
adjust_frame(frame, ...)
}
\arguments{
  \item{frame}{The tests, with a column of p-values. That is detected, unless \code{p_column} names it. Row names of
    text serve as the ids. The frame is not changed.}
  \item{...}{The options of \code{\link{adjust_table}}, such as \code{method = "bh"}, \code{by = c("tissue", "gene")} or
    \code{filter_by = "baseMean"}. \code{hits}, \code{loci}, \code{leads}, \code{group_summary} and \code{report} take
    \code{TRUE} to be returned, or the name of a file. \code{group_table}, \code{permutations} and \code{null} take data
    frames as well as files.}
}
\value{
  A list of \code{table}, which is the frame with the new columns, \code{summary}, and whatever else was asked for. Each
  table is of the kind of \code{frame}, and has its row names and types. Warnings and errors are those of
  \code{\link{adjust_table}}.
}
\examples{
genes <- data.frame(pvalue = c(0.001, 0.8, NA, 0.02), row.names = c("TP53", "ACTB", "XIST", "MYC"))
result <- adjust_frame(genes, method = "bh", hits = TRUE)
result$hits
result$summary$columns[[1]]$tests
}
