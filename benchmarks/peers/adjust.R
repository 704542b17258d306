# Prints the seconds that a call takes on the doubles p in a file, after one untimed call.
# usage: Rscript adjust.R FILE CALL
arguments <- commandArgs(trailingOnly = TRUE)
p <- readBin(arguments[1], "double", file.size(arguments[1]) / 8)
call <- str2lang(arguments[2])
invisible(eval(call))
cat(system.time(eval(call))[["elapsed"]])
