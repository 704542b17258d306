# Reads and writes JSON. A package for this would have to be fetched first, which a cluster's nodes often cannot.

# An object becomes a named list, and an array a list, or a vector where it holds texts alone.
parse_json <- function(lines) {
  tokens <- unlist(regmatches(lines, gregexpr("\"([^\"\\\\]++|\\\\.)*+\"|[][{}]|[^][{}\",:\\s]+", lines, perl = TRUE)))
  position <- 0
  take <- function() tokens[[position <<- position + 1]]

  items_until <- function(closing) {
    items <- list()
    while (tokens[[position + 1]] != closing) items[length(items) + 1] <- list(value())
    take()
    items
  }

  value <- function() {
    token <- take()
    switch(substr(token, 1, 1),
      "{" = json_object(items_until("}")),
      "[" = json_array(items_until("]")),
      "\"" = json_text(token),
      "t" = TRUE,
      "f" = FALSE,
      "n" = NULL,
      as.numeric(token)
    )
  }

  value()
}

json_object <- function(items) {
  is_key <- seq_along(items) %% 2 == 1
  stats::setNames(items[!is_key], as.character(items[is_key]))
}

json_array <- function(items) if (all(vapply(items, is.character, TRUE))) as.character(items) else items

json_text <- function(token) {
  text <- substr(token, 2, nchar(token) - 1)
  if (!grepl("\\", text, fixed = TRUE)) {
    return(text)
  }
  escapes <- gregexpr("(\\\\u[0-9A-Fa-f]{4})+|\\\\.", text)
  regmatches(text, escapes) <- list(vapply(regmatches(text, escapes)[[1]], unescape, ""))
  text
}

unescape <- function(escape) {
  letter <- substr(escape, 2, 2)
  if (letter == "u") {
    return(intToUtf8(strtoi(strsplit(escape, "\\u", fixed = TRUE)[[1]][-1], 16), allow_surrogate_pairs = TRUE))
  }
  chartr("bfnrt", "\b\f\n\r\t", letter)
}

# A flag, or texts.
json_of <- function(value) if (is.logical(value)) tolower(value) else json_texts(value)

json_texts <- function(texts) sprintf("[%s]", paste(json_quoted(texts), collapse = ","))

json_quoted <- function(texts) {
  texts <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(as.character(texts)))
  if (any(grepl("[\001-\037]", texts))) {
    for (code in 1:31) texts <- gsub(intToUtf8(code), sprintf("\\u%04x", code), texts, fixed = TRUE)
  }
  sprintf("\"%s\"", texts)
}
