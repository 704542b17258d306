# What the job reads of a data frame.

# Bioconductor's DataFrame is what DESeq2's results are.
is_frame <- function(value) is.data.frame(value) || (isS4(value) && methods::is(value, "DataFrame"))

# Row names of text come first, without a name of their own, as write.csv has them. Nothing is copied.
frame_columns <- function(frame) {
  row_names <- if (is.data.frame(frame)) .row_names_info(frame, 0L) else rownames(frame)
  columns <- if (is.data.frame(frame)) .subset(frame, seq_along(frame)) else S4Vectors::as.list(frame)
  c(if (is.character(row_names)) stats::setNames(list(row_names), ""), columns)
}

# The type in which a column's cells travel. One of the type "other" is never read.
column_type <- function(column) {
  if (inherits(column, c("factor", "Date", "POSIXct", "Rle"))) {
    return("text")
  }
  if (inherits(column, "integer64")) {
    return("int64")
  }
  if (length(column) != NROW(column)) {
    return("other")
  }
  switch(typeof(column), double = "float64", integer = "int32", logical = "bool", character = "text", "other")
}

# A value has the same text whatever its neighbours are, which as.character does not promise of times.
cell_texts <- function(cells) {
  if (inherits(cells, "POSIXct")) format(cells, "%Y-%m-%d %H:%M:%OS6", tz = "UTC") else as.character(cells)
}

# The rows are those that are chosen, or else so many after the skipped ones. A plain column is sent from its place.
send_cells <- function(process, column, skipped, count, chosen) {
  type <- column_type(column)
  if (length(chosen) > 0 || count == 0) {
    send_rows(process, column, type, chosen)
  } else if (type == "float64") {
    send(process, column, skipped, count)
  } else if (type == "text" && (is.factor(column) || !is.object(column))) {
    send_texts(process, column, skipped, count)
  } else {
    send_rows(process, column, type, (skipped + 1):(skipped + count))
  }
}

send_rows <- function(process, column, type, rows) {
  if (type == "text") {
    return(send_texts(process, cell_texts(column[rows]), 0, length(rows)))
  }
  cells <- .subset(column, rows)
  send(process, if (type == "bool") as.raw(cells & !is.na(cells)) else cells)
  if (type != "float64") {
    # The NA of an integer64 has the bits of -0.
    send(process, as.raw(if (type == "int64") (cells == 0 & 1 / cells < 0) %in% TRUE else is.na(cells)))
  }
}

send_texts <- function(process, cells, skipped, count) {
  texts <- if (is.factor(cells)) as.character(levels(cells)) else cells
  check_passed(.Call(C_send_texts, process, texts, if (is.factor(cells)) cells, skipped, count))
}
