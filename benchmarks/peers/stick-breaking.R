# A truncated stick-breaking mixture of von Mises-Fisher distributions in JAGS, with alpha = 1 and a uniform base.
# Usage: Rscript stick-breaking.R directions.csv kappa draws
suppressPackageStartupMessages({ library(rjags); library(posterior) })
arguments <- commandArgs(trailingOnly = TRUE)
y <- as.matrix(read.csv(arguments[1])[, c("X", "Y", "Z")])
sticks <- 12

# For unit vectors, kappa * (y . mean) = kappa - kappa * |y - mean|^2 / 2, so three normals are the exact likelihood.
model <- "model {
  for (k in 1:(sticks - 1)) { v[k] ~ dbeta(1, 1) }
  v[sticks] <- 1
  rest[1] <- 1
  for (k in 2:sticks) { rest[k] <- rest[k - 1] * (1 - v[k - 1]) }
  for (k in 1:sticks) {
    w[k] <- v[k] * rest[k]
    height[k] ~ dunif(-1, 1)
    turn[k] ~ dunif(-3.141592653589793, 3.141592653589793)
    centre[k, 1] <- sqrt(1 - height[k]^2) * cos(turn[k])
    centre[k, 2] <- sqrt(1 - height[k]^2) * sin(turn[k])
    centre[k, 3] <- height[k]
  }
  for (i in 1:n) {
    z[i] ~ dcat(w[])
    for (d in 1:3) { y[i, d] ~ dnorm(centre[z[i], d], kappa) }
  }
}"

# JAGS starts from k-means, and only its sampling is timed.
set.seed(1)
start <- list(z = kmeans(y, 3, nstart = 10)$cluster, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
data <- list(y = y, n = nrow(y), sticks = sticks, kappa = as.numeric(arguments[2]))
chain <- jags.model(textConnection(model), data, start, n.adapt = 300, quiet = TRUE)
seconds <- system.time(z <- jags.samples(chain, "z", as.integer(arguments[3]), progress.bar = "none")$z)[["elapsed"]]
clusters <- apply(z[, , 1], 2, function(labels) length(unique(labels)))
cat(sprintf('{"Seconds": %f, "Ess": %f, "Clusters": %f}\n', seconds, ess_bulk(clusters), mean(clusters)))
