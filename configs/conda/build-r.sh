#!/usr/bin/env bash
# The R package links to the program and the library of the package genomeadjust, and holds no copies.
set -euo pipefail
mkdir -p src/r/inst/native
ln --symbolic "$PREFIX/bin/genomeadjust" src/r/inst/native
cp "$PREFIX/include/genomeadjust.h" src/r/src
"$R" CMD INSTALL src/r
ln --symbolic --relative --force --target-directory "$PREFIX/lib/R/library/genomeadjust/native" \
  "$PREFIX/bin/genomeadjust" "$PREFIX/lib/libgenomeadjust.so"
