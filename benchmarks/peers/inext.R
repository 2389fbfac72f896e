# Curves of all three orders for a table of sites by species, with iNEXT's 40 knots and 50 resamples. Argument: the file.
suppressMessages(library(iNEXT))
sites <- read.csv(commandArgs(trailingOnly = TRUE)[1], row.names = 1)
counts <- lapply(as.data.frame(t(sites)), function(site) site[site > 0])
seconds <- system.time(iNEXT(counts, q = c(0, 1, 2)))[["elapsed"]]
cat(sprintf('{"Seconds": %f}\n', seconds))
