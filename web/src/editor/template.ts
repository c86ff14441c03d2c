/** What "New model" starts from: one statement of each common kind. */
export const template = `title "My model"

# An equation for each variable
x' = r*x*(1 - x/K)  "stock"

# An impulse: when it fires, and what jumps
when x rises to h: x -> (1 - p)*x  "harvest"

# Each parameter gets a slider
r = 1    in [0, 3]    "growth rate"
K = 10   in [1, 20]   "capacity"
h = 8    in [1, 20]   "threshold"
p = 0.5  in [0, 0.9]  "fraction taken"

x(0) = 1

default until 20
default view series
`;
