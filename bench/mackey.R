# Arguments: the compiled right side, a tolerance, and then a delay and an end time for each column.
# Prints the CPU time, and x at each end.
library(deSolve)
args <- commandArgs(trailingOnly = TRUE)
dyn.load(args[1])
tolerance <- as.numeric(args[2])
columns <- matrix(as.numeric(args[-(1:2)]), nrow = 2)
last <- function(column) {
  path <- dede(
    c(x = 0.9), c(0, column[2]), "derivs", column[1], dllname = "mackey", initfunc = "initmod",
    rtol = tolerance, atol = 0, hmax = column[1], maxsteps = 1e8,
    # The solver's own polynomials give the past far more exactly than the default, a cubic.
    control = list(interpol = 2)
  )
  path[2, "x"]
}
seconds <- system.time(ends <- apply(columns, 2, last))[["user.self"]]
cat(sprintf("%.17g", c(seconds, ends)))
