# Writes the graph and the hypergraph of write.py in the ways that base R offers.

edges <- data.frame(
  from = c("ann", "bob", "cy", "ann", "dee"),
  to = c("bob", "cy", "dee", "cy", "eve"),
  weight = c(0.5, 0.75, 1, 0.25, 2)
)
write.csv(edges, "graph/r.csv")
write.csv2(edges, "graph/r-german.csv")
write.table(edges, "graph/r-unquoted.txt", quote = FALSE)
write.table(edges, "graph/r-headless.txt", col.names = FALSE)
write.table(setNames(edges, c("caller", "callee", "minutes")), "graph/r-own.txt")
write.table(unname(as.matrix(edges[1:2])), "graph/r-unnamed.txt")

people <- c("ann", "bob", "cy", "dee", "eve")
square <- diag(5)
dimnames(square) <- list(people, people)
square[cbind(edges$from, edges$to)] <- edges$weight
square[cbind(edges$to, edges$from)] <- edges$weight
write.table(square, "graph/r-square.txt")
write.csv2(square, "graph/r-square-german.csv")
write.csv(unname(square), "graph/r-square-unnamed.csv")
capture.output(print(square), file = "graph/r-square-printed.txt")

pins <- data.frame(
  group = c("g1", "g1", "g1", "g2", "g2", "g3", "g3", "g3"),
  member = c("ann", "bob", "cy", "cy", "dee", "dee", "eve", "ann")
)
write.table(pins, "hypergraph/r-pins.txt")
write.csv(table(pins), "hypergraph/r-matrix.csv")
write.table(table(pins) > 0, "hypergraph/r-matrix-truths.txt")

wide <- data.frame(
  group = c("g1", "g2", "g3"),
  m1 = c("ann", "cy", "dee"), m2 = c("bob", "dee", "eve"), m3 = c("cy", NA, "ann")
)
write.csv(wide, "hypergraph/r-columns.csv")
write.csv(wide, "hypergraph/r-columns-unquoted.csv", quote = FALSE, row.names = FALSE)

lists <- aggregate(member ~ group, pins, toString)
write.csv(lists, "hypergraph/r-commas.csv")
lists$member <- as.character(split(pins$member, pins$group))
write.csv(lists, "hypergraph/r-vectors.csv", row.names = FALSE)
