"""Columns of the yardstick's job in SciPy, with the arguments and output of columns.c."""

import sys
import time

from scipy.integrate import solve_ivp

a, b, c, D, e, h, p = 0.4, 0.8, 0.8, 0.4, 0.8, 0.1, 0.35


def field(_, state):
    x, y = state
    return x * (a - b * x - c * y), y * (e * x - D)


def threshold(_, state):
    return state[0] - h


threshold.terminal = True
threshold.direction = 1


def column(q):
    x, y = 0.05, 0.1
    for _ in range(500):
        flight = solve_ivp(field, (0, 1e6), (x, y), method="DOP853", rtol=1e-9, atol=0, events=threshold)
        x, y = (1 - p) * h, (1 + q) * flight.y_events[0][0][1]
    return y


began = time.process_time()
last = [column(float(q)) for q in sys.argv[1:]]
print(time.process_time() - began, *last)
