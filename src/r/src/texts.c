/* Sends cells of text. In R that would leave garbage, and collecting it visits every text of the session. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "routines.h"

enum { RECENT = 1 << 12, BUFFER = 1 << 16 };

/* An interrupt leaves a call at any point, so this room is kept for the next. */
static int *room;
static R_xlen_t rows_of_room;

static const char *utf8_of(SEXP text) { return getCharCE(text) == CE_BYTES ? CHAR(text) : translateCharUTF8(text); }

/* Joins short texts, since each call of the system takes time. */
static int send_bytes_of(SEXP process, SEXP texts, const int *listed, const int *lengths, int count) {
  char buffer[BUFFER];
  size_t filled = 0;
  for (int text = 0; text < count; text++) {
    const char *bytes = utf8_of(STRING_ELT(texts, listed[text]));
    size_t length = (size_t)lengths[text];
    if (filled + length > BUFFER) {
      if (!send_bytes(process, buffer, filled)) return 0;
      filled = 0;
    }
    if (length > BUFFER) {
      if (!send_bytes(process, bytes, length)) return 0;
    } else {
      memcpy(buffer + filled, bytes, length);
      filled += length;
    }
  }
  return send_bytes(process, buffer, filled);
}

/*
 * A list of texts goes as their count, lengths and bytes. Then each row has its place in that, or -1. With codes, the
 * rows are a factor's and the texts its levels. R keeps each text once, so its address tells one that was just listed.
 */
SEXP send_texts(SEXP process, SEXP texts, SEXP codes, SEXP first, SEXP count) {
  R_xlen_t start = (R_xlen_t)asReal(first), rows = (R_xlen_t)asReal(count);
  if (start + rows > XLENGTH(isNull(codes) ? texts : codes)) error("A column is shorter than its data frame.");
  if (rows > rows_of_room) {
    room = R_Realloc(room, 3 * rows, int);
    rows_of_room = rows;
  }
  int *places = room, *listed = room + rows, *lengths = room + 2 * rows, listed_count = 0;
  const int *code = isNull(codes) ? NULL : INTEGER_RO(codes);
  struct {
    SEXP text;
    int place;
  } recent[RECENT] = {{NULL, 0}};

  for (R_xlen_t row = 0; row < rows; row++) {
    R_xlen_t index = code == NULL ? start + row : (R_xlen_t)code[start + row] - 1;
    SEXP text = index >= 0 && index < XLENGTH(texts) ? STRING_ELT(texts, index) : NA_STRING;
    size_t slot = (uintptr_t)text / 8 % RECENT;
    if (text != NA_STRING && recent[slot].text != text) {
      recent[slot].text = text;
      recent[slot].place = listed_count;
      listed[listed_count] = (int)index;
      lengths[listed_count++] = (int)strlen(utf8_of(text));
    }
    places[row] = text == NA_STRING ? -1 : recent[slot].place;
  }
  return ScalarLogical(send_bytes(process, &listed_count, sizeof(int)) &&
                       send_bytes(process, lengths, listed_count * sizeof(int)) &&
                       send_bytes_of(process, texts, listed, lengths, listed_count) &&
                       send_bytes(process, places, rows * sizeof(int)));
}
