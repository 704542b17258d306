# Simulates a study, and has Debian's qtltools map it and set its thresholds: Rscript make.R
set.seed(16)
samples <- sprintf("S%d", 1:80)
line <- function(...) paste(c(...), collapse = "\t")
vcf <- c(
  "##fileformat=VCFv4.2", "##contig=<ID=chr1>", "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">",
  line("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", samples)
)
bed <- line("#chr", "start", "end", "pid", "gid", "strand", samples)
for (gene in 1:80) {
  expression <- rnorm(80)
  # The first gene has no variants, so the first line of each table is mostly NA.
  for (variant in seq_len(if (gene == 1) 0 else 12)) {
    changed <- variant %% 3 == 1 | runif(80) < 0.2
    dosage <- ifelse(changed, rbinom(80, 2, 0.3), if (variant == 1) 0 else dosage)
    if (variant == 4 && gene %% 5 == 0) expression <- expression + dosage * runif(1, 0.5, 1.2)
    calls <- c("0/0", "0/1", "1/1")[dosage + 1]
    place <- gene * 100000L + variant * 10L
    vcf <- c(vcf, line("chr1", place, sprintf("v%d_%d", gene, variant), "A", "G", ".", "PASS", ".", "GT", calls))
  }
  start <- gene * 100000L + 1L
  bed <- c(bed, line("chr1", start, start + 1L, paste0("G", gene), paste0("C", (gene + 1) %/% 2), "+", expression))
}
work <- tempdir()
at <- function(name) file.path(work, name)
run <- function(...) stopifnot(system(paste(...), ignore.stdout = TRUE) == 0)
writeLines(vcf, at("g.vcf"))
writeLines(bed, at("p.bed"))
run("cd", work, "&& bgzip g.vcf && bgzip p.bed && tabix g.vcf.gz && tabix -p bed p.bed.gz")
cis <- paste("QTLtools cis --window 1000 --vcf", at("g.vcf.gz"), "--bed", at("p.bed.gz"))
run(cis, "--nominal 0.02 --out nominal.txt")
layouts <- c(plain = "", errors = "--std-err", best = "--grp-best", mean = "--grp-mean --std-err")
for (name in names(layouts)) {
  run(cis, "--permute 300", layouts[name], "--out", paste0(name, ".txt"))
  run("Rscript $(which qtltools_runFDR_cis.R)", paste0(name, ".txt"), "0.05", at(name))
  file.copy(at(paste0(name, ".thresholds.txt")), ".", overwrite = TRUE)
}
