package study_test

import (
	"strings"
	"testing"

	"saltus/core/study"
)

func TestSentencesAtPointsOfEquilibria(t *testing.T) {
	for source, want := range map[string]string{
		"x' = x*(1 - x) - p/4":                     "Both exist below this value, and are gone above it",
		"x' = x*(1 - x - p)":                       "A little x grows below this value, and dies out above it",
		"x' = (p - 1)*x - x^3":                     "branch off gradually above",
		"x' = (p - 1)*x + x^3":                     "close in on a stable one from below",
		"x' = 1 - x - heav(x - p)":                 "Below this value there is a stable pseudo-equilibrium, and above it there is a stable equilibrium",
		"x' = (1 - p)*x - y - x^3; y' = x; y(0)=0": "A small stable cycle is born below it, with a period near 6.283",
	} {
		result := solve[*study.Branches](t, study.Request{
			Study: "branch", Source: source + "; p = 0.6; x(0) = 0.1", Param: "p", From: new(0.5), To: new(1.7), Points: new(4),
		})
		points := result.Equilibria.Points
		if result.Status != "ok" || len(points) != 1 || !strings.Contains(points[0].Sentence, want) {
			t.Errorf("%s: %s, with %+v", source, result.Status, points)
		}
	}
}
