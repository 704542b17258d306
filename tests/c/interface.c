/* Uses the C interface as a caller would. It is compiled as C and as C++. */
#include <assert.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "genomeadjust.h"

static char message[200];

static int adjust(const double *p, int64_t count, const char *method, const genomeadjust_options *options, double *to) {
  return genomeadjust_adjust(p, count, method, options, to, message, sizeof message);
}

static void it_adjusts_in_place_and_keeps_missing_values(void) {
  double p[] = {0.25, NAN, 0.125, 0.75};
  assert(adjust(p, 4, "holm", NULL, p) == GENOMEADJUST_OK);
  assert(p[0] == 0.5 && isnan(p[1]) && p[2] == 0.375 && p[3] == 0.75);
  assert(adjust(NULL, 0, "bh", NULL, NULL) == GENOMEADJUST_OK);
}

static void it_takes_options(void) {
  const double p[] = {0.125, 0.25, 0.0625}, weights[] = {3, 1, 7}, logarithms[] = {400};
  const int32_t groups[] = {0, 0, 1};
  double to[3];
  genomeadjust_options weighted = GENOMEADJUST_OPTIONS_INIT, tiny = GENOMEADJUST_OPTIONS_INIT;
  weighted.groups = groups;
  weighted.weights = weights;
  assert(adjust(p, 3, "bonferroni", &weighted, to) == GENOMEADJUST_OK);
  assert(fabs(to[0] * 6 - 1) < 1e-14 && to[1] == 1 && to[2] == 0.0625);
  tiny.scale = "neglog10";
  tiny.tests = 1000;
  assert(adjust(logarithms, 1, "bonferroni", &tiny, to) == GENOMEADJUST_OK && fabs(to[0] / 397 - 1) < 1e-14);
}

static int call(double *p, int64_t count, const char *method, const genomeadjust_argument *arguments, size_t given) {
  return genomeadjust_call(p, count, method, arguments, given, p, message, sizeof message);
}

static void it_takes_arguments_by_name(void) {
  double p[] = {0.001, 0.002, 0.01, 0.04};
  const double permuted[] = {0.005, 0.03, 0.02, 0.05};
  const int32_t runs = 2;
  const genomeadjust_argument arguments[] = {
      {"null", GENOMEADJUST_DOUBLES, 4, permuted},
      {"null_count", GENOMEADJUST_INTEGERS, 1, &runs},
      {"scale", GENOMEADJUST_TEXT, 1, "p"},
      {"of_a_later_release", GENOMEADJUST_TEXT, 1, "x"},
      {"weights", GENOMEADJUST_DOUBLES, 3, permuted},
  };
  assert(call(p, 4, "permutation-fdr", arguments, 3) == GENOMEADJUST_OK);
  assert(p[0] == 0.25 && p[1] == 0.25 && fabs(p[2] * 3 - 1) < 1e-14 && p[3] == 0.5);
  assert(call(p, 4, "bh", arguments + 3, 1) == GENOMEADJUST_INVALID && strstr(message, "of_a_later_release"));
  assert(call(p, 4, "bh", arguments + 4, 1) == GENOMEADJUST_INVALID && strstr(message, "3 values for 4"));
}

static void a_flag_stops_it(void) {
  double p[] = {0.5, 0.25};
  int32_t flag = 0;
  const genomeadjust_argument stop = {"stop", GENOMEADJUST_INTEGERS, 1, &flag};
  assert(call(p, 2, "bh", &stop, 1) == GENOMEADJUST_OK);
  flag = 1;
  assert(call(p, 2, "bh", &stop, 1) == GENOMEADJUST_STOPPED);
}

/* The struct as a caller that was built against release 1.1.0 has it. */
static void it_takes_the_options_of_release_1_1(void) {
  double p[] = {0.125};
  const struct {
    size_t size;
    const void *pointers[4];
    int64_t tests, threads;
    double numbers[4];
  } options = {88, {NULL, NULL, NULL, NULL}, 4, 0, {NAN, NAN, NAN, NAN}};
  assert(adjust(p, 1, "bonferroni", (const genomeadjust_options *)&options, p) == GENOMEADJUST_OK && p[0] == 0.5);
}

static void errors_are_codes_with_a_message(void) {
  const double p[] = {0.5, 1.5};
  const int32_t groups[] = {-1};
  double to[2];
  genomeadjust_options options = GENOMEADJUST_OPTIONS_INIT;
  assert(adjust(p, 2, "bh", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "1.5"));
  assert(adjust(p, 1, "best", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "best"));
  assert(adjust(NULL, 1, "bh", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "NULL"));
  assert(adjust(p, -1, "bh", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "count"));
  options.groups = groups;
  assert(adjust(p, 1, "bh", &options, to) == GENOMEADJUST_INVALID && strstr(message, "group -1"));
  options.size = 0;
  assert(adjust(p, 1, "bh", &options, to) == GENOMEADJUST_INVALID && strstr(message, "OPTIONS_INIT"));

  char little[] = "........";
  assert(genomeadjust_adjust(p, 2, "bh", NULL, to, little, 4) == GENOMEADJUST_INVALID);
  assert(strlen(little) == 3 && strcmp(little + 4, "....") == 0);
  assert(genomeadjust_adjust(p, 2, "bh", NULL, to, NULL, 0) == GENOMEADJUST_INVALID);
}

/* BH of i / 2n is 1/2 for each of i = 1 ... n. */
static void *adjust_many(void *unused) {
  const int count = 1 << 20;
  double *p = (double *)malloc(count * sizeof *p);
  for (int i = 0; i < count; i++) p[i] = (count - i) / (2.0 * count);
  assert(genomeadjust_adjust(p, count, "bh", NULL, p, NULL, 0) == GENOMEADJUST_OK);
  for (int i = 0; i < count; i++) assert(fabs(p[i] / 0.5 - 1) < 1e-14);
  free(p);
  return unused;
}

static void threads_call_at_once(void) {
  pthread_t threads[4];
  for (int i = 0; i < 4; i++) assert(pthread_create(&threads[i], NULL, adjust_many, NULL) == 0);
  for (int i = 0; i < 4; i++) assert(pthread_join(threads[i], NULL) == 0);
}

static void forked_children_call_too(int generations) {
  int status;
  if (fork() == 0) {
    threads_call_at_once();
    if (generations > 1) forked_children_call_too(generations - 1);
    exit(0);
  }
  assert(wait(&status) > 0 && status == 0);
}

/* An emulator cannot fork a process that has threads, so an argument leaves that out. */
int main(int words, char **unused) {
  (void)unused;
  signal(SIGPIPE, SIG_DFL);
  it_adjusts_in_place_and_keeps_missing_values();
  it_takes_options();
  it_takes_arguments_by_name();
  a_flag_stops_it();
  it_takes_the_options_of_release_1_1();
  errors_are_codes_with_a_message();
  threads_call_at_once();
  if (words == 1) forked_children_call_too(2);
  assert(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
  puts(genomeadjust_version());
}
