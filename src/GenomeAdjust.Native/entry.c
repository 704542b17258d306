/* The functions of genomeadjust.h. They do what must come before the .NET runtime is entered, or after. */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "avx2.h"
#include "genomeadjust.h"

typedef __typeof__(genomeadjust_adjust) adjust_function;

/* Exports.cs, as it is compiled for any processor and for AVX2. */
adjust_function genomeadjust_managed, avx2_entry;

static pthread_once_t started = PTHREAD_ONCE_INIT;
static adjust_function *managed;

/* The process in which the runtime has its threads. */
static pid_t home;

static void start(void) {
  home = getpid();
  managed = FASTEST(genomeadjust_managed);

  /* The runtime starts with the first call, and ignores SIGPIPE from then on. That is the caller's to decide. */
  struct sigaction on_broken_pipe;
  sigaction(SIGPIPE, NULL, &on_broken_pipe);
  managed(NULL, 0, "bh", NULL, NULL, NULL, 0);
  sigaction(SIGPIPE, &on_broken_pipe, NULL);
}

int genomeadjust_adjust(const double *p, int64_t count, const char *method, const genomeadjust_options *options,
                        double *adjusted, char *message, size_t message_size) {
  if (home != 0 && home != getpid()) {
    const char *reason = "The library cannot be used after a fork of a process that has called it.";
    if (message != NULL) snprintf(message, message_size, "%s", reason);
    return GENOMEADJUST_FORKED;
  }
  pthread_once(&started, start);
  return managed(p, count, method, options, adjusted, message, message_size);
}

const char *genomeadjust_version(void) { return VERSION; }
