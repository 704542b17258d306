/* What the R code calls. */
#include <R.h>
#include <Rinternals.h>

/* library.c */
SEXP load_library(SEXP path);
SEXP call_library(SEXP p, SEXP method, SEXP arguments);
SEXP mark_missing(SEXP result, SEXP p);

/* process.c */
SEXP start_process(SEXP words, SEXP log, SEXP is_detached);
SEXP end_process(SEXP process, SEXP is_stopped);
SEXP send_values(SEXP process, SEXP values, SEXP first, SEXP count);
SEXP receive_values(SEXP process, SEXP values, SEXP first, SEXP count);
SEXP await_end(SEXP process);
SEXP environment(void);

/* For the other files of C. Returns whether all bytes have passed. */
int send_bytes(SEXP process, const void *bytes, size_t length);

/* texts.c */
SEXP send_texts(SEXP process, SEXP texts, SEXP codes, SEXP first, SEXP count);

/* vectors.c */
SEXP blank_doubles(SEXP count);
SEXP cut_texts(SEXP bytes, SEXP lengths);
