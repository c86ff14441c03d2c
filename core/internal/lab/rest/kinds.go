package rest

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
)

// What is left out for a model with a delay.
const (
	NoCycles  = "Cycles of a model with a delay are not followed: the orbit diagram shows the stable ones."
	NoSliding = "The rates jump at a switch. With a delay, points at which the motion rests on that switch are not sought."
)

// WhyNot is that of the studies of equilibria.
func WhyNot(kinds model.Kinds) string {
	if kinds&model.Random == 0 {
		return ""
	}
	return "Chance keeps its paths from resting or repeating. Use ensemble, or write the model with means in place of the random terms."
}

// CheckDelays refuses parameters at which a delay is no time in the past.
func CheckDelays(s *lab.Setting, params []float64) error {
	for _, delay := range s.Model.Delays {
		if value := kernel.Evaluate([]*expr.Node{delay.Value}, 0, nil, params)[0]; !(value >= 0 && value < math.Inf(1)) {
			return lab.BadInput("The delay %s would be %v, but it must be a number from 0 on.", delay.Text, value)
		}
	}
	return nil
}
