// Package rest is what studies of equilibria through parameters share.
package rest

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/steady"
)

// SurveyOf asks for a setting's equilibria while one of the given parameters runs from low to high.
func SurveyOf(s *lab.Setting, params []float64, param int, low, high float64) steady.Survey {
	survey := steady.Survey{
		Model: s.Model, Variables: s.Dynamics.Flow().Essential, Params: params, Start: s.StartAt(params),
		Param: param, Low: low, High: high, Nonnegative: s.Nonnegative(),
	}
	survey.Sizes, survey.Positive = s.Extents()
	return survey
}
