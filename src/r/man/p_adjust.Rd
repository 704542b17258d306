\name{p_adjust}
\alias{p_adjust}
\title{Adjust P-Values for Multiple Testing}
\description{
  Stands in for \code{\link[stats]{p.adjust}}, runs in parallel, and has further methods. Hommel's method takes about as
  long as a sort.
}
\usage{
p_adjust(p, method = "holm", n = NULL, by = NULL, weights = NULL,
         filter_by = NULL, scale = "p", alpha = NULL, pi0 = NULL,
         pi0_lambda = NULL, effective_tests = NULL, threads = NULL,
         weight_by = NULL, folds = NULL, null = NULL, null_count = NULL,
         margin = NULL)
}
\arguments{
  \item{p}{The p-values. \code{NA} stays in place and is not counted. A value outside 0 to 1 is an error.}
  \item{method}{One of \code{p.adjust.methods}, or \code{"sidak"}, \code{"holm-sidak"}, \code{"finner"},
    \code{"hochberg-sidak"}, \code{"rom"}, \code{"hommel-robust"}, \code{"qvalue"}, \code{"tsbh"}, \code{"bky"},
    \code{"lfdr"} or \code{"permutation-fdr"}.}
  \item{n}{The size of each family, where larger p-values were filtered out. By default, the values that are not missing.}
  \item{by}{A label for each p-value. Each label is a family, and so is \code{NA}. With a list or a data frame of
    such labels, each of their combinations is a family.}
  \item{weights}{A weight of at least 0 for each p-value, for Bonferroni, Holm, BH and BY.}
  \item{filter_by}{A covariate such as DESeq2's \code{baseMean}, for independent filtering before BH.}
  \item{scale}{\code{"p"}, \code{"neglog10"}, \code{"log10"}, \code{"ln"} or \code{"phred"}, for \code{p} and the result
    alike.}
  \item{alpha}{The level for \code{"tsbh"}, \code{"bky"}, \code{filter_by} and \code{weight_by}; 0.05 by default.}
  \item{pi0}{The share of true nulls for \code{"qvalue"} and \code{"lfdr"}, or \code{"bootstrap"}, in place of the
    usual estimate.}
  \item{pi0_lambda}{The one threshold at which that share is estimated.}
  \item{effective_tests}{The number of independent tests, for \code{"bonferroni"} and \code{"sidak"}.}
  \item{threads}{The most to use; by default all.}
  \item{weight_by}{A covariate, of numbers or of categories, from which weights are learnt for BH or Bonferroni.}
  \item{folds}{A label that linked tests share, such as their chromosome. By default the folds are drawn by position.}
  \item{null}{For \code{"permutation-fdr"}, the p-values of the permuted runs: a list with a vector for each, or all in
    one.}
  \item{null_count}{The number of those runs, where they are all in one.}
  \item{margin}{For a matrix, as in \code{\link{apply}}: with 1 each row is a family, and with 2 each column. The result
    is then a matrix too.}
}
\value{
  A numeric vector with the length and names of \code{p}. It has the bits of \code{p.adjust} for Bonferroni, Holm,
  Hochberg and BH, and agrees within 1e-12 relative for BY and Hommel.
}
\examples{
p_adjust(c(a = 0.01, b = NA, c = 0.04, d = 0.03), "hommel")
p_adjust(c(0.01, 0.04, 0.03, 0.2), "BH", by = c("x", "x", "y", "y"))
p_adjust(matrix(c(0.01, 0.04, 0.03, 0.2), 2), "BH", margin = 2)
}
