# One job on data frames: answers the program's questions, and gathers what it sends.

# After a job the program waits a moment for the next, which then need not start one.
waiting <- new.env()

# Returns the tables and the documents, by their names.
run_frame_job <- function(options, frames) {
  columns <- lapply(frames, frame_columns)
  request <- utf8_bytes(sprintf(
    "{\"options\":{%s},\"frames\":[%s]}",
    paste(sprintf("%s:%s", json_quoted(names(options)), vapply(options, json_of, "")), collapse = ","),
    paste(unlist(Map(described_frame, names(frames), frames, columns)), collapse = ",")
  ))
  surroundings <- list(Sys.getpid(), getwd(), .Call(C_environment))
  process <- reused_process(surroundings)
  is_new <- is.null(process)
  if (is_new) {
    process <- start_program("frames", detached = TRUE)
  }
  on.exit(.Call(C_end_process, process, TRUE))
  outcome <- withCallingHandlers(
    {
      if (is_new) knock(process)
      send(process, length(request))
      send(process, request)
      follow_job(process, columns)
    },
    genomeadjust_gone = function(gone) {
      status <- .Call(C_end_process, process, FALSE)
      fail(ended_with(status), status)
    }
  )
  on.exit()
  waiting$process <- process
  waiting$surroundings <- surroundings
  outcome
}

described_frame <- function(name, frame, columns) {
  sprintf(
    "{\"name\":%s,\"rows\":%.0f,\"names\":%s,\"types\":%s}",
    json_quoted(name), nrow(frame), json_texts(names(columns)), json_texts(vapply(columns, column_type, ""))
  )
}

# A process has taken over the working folder and the environment as it started, so it serves only where they hold.
reused_process <- function(surroundings) {
  process <- waiting$process
  waiting$process <- NULL
  is_fit <- !is.null(process) && identical(waiting$surroundings, surroundings)
  if (is_fit && tryCatch(knock(process), genomeadjust_gone = function(gone) FALSE)) {
    return(process)
  }
  if (!is.null(process)) .Call(C_end_process, process, TRUE)
  NULL
}

knock <- function(process) {
  send(process, utf8_bytes("?"))
  receive(process, double(2))
  TRUE
}

follow_job <- function(process, columns) {
  # As the program's CallerLink numbers them.
  notes <- c("ready", "read", "table", "cells", "document", "done", "failed")
  tables <- list()
  documents <- list()
  repeat {
    head <- receive(process, double(2))
    numbers <- function() receive(process, double(head[2] / 8))
    text <- function() .Call(C_cut_texts, receive(process, raw(head[2])), as.integer(head[2]))
    switch(notes[head[1]],
      read = answer(process, numbers(), columns),
      table = {
        table <- announced_table(parse_json(text()))
        tables[[table$name]] <- table
      },
      cells = fill_table(process, table, numbers()),
      document = {
        content <- text()
        documents[[sub("(?s)\n.*", "", content, perl = TRUE)]] <- sub("^.*\n", "", content, perl = TRUE)
      },
      done = return(list(tables = tables, documents = documents)),
      failed = {
        failure <- parse_json(text())
        fail(failure$message, as.integer(failure$code))
      }
    )
  }
}

# A question has the frame, the first row, the counts of rows and of columns, those columns, and any chosen rows.
answer <- function(process, question, columns) {
  chosen <- question[-seq_len(4 + question[4])] + 1
  for (column in columns[[question[1] + 1]][question[4 + seq_len(question[4])] + 1]) {
    send_cells(process, column, question[2], question[3], chosen)
  }
}

announced_table <- function(description) {
  table <- list2env(description)
  table$filled <- double(length(table$columns))
  table$values <- lapply(table$columns, function(column) {
    switch(column$type, text = character(table$rows), bool = raw(table$rows), .Call(C_blank_doubles, table$rows))
  })
  table
}

# The note has the column, and the count and the bytes of its next cells.
fill_table <- function(process, table, note) {
  column <- note[1] + 1
  skipped <- table$filled[column]
  table$filled[column] <- skipped + note[2]
  if (table$columns[[column]]$type != "text") {
    return(receive(process, table$values[[column]], skipped, note[2]))
  }
  lengths <- receive(process, integer(note[2]))
  texts <- .Call(C_cut_texts, receive(process, raw(note[3] - 4 * note[2])), lengths)
  table$values[[column]][skipped + seq_along(texts)] <- texts
}
