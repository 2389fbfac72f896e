# Times glmmTMB's binomial fit with an exponential field, standard errors included. Prints JSON.
# Arguments: a CSV file, then its columns of successes, trials and the two coordinates.
suppressPackageStartupMessages(library(glmmTMB))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
survey <- data.frame(
  successes = rows[[arguments[2]]],
  failures = rows[[arguments[3]]] - rows[[arguments[2]]],
  pos = numFactor(rows[[arguments[4]]], rows[[arguments[5]]]),
  one = factor(1)
)
time <- system.time(fit <- glmmTMB(cbind(successes, failures) ~ 1 + exp(pos + 0 | one), family = binomial, data = survey))
cat(sprintf('{"Seconds": %.4f, "LogLikelihood": %.5f}\n', time[["elapsed"]], as.numeric(logLik(fit))))
