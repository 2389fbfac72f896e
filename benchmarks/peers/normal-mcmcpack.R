# Michelson's data by MCMCregress, then summarise_draws. Arguments: the CSV file and the draws in each of four chains.
suppressMessages({ library(MCMCpack); library(posterior) })
arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[1])

fit <- function(draws) {
  chains <- lapply(1:4, function(chain) MCMCregress(Speed ~ 1, data, burnin = 1000, mcmc = draws, seed = chain))
  summarise_draws(as_draws_array(coda::mcmc.list(chains)))
}

invisible(fit(100))
seconds <- system.time(summary <- fit(as.integer(arguments[2])))[["elapsed"]]
cat(sprintf('{"Seconds": %f, "MinEss": %f}\n', seconds, min(as.numeric(summary$ess_bulk), as.numeric(summary$ess_tail))))
