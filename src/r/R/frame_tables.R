# Makes the tables of a result, each of the kind of the frame that was adjusted.

# This has data.table treat the package's calls of `[` as its own, and so keep its keys and indexes true.
.datatable.aware <- TRUE # nolint: object_name_linter.

# A table has the columns of one of the frames, where it names one, and then new ones.
built_table <- function(table, frames) {
  is_rows <- vapply(table$columns, function(column) column$type == "rows", TRUE)
  new <- Map(typed_values, table$columns[!is_rows], table$values[!is_rows], frames[1])
  names(new) <- vapply(table$columns[!is_rows], function(column) column$name, "")
  if (is.null(table$frame)) {
    return(of_kind(frames[[1]], data.frame(new, check.names = FALSE, stringsAsFactors = FALSE)))
  }
  source <- frames[[table$frame + 1]]
  carried <- chosen_rows(source, if (any(is_rows)) table$values[is_rows][[1]] + 1)
  if (length(table$renamed) > 0) {
    row_names <- length(frame_columns(source)) - ncol(source)
    for (column in table$renamed) names(carried)[column$column + 1 - row_names] <- column$name
  }
  with_columns(if (table$frame == 0) carried else of_kind(frames[[1]], carried), new)
}

# A data.table is sorted and changed in place, so two that shared some columns would spoil each other.
chosen_rows <- function(frame, rows) {
  if (!is.null(rows)) frame[rows, , drop = FALSE] else if (is_data_table(frame)) data.table::copy(frame) else frame
}

with_columns <- function(frame, columns) {
  if (is_data_table(frame)) {
    frame <- data.table::setalloccol(frame, length(columns) + getOption("datatable.alloccol", 1024L))
    for (name in names(columns)) data.table::set(frame, j = name, value = columns[[name]])
  } else {
    for (name in names(columns)) frame[[name]] <- columns[[name]]
  }
  frame
}

is_data_table <- function(frame) inherits(frame, "data.table")

of_kind <- function(model, frame) {
  if (is_data_table(model)) {
    data.table::as.data.table(as.data.frame(frame, optional = TRUE))
  } else if (inherits(model, "tbl_df")) {
    tibble::as_tibble(as.data.frame(frame, optional = TRUE), rownames = NA, .name_repair = "minimal")
  } else if (is.data.frame(model)) {
    as.data.frame(frame, optional = TRUE)
  } else {
    S4Vectors::DataFrame(frame, check.names = FALSE)
  }
}

typed_values <- function(column, values, frame) {
  if (!is.null(column$like)) {
    return(restored_keys(values, frame_columns(frame)[[column$like + 1]]))
  }
  switch(column$type,
    integer = if (all(abs(values) <= .Machine$integer.max, na.rm = TRUE)) as.integer(values) else values,
    bool = c(FALSE, TRUE)[as.integer(values) + 1L],
    values
  )
}

# Keys in the type of the column that they come from. They stay texts where that cannot be read back.
restored_keys <- function(texts, column) {
  keys <- if (is.object(column)) {
    distinct <- column[!duplicated(column)]
    distinct[match(texts, cell_texts(distinct), incomparables = NA)]
  } else {
    suppressWarnings(as.vector(texts, typeof(column)))
  }
  if (identical(as.vector(is.na(keys)), is.na(texts))) keys else texts
}
