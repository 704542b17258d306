/*
 * Linked into the native program, around some functions of the .NET runtime and OpenSSL.
 * The linker's --wrap sends each call of NAME to __wrap_NAME, and __real_NAME to the original.
 */
#define _GNU_SOURCE
#include <stdint.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>
#if STATIC && defined(__GLIBC__)
#include <nss.h>
#endif

#include "avx2.h"

enum { EXIT_STORAGE = 4, RUNTIME_DID_NOT_START = -1 };

int __real_main(int count, char **arguments);
int avx2_entry(int count, char **arguments);
int32_t __real_SystemNative_GetCryptographicallySecureRandomBytes(uint8_t *bytes, int32_t count);

int __wrap_main(int count, char **arguments) {
#if STATIC && defined(__GLIBC__)
  /* Any other source of users or hosts would load the machine's own C library into this one. */
  __nss_configure_lookup("passwd", "files");
  __nss_configure_lookup("hosts", "files dns");
#endif
  int status = FASTEST(__real_main)(count, arguments);
  if (status != RUNTIME_DID_NOT_START) return status;
  fputs("error: The program cannot start. Raise the limits on memory and threads (ulimit -v, ulimit -u).\n", stderr);
  return EXIT_STORAGE;
}

/* The runtime reads /dev/urandom, which a bare root lacks. The log needs random bytes, and would stay empty. */
int32_t __wrap_SystemNative_GetCryptographicallySecureRandomBytes(uint8_t *bytes, int32_t count) {
  if (__real_SystemNative_GetCryptographicallySecureRandomBytes(bytes, count) == 0) return 0;
  if (syscall(SYS_getrandom, bytes, (size_t)count, 0) == count) return 0;
  fputs("error: The program needs /dev/urandom on a kernel older than 3.17.\n", stderr);
  _exit(EXIT_STORAGE);
}

#if STATIC
/* OpenSSL knows where the system that built it keeps the certificates to trust. SSL_CERT_FILE comes before this. */
const char *__wrap_X509_get_default_cert_file(void) {
  static const char *const places[] = {
      "/etc/ssl/certs/ca-certificates.crt", /* Debian, Ubuntu, Alpine */
      "/etc/pki/tls/certs/ca-bundle.crt",   /* Red Hat, Rocky, CentOS, Amazon Linux */
      "/etc/ssl/ca-bundle.pem",             /* SUSE */
  };
  for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
    if (access(places[i], R_OK) == 0) return places[i];
  }
  return "/etc/ssl/cert.pem";
}
#endif
