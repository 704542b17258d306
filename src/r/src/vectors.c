/* Makes the vectors that results go into. */
#include <stdint.h>
#include <sys/mman.h>

#include "routines.h"

/* A vector that is yet to be filled. On huge pages that takes a fraction of the page faults. */
SEXP blank_doubles(SEXP count) {
  const uintptr_t huge_page = 2 << 20;
  SEXP values = allocVector(REALSXP, (R_xlen_t)asReal(count));
  uintptr_t start = ((uintptr_t)REAL(values) + huge_page - 1) / huge_page * huge_page;
  uintptr_t end = (uintptr_t)(REAL(values) + XLENGTH(values)) / huge_page * huge_page;
  if (start < end) madvise((void *)start, end - start, MADV_HUGEPAGE);
  return values;
}

/* Texts in UTF-8 that follow each other. A length of -1 is NA. */
SEXP cut_texts(SEXP bytes, SEXP lengths) {
  SEXP texts = PROTECT(allocVector(STRSXP, XLENGTH(lengths)));
  const char *next = (const char *)RAW(bytes);
  for (R_xlen_t i = 0; i < XLENGTH(lengths); i++) {
    int length = INTEGER(lengths)[i];
    SET_STRING_ELT(texts, i, length < 0 ? NA_STRING : mkCharLenCE(next, length, CE_UTF8));
    next += length < 0 ? 0 : length;
  }
  UNPROTECT(1);
  return texts;
}
