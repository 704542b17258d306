\name{adjust_table}
\alias{adjust_table}
\title{Adjust Tables of Any Size}
\description{Runs \code{genomeadjust adjust} on Parquet, Arrow, text or Excel files. They are never loaded into R.}
\usage{
adjust_table(input, output = NULL, ...)
}
\arguments{
  \item{input}{Files, folders or globs.}
  \item{output}{The file or folder to write. Without it, only the outputs that the options name are written.}
  \item{...}{The options of the program, with \code{_} for \code{-}, such as \code{method = c("bh", "holm")},
    \code{where = "MAF>=0.01"} or \code{reject = TRUE}. A vector repeats an option, and \code{NULL} leaves it out.}
}
\value{
  The summary of the run, as a list. The program's warnings become R's, of the class \code{genomeadjust_warning} and
  with a \code{name}. A failure is an error of the class
  \code{genomeadjust_error}, whose \code{exit_code} is 2 for a bad option, 3 for bad data, and 4 for a file or the memory.
}
\examples{
input <- tempfile(fileext = ".csv")
writeLines(c("gene,pvalue", "A,0.001", "B,0.4"), input)
adjust_table(input, tempfile(fileext = ".csv"), method = "bh")$columns[[1]]$methods[[1]]$discoveries
}
