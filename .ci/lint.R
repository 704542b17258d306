# Lints all R code. In the package it also checks names and calls, which is as near as R comes to a type check.
folders <- c(".ci", "src/r", "tests", "benchmarks", "data-samples")
files <- list.files(folders, "[.]R$", recursive = TRUE, full.names = TRUE)
files <- files[!grepl("/(bin|obj)/", files)]

# The linter of usage sees one file at a time, so codetools takes its place.
linters <- lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(120), object_usage_linter = NULL)
lints <- do.call(c, lapply(files, lintr::lint, linters = linters))
for (lint in lints) print(lint)

package <- new.env(parent = baseenv())
for (file in list.files("src/r/R", full.names = TRUE)) sys.source(file, package)
declared <- grep("^SEXP ", readLines("src/r/src/routines.h"), value = TRUE)
routines <- sub("^SEXP (\\w+).*", "C_\\1", declared)
faults <- capture.output(codetools::checkUsageEnv(package, suppressUndefined = routines))
writeLines(faults)
quit(status = as.integer(length(lints) + length(faults) > 0))
