# Michelson's data by JAGS, with wide uniform priors, then summarise_draws. Arguments: the CSV file and the draws in each of four chains.
suppressMessages({ library(rjags); library(posterior) })
arguments <- commandArgs(trailingOnly = TRUE)
speed <- read.csv(arguments[1])$Speed
code <- "model {
  for (i in 1:length(speed)) { speed[i] ~ dnorm(mu, 1 / sigma^2) }
  mu ~ dnorm(0, 1e-12)
  sigma ~ dunif(0, 1e4)
}"

fit <- function(draws) {
  starts <- lapply(1:4, function(chain) list(mu = 800 + 20 * chain, sigma = 40 * chain, .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
  model <- jags.model(textConnection(code), list(speed = speed), starts, n.chains = 4, quiet = TRUE)
  summarise_draws(as_draws_array(coda.samples(model, c("mu", "sigma"), draws, progress.bar = "none")))
}

invisible(fit(100))
seconds <- system.time(summary <- fit(as.integer(arguments[2])))[["elapsed"]]
cat(sprintf('{"Seconds": %f, "MinEss": %f}\n', seconds, min(as.numeric(summary$ess_bulk), as.numeric(summary$ess_tail))))
