package study_test

import (
	"strings"
	"testing"
)

func TestTheVerdictInPlainWords(t *testing.T) {
	const lorenz = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 1"
	const unvaccinated = "S' = 0.02 - 1800*S*I - 0.02*S; I' = 1800*S*I - 100.02*I; R' = 100*I - 0.02*R; " +
		"S(0) = 0.06; I(0) = 0.001; R(0) = 0.939; p = 0; every 2: S -> (1 - p)*S, R -> R + p*S"
	for source, want := range map[string]string{
		unvaccinated: "Settles into a steady state.",

		// Doubling at the rate 0.1 takes 10 ln 2, and these circles take 2π.
		"x' = x/10; x(0) = 1; when x rises to 2: x -> 1":                    "Settles into a steady rhythm: one jump every 6.93 time units.",
		"x' = -x; x(0) = 1; every 1: x -> x + 1":                            "Settles into a steady rhythm: one jump every time unit.",
		"x' = 0; x(0) = 0.3; every 2: x -> 3.2*x*(1 - x)":                   "Settles into a steady rhythm: 2 jumps every 4 time units.",
		"x' = 1 - x; x(0) = 0; when x rises to 0.5 after 1: x -> 0":         "Settles into a steady rhythm: one jump every 1.69 time units.",
		"x' = -x; x(0) = 1; every 2: x -> x + 1; every 2: x -> x/2":         "Settles into a steady rhythm that repeats every 2 time units.",
		"s = 1 - x^2 - y^2; x' = s*x - y; y' = s*y + x; x(0) = 2; y(0) = 0": "Settles into a steady rhythm that repeats every 6.28 time units.",
		"x' = -y; y' = x; x(0) = 1; y(0) = 0":                               "Keeps to a steady rhythm that repeats every 6.28 time units, on a course set by the start.",
		"x' = 0; x(0) = 1; every 3: x -> 2*x - 1":                           "Keeps to a steady state, but a small push could upset that.",
		"x' = 1 - x; x(0) = 0; every 3: x -> x":                             "Settles into a steady state.",

		"x' = -x; y' = -y; x(0) = 1; y(0) = 1; every 1: x -> x + 1": "y fades to zero; what is left settles into a steady rhythm.",

		"x(n+1) = 2.5*x*(1 - x); x(0) = 0.3": "Settles into the same values at every step.",
		"x(n+1) = 3.2*x*(1 - x); x(0) = 0.3": "Settles into a pattern that repeats every 2 steps.",
		"x(n+1) = 4*x*(1 - x); x(0) = 0.75":  "Keeps to the same values at every step, but a small push could upset that.",
		"x(n+1) = x/2; x(0) = 1":             "x fades to zero.",
		"x(n+1) = 3.9*x*(1 - x); x(0) = 0.3": "Keeps changing irregularly, and tiny differences grow.",
		lorenz:                               "Keeps changing irregularly, and tiny differences grow.",
		"x' = -x + sin(t) + sin(sqrt(2)*t); x(0) = 0; every 2*pi: x -> x": "The long run is not clear yet.",
		"x' = -y; y' = x; x(0) = 1; y(0) = 0; every 1: x -> x":            "Keeps swinging in an orderly way, with no exact repeat found.",

		"x' = 1 - x; x(0) = 0":                                              "Comes to rest.",
		"x' = 1 - x(t - 0.2); x(0) = 0":                                     "Comes to rest.",
		"x' = v; v' = 1 - v; x(0) = 0; v(0) = 0":                            "Comes to rest, apart from x.",
		"x' = x - 1; x(0) = 1":                                              "Comes to rest, but a small push could upset that.",
		"x' = 1 - x; y' = y*(x - y); x(0) = 0; y(0) = 0":                    "Comes to rest, but a small push could upset that.",
		"S' = -2*S*I; I' = 2*S*I - I; S(0) = 1; I(0) = 0.1":                 "I fades to zero; what is left comes to rest, at values that depend on the start.",
		"x' = 1 - x + y; y' = -x*y; x(0) = 1; y(0) = 1":                     "y fades to zero; what is left comes to rest.",
		"x' = -x; y' = -2*y; x(0) = 1; y(0) = 1":                            "x and y fade to zero.",
		"x' = x/2; x(0) = 1":                                                "Runs away, growing by a steady factor.",
		"x' = 1; x(0) = 1":                                                  "Keeps growing in size, without limit.",
		"x' = x/10 - y; y' = x + y/10; x(0) = 1; y(0) = 0":                  "Swings ever more widely.",
		"x' = x*(1 - x) - 0.3; x(0) = 0.8":                                  "Drops through zero, and keeps falling.",
		"x' = x^2; x(0) = 1":                                                "Runs away beyond what can be computed.",
		"x' = -1; y' = log(x) - y; x(0) = 1; y(0) = 0":                      "Reaches a point where the model gives no answer.",
		"x' = 1; x(0) = 0; when x rises to 2: stop":                         "Ends by the model’s own rule.",
		"x' = v; v' = -1; x(0) = 1; v(0) = 0; when x falls to 0: v -> -v/2": "Sudden changes come ever faster, until they pile up.",

		"dx = -x*dt + dW; x(0) = 0":                  "Chance plays a part: the outcome differs from run to run.",
		"dx = -x*dt + 0.1*x*dW; x(0) = 1":            "Chance plays a part, but on average x fades toward zero.",
		"N(0) = 3; randomly at rate 9*N: N -> N - 1": "Chance plays a part: N ends at zero in every run tried.",
		"dx = -dt + log(x)*dW; x(0) = -1":            "No run could be followed to the end.",
	} {
		t.Run(strings.ReplaceAll(source, "/", "÷"), func(t *testing.T) {
			t.Parallel()
			got := verdictOn(t, source)
			equal(t, got.Sentence, got.Plain, want)
		})
	}
}
