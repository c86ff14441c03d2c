"""The lynx and hare fit in SciPy. Arguments: the table and solve_ivp's tolerance. Prints the CPU time and the estimates."""

import sys
import time

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
times, counts = table[:, 0], table[:, 1:].T
tolerance = float(sys.argv[2])


def residuals(unknowns):
    a, b, c, d, *start = unknowns.tolist()

    def field(_, state):
        hare, lynx = state
        return hare * (a - b * lynx), lynx * (d * hare - c)

    run = solve_ivp(field, (0, times[-1]), start, method="DOP853", t_eval=times, rtol=tolerance, atol=tolerance)
    return (run.y - counts).ravel()


began = time.process_time()
found = least_squares(residuals, [0.5, 0.025, 0.8, 0.025, 30, 4], x_scale="jac", ftol=tolerance)
print(time.process_time() - began, *found.x)
