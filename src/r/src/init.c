#include "routines.h"

#include <R_ext/Rdynload.h>

#define ROUTINE(name, arguments) {#name, (DL_FUNC)&name, arguments}

void R_init_genomeadjust(DllInfo *package) {
  static const R_CallMethodDef calls[] = {
      ROUTINE(load_library, 1),   ROUTINE(call_library, 3),  ROUTINE(mark_missing, 2),
      ROUTINE(start_process, 3),  ROUTINE(end_process, 2),   ROUTINE(send_values, 4),
      ROUTINE(receive_values, 4), ROUTINE(await_end, 1),     ROUTINE(blank_doubles, 1),
      ROUTINE(cut_texts, 2),      ROUTINE(environment, 0),   ROUTINE(send_texts, 5),
      {NULL, NULL, 0},
  };
  R_registerRoutines(package, NULL, calls, NULL, NULL);
  R_useDynamicSymbols(package, FALSE);
}
