# One regression by rstanarm on two cores with its defaults, or by lmer.
# Arguments: the function, the CSV file, the formula.
# The least ESS is over the parameters that BayesPS reports too, and so leaves out each group's own effects.
arguments <- commandArgs(trailingOnly = TRUE)
method <- arguments[1]
data <- read.csv(arguments[2])
formula <- as.formula(arguments[3])
suppressMessages(if (method == "lmer") library(lme4) else { library(rstanarm); library(posterior) })

least_ess <- function() {
  if (method == "lmer") {
    lmer(formula, data)
    return(0)
  }
  settings <- list(formula, data = data, refresh = 0, cores = 2, seed = 1)
  if (method != "stan_lmer") settings$family <- binomial()
  draws <- as.array(do.call(method, settings))
  kept <- draws[, , !startsWith(dimnames(draws)[[3]], "b["), drop = FALSE]
  summary <- summarise_draws(as_draws_array(kept))
  min(as.numeric(summary$ess_bulk), as.numeric(summary$ess_tail))
}

seconds <- system.time(ess <- least_ess())[["elapsed"]]
cat(sprintf('{"Seconds": %f, "MinEss": %f}\n', seconds, ess))
