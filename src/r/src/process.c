/* Starts the program with a socket for its standard input and output. R can be interrupted while it waits for that. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "routines.h"

/* A process is an integer vector of these. */
enum { SOCKET, CHILD, PARENT };

/*
 * A detached process is stopped by R alone, and not by the terminal, and it speaks through its standard input. Without
 * a log it has R's standard error.
 */
SEXP start_process(SEXP words, SEXP log, SEXP is_detached) {
  SEXP process = PROTECT(allocVector(INTSXP, 3));
  char **command = (char **)S_alloc(XLENGTH(words) + 1, sizeof *command);
  for (R_xlen_t i = 0; i < XLENGTH(words); i++) command[i] = (char *)translateChar(STRING_ELT(words, i));
  const char *log_file = isNull(log) ? NULL : translateChar(STRING_ELT(log, 0));

  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) error("No socket: %s.", strerror(errno));
  const int buffer = 1 << 21;
  const struct timeval patience = {0, 100000};
  setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  setsockopt(ends[0], SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
  for (int end = 0; end < 2; end++) setsockopt(ends[end], SOL_SOCKET, SO_SNDBUF, &buffer, sizeof buffer);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, ends[1], STDIN_FILENO);
  if (asLogical(is_detached)) {
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  } else {
    posix_spawn_file_actions_adddup2(&files, ends[1], STDOUT_FILENO);
  }
  if (log_file != NULL) posix_spawn_file_actions_addopen(&files, STDERR_FILENO, log_file, O_WRONLY | O_CREAT, 0600);
  posix_spawnattr_t settings;
  posix_spawnattr_init(&settings);
  posix_spawnattr_setflags(&settings, POSIX_SPAWN_USEVFORK | (asLogical(is_detached) ? POSIX_SPAWN_SETPGROUP : 0));
  pid_t child;
  int failure = posix_spawn(&child, command[0], &files, &settings, command, environ);
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&settings);
  close(ends[1]);
  if (failure != 0) {
    close(ends[0]);
    error("%s cannot be started: %s.", command[0], strerror(failure));
  }
  INTEGER(process)[SOCKET] = ends[0];
  INTEGER(process)[CHILD] = child;
  INTEGER(process)[PARENT] = getpid();
  UNPROTECT(1);
  return process;
}

/* Returns the exit code, as a shell reports it, or NA if it has been ended before or is that of a fork's parent. */
SEXP end_process(SEXP process, SEXP is_stopped) {
  int *numbers = INTEGER(process), status;
  if (numbers[SOCKET] < 0) return ScalarInteger(NA_INTEGER);
  close(numbers[SOCKET]);
  numbers[SOCKET] = -1;

  /* On this signal the program removes its temporary files, which it could not if it were killed. */
  pid_t ended = numbers[PARENT] == getpid() ? waitpid(numbers[CHILD], &status, WNOHANG) : -1;
  if (ended == 0 && asLogical(is_stopped)) kill(numbers[CHILD], SIGTERM);
  while (ended == 0) {
    ended = waitpid(numbers[CHILD], &status, 0);
    if (ended < 0 && errno == EINTR) ended = 0;
  }
  return ScalarInteger(ended < 0 ? NA_INTEGER : WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

/* Returns whether all bytes have passed. */
static int pass(SEXP process, char *bytes, size_t length, int is_sent) {
  int socket = INTEGER(process)[SOCKET];
  while (length > 0) {
    ssize_t passed = is_sent ? send(socket, bytes, length, MSG_NOSIGNAL) : recv(socket, bytes, length, MSG_WAITALL);
    if (passed == 0 || (passed < 0 && errno != EAGAIN && errno != EINTR)) return 0;
    bytes += passed > 0 ? passed : 0;
    length -= passed > 0 ? (size_t)passed : 0;
    R_CheckUserInterrupt();
  }
  return 1;
}

int send_bytes(SEXP process, const void *bytes, size_t length) { return pass(process, (char *)bytes, length, 1); }

/* So many elements of a raw, integer or double vector, from a place that counts from 0. */
static SEXP pass_values(SEXP process, SEXP values, SEXP first, SEXP count, int is_sent) {
  if (!(asReal(first) >= 0 && asReal(first) + asReal(count) <= (double)XLENGTH(values))) {
    error("A column is shorter than its data frame.");
  }
  size_t width = TYPEOF(values) == RAWSXP ? 1 : isReal(values) ? sizeof(double) : sizeof(int);
  char *start = (char *)DATAPTR_RO(values) + (size_t)asReal(first) * width;
  return ScalarLogical(pass(process, start, (size_t)asReal(count) * width, is_sent));
}

SEXP send_values(SEXP process, SEXP values, SEXP first, SEXP count) {
  return pass_values(process, values, first, count, 1);
}

/* The vector is changed in place, so it must be a new one. */
SEXP receive_values(SEXP process, SEXP values, SEXP first, SEXP count) {
  return pass_values(process, values, first, count, 0);
}

/* Sends no more, and passes over what the process writes until it has ended. */
SEXP await_end(SEXP process) {
  char unread[4096];
  shutdown(INTEGER(process)[SOCKET], SHUT_WR);
  while (pass(process, unread, sizeof unread, 0)) continue;
  return R_NilValue;
}

/* What a new process would be given. Sys.getenv takes longer than a small job. */
SEXP environment(void) {
  R_xlen_t count = 0;
  while (environ[count] != NULL) count++;
  SEXP variables = PROTECT(allocVector(STRSXP, count));
  for (R_xlen_t i = 0; i < count; i++) SET_STRING_ELT(variables, i, mkChar(environ[i]));
  UNPROTECT(1);
  return variables;
}
