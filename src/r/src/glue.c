/* Passes R's vectors to the shared library without a copy. The library is opened by hand, since it may not load. */
#include <dlfcn.h>
#include <sys/resource.h>

#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

#include "genomeadjust.h"

static int (*adjust)(const double *, int64_t, const char *, const genomeadjust_options *, double *, char *, size_t);

static const char *text(SEXP value) { return translateCharUTF8(STRING_ELT(value, 0)); }

/* Returns whether the library can be used. */
static SEXP load_library(SEXP path) {
  /* It reserves much address space, and ends the process where it cannot. */
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY) return ScalarLogical(FALSE);

  void *library = dlopen(translateChar(STRING_ELT(path, 0)), RTLD_NOW | RTLD_LOCAL);
  if (library != NULL) *(void **)&adjust = dlsym(library, "genomeadjust_adjust");
  return ScalarLogical(adjust != NULL);
}

/* The elements of the vector at a place in a list, or NULL. */
static const double *values_at(SEXP arrays, int place) {
  return isNull(VECTOR_ELT(arrays, place)) ? NULL : REAL(VECTOR_ELT(arrays, place));
}

static const int32_t *labels_at(SEXP arrays, int place) {
  return isNull(VECTOR_ELT(arrays, place)) ? NULL : INTEGER(VECTOR_ELT(arrays, place));
}

/* Returns the results with their warnings, or the message of a failure. The R code has checked types and lengths. */
static SEXP call_library(SEXP p, SEXP method, SEXP scale, SEXP arrays, SEXP numbers) {
  genomeadjust_options options = GENOMEADJUST_OPTIONS_INIT;
  options.scale = text(scale);
  options.groups = labels_at(arrays, 0);
  options.weights = values_at(arrays, 1);
  options.filter_by = values_at(arrays, 2);
  options.permuted = values_at(arrays, 3);
  options.weight_by = values_at(arrays, 4);
  options.categories = labels_at(arrays, 5);
  options.folds = labels_at(arrays, 6);
  options.tests = (int64_t)REAL(numbers)[0];
  options.threads = (int64_t)REAL(numbers)[1];
  options.alpha = REAL(numbers)[2];
  options.pi0 = REAL(numbers)[3];
  options.pi0_lambda = REAL(numbers)[4];
  options.effective_tests = REAL(numbers)[5];
  options.permuted_count = (int64_t)REAL(numbers)[6];
  options.permuted_runs = (int64_t)REAL(numbers)[7];

  SEXP result = PROTECT(allocVector(REALSXP, XLENGTH(p)));
  char message[1024];
  int code = adjust(REAL(p), XLENGTH(p), text(method), &options, REAL(result), message, sizeof message);
  if (code == GENOMEADJUST_OK && message[0] != 0) {
    SEXP doubts = PROTECT(ScalarString(mkCharCE(message, CE_UTF8)));
    setAttrib(result, install("warnings"), doubts);
    UNPROTECT(1);
  }
  UNPROTECT(1);
  return code == GENOMEADJUST_OK ? result : ScalarString(mkCharCE(message, CE_UTF8));
}

/* R tells NA from NaN. Each missing p-value keeps its kind, and a row that was filtered out gets NA. */
static SEXP mark_missing(SEXP result, SEXP p) {
  const double *given = REAL(p);
  double *values = REAL(result);
  for (R_xlen_t i = 0, count = XLENGTH(p); i < count; i++) {
    if (isnan(values[i])) values[i] = isnan(given[i]) ? given[i] : NA_REAL;
  }
  return result;
}

void R_init_genomeadjust(DllInfo *package) {
  static const R_CallMethodDef calls[] = {
      {"load_library", (DL_FUNC)&load_library, 1},
      {"call_library", (DL_FUNC)&call_library, 5},
      {"mark_missing", (DL_FUNC)&mark_missing, 2},
      {NULL, NULL, 0},
  };
  R_registerRoutines(package, NULL, calls, NULL, NULL);
  R_useDynamicSymbols(package, FALSE);
}
