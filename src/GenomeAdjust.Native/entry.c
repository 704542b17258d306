/* The functions of genomeadjust.h. They do what must come before the .NET runtime is entered, or after. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/sendfile.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "avx2.h"
#include "genomeadjust.h"

typedef __typeof__(genomeadjust_call) call_function;

/* Exports.cs, as it is compiled for any processor and for AVX2. */
call_function genomeadjust_managed, avx2_entry;

static pthread_once_t started = PTHREAD_ONCE_INIT;

/* Where calls go, and the process in which that has its threads. */
static call_function *managed;
static pid_t home;

/* The file of this library. It is set once its runtime has started, here or in a process that this was forked from. */
static char *own_file;

static int fail(int code, const char *reason, char *message, size_t message_size) {
  if (message != NULL) snprintf(message, message_size, "%s", reason);
  return code;
}

static void start_again_in_child(void) { started = (pthread_once_t)PTHREAD_ONCE_INIT; }

static call_function *start_runtime(void) {
  Dl_info self;
  own_file = dladdr(&started, &self) != 0 ? realpath(self.dli_fname, NULL) : NULL;
  pthread_atfork(NULL, NULL, start_again_in_child);

  /* The runtime starts with the first call, and ignores SIGPIPE from then on. That is the caller's to decide. */
  call_function *entry = FASTEST(genomeadjust_managed);
  struct sigaction on_broken_pipe;
  sigaction(SIGPIPE, NULL, &on_broken_pipe);
  entry(NULL, 0, "bh", NULL, 0, NULL, NULL, 0);
  sigaction(SIGPIPE, &on_broken_pipe, NULL);
  return entry;
}

/*
 * A forked child has the runtime's state without its threads, and a runtime cannot start twice. So the child loads a
 * copy of this library. The loader takes a file for one that it has, if either its inode or its name is the same.
 */
static call_function *load_copy(void) {
  enum { CLOSE_ON_EXEC = 1 };
  static int copies;
  int file = own_file == NULL ? -1 : open(own_file, O_RDONLY | O_CLOEXEC);
  int copy = (int)syscall(SYS_memfd_create, "libgenomeadjust.so", CLOSE_ON_EXEC);
  ssize_t copied;
  while ((copied = sendfile(copy, file, NULL, 1 << 30)) > 0) continue;

  char name[128];
  snprintf(name, sizeof name, "/proc/self/fd/%.*s%d", ++copies, "////////////////////////////////", copy);
  void *library = copied == 0 && dlopen(name, RTLD_NOW | RTLD_NOLOAD) == NULL ? dlopen(name, RTLD_NOW) : NULL;
  close(file);
  close(copy);
  return library == NULL ? NULL : (call_function *)dlsym(library, "genomeadjust_call");
}

static void start(void) {
  int is_child = home != 0;
  home = getpid();
  managed = is_child ? load_copy() : start_runtime();
}

int genomeadjust_call(const double *p, int64_t count, const char *method, const genomeadjust_argument *arguments,
                      size_t argument_count, double *adjusted, char *message, size_t message_size) {
  pthread_once(&started, start);
  if (managed == NULL || home != getpid()) {
    return fail(GENOMEADJUST_FORKED, "After a fork the library needs a copy of itself, which cannot be loaded here.",
                message, message_size);
  }
  return managed(p, count, method, arguments, argument_count, adjusted, message, message_size);
}

int genomeadjust_adjust(const double *p, int64_t count, const char *method, const genomeadjust_options *options,
                        double *adjusted, char *message, size_t message_size) {
  const genomeadjust_options defaults = GENOMEADJUST_OPTIONS_INIT, *o = options == NULL ? &defaults : options;
  if (o->size != sizeof defaults) {
    return fail(GENOMEADJUST_INVALID, "The options do not start from GENOMEADJUST_OPTIONS_INIT.", message, message_size);
  }
  const double tests = o->tests == 0 ? NAN : (double)o->tests;
  const double threads = o->threads == 0 ? NAN : (double)(o->threads < INT32_MAX ? o->threads : INT32_MAX);
#define NUMBER(name, value) {name, GENOMEADJUST_DOUBLES, 1, isnan(value) ? NULL : &value}
  genomeadjust_argument all[] = {
      {"scale", GENOMEADJUST_TEXT, 1, o->scale},
      {"by", GENOMEADJUST_INTEGERS, count, o->groups},
      {"weights", GENOMEADJUST_DOUBLES, count, o->weights},
      {"filter_by", GENOMEADJUST_DOUBLES, count, o->filter_by},
      NUMBER("tests", tests),
      NUMBER("threads", threads),
      NUMBER("alpha", o->alpha),
      NUMBER("pi0", o->pi0),
      NUMBER("pi0_lambda", o->pi0_lambda),
      NUMBER("effective_tests", o->effective_tests),
  };
  size_t given = 0;
  for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
    if (all[i].values != NULL) all[given++] = all[i];
  }
  return genomeadjust_call(p, count, method, all, given, adjusted, message, message_size);
}

const char *genomeadjust_version(void) { return VERSION; }
