/* Passes R's vectors to the shared library. That is opened by hand, since it may not load. */
#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/resource.h>
#include <time.h>

#include "genomeadjust.h"
#include "routines.h"

/* A call on fewer values is over before anyone could stop it. */
enum { LONG_CALL = 10000 };

static __typeof__(genomeadjust_call) *adjust;

typedef struct {
  const double *p;
  int64_t count;
  const char *method;
  genomeadjust_argument *arguments;
  size_t argument_count;
  double *adjusted;
  char message[2048];
  int code;
  volatile int32_t stop;
  pthread_t thread;
  sem_t done;
} call;

static const char *text(SEXP texts, R_xlen_t place) { return translateCharUTF8(STRING_ELT(texts, place)); }

/* Returns whether the library can be used. */
SEXP load_library(SEXP path) {
  /* It reserves much address space, and ends the process where it cannot. */
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY) return ScalarLogical(FALSE);

  void *library = dlopen(translateChar(STRING_ELT(path, 0)), RTLD_NOW | RTLD_LOCAL);
  if (library != NULL) *(void **)&adjust = dlsym(library, "genomeadjust_call");
  return ScalarLogical(adjust != NULL);
}

static genomeadjust_argument argument(const char *name, SEXP value) {
  if (isString(value)) return (genomeadjust_argument){name, GENOMEADJUST_TEXT, 1, text(value, 0)};
  if (isReal(value)) return (genomeadjust_argument){name, GENOMEADJUST_DOUBLES, XLENGTH(value), REAL_RO(value)};
  return (genomeadjust_argument){name, GENOMEADJUST_INTEGERS, XLENGTH(value), INTEGER_RO(value)};
}

static void *work(void *given) {
  call *c = given;
  c->code = adjust(c->p, c->count, c->method, c->arguments, c->argument_count, c->adjusted, c->message,
                   sizeof c->message);
  sem_post(&c->done);
  return NULL;
}

static SEXP wait_for_work(void *given) {
  for (;;) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += 50000000;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    if (sem_timedwait(&((call *)given)->done, &until) == 0) return R_NilValue;
    R_CheckUserInterrupt();
  }
}

static void end_work(void *given, Rboolean is_interrupted) {
  ((call *)given)->stop = is_interrupted;
  pthread_join(((call *)given)->thread, NULL);
}

/* R notices an interrupt only where it looks for one, so a long call gets another thread. */
static void run(call *c, int is_long) {
  SEXP resumption = PROTECT(R_MakeUnwindCont());
  sem_init(&c->done, 0, 0);
  if (is_long) {
    c->arguments[c->argument_count++] = (genomeadjust_argument){"stop", GENOMEADJUST_INTEGERS, 1, (void *)&c->stop};
  }
  if (is_long && pthread_create(&c->thread, NULL, work, c) == 0) {
    R_UnwindProtect(wait_for_work, c, end_work, c, resumption);
  } else {
    work(c);
  }
  UNPROTECT(1);
}

/* Takes a named list of texts, doubles and integers. Returns the code, the message and the results. */
SEXP call_library(SEXP p, SEXP method, SEXP arguments) {
  SEXP outcome = PROTECT(allocVector(VECSXP, 3));
  SET_VECTOR_ELT(outcome, 2, blank_doubles(PROTECT(ScalarReal((double)XLENGTH(p)))));
  call c = {.p = REAL_RO(p), .count = XLENGTH(p), .method = text(method, 0), .adjusted = REAL(VECTOR_ELT(outcome, 2))};
  c.argument_count = (size_t)XLENGTH(arguments);
  c.arguments = (genomeadjust_argument *)R_alloc(c.argument_count + 1, sizeof *c.arguments);
  int64_t values = c.count;
  for (R_xlen_t i = 0; i < XLENGTH(arguments); i++) {
    c.arguments[i] = argument(text(getAttrib(arguments, R_NamesSymbol), i), VECTOR_ELT(arguments, i));
    values += c.arguments[i].count;
  }
  run(&c, values >= LONG_CALL);
  SET_VECTOR_ELT(outcome, 0, ScalarInteger(c.code));
  SET_VECTOR_ELT(outcome, 1, ScalarString(mkCharCE(c.message, CE_UTF8)));
  UNPROTECT(2);
  return outcome;
}

/* R tells NA from NaN. Each missing p-value keeps its kind, and a row that was filtered out gets NA. */
SEXP mark_missing(SEXP result, SEXP p) {
  const double *given = REAL_RO(p);
  double *values = REAL(result);
  for (R_xlen_t i = 0, count = XLENGTH(p); i < count; i++) {
    if (isnan(values[i])) values[i] = isnan(given[i]) ? given[i] : NA_REAL;
  }
  return result;
}
