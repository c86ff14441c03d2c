package hybrid

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/model"
)

// Maxima asks for a section where a model may have none: the maxima of a variable that has a rate.
// They are the firings of an added impulse without jumps, which leaves the trajectory as it is.
type Maxima struct{ Variable int }

func (x Maxima) impulse(m *model.Model) model.Impulse {
	v := m.Variables[x.Variable]
	return model.Impulse{
		Text: "the maxima of " + v.Name,
		Threshold: &model.Threshold{
			Left: v.Rate, Right: new(expr.Graph).Const(0), LeftText: v.Name + "'", RightText: "0", Direction: model.Falls,
		},
	}
}

// policy is all that sets the guard of an added section apart from that of a threshold in the model.
// The zero value is a switch's.
type policy struct {
	// warns is set if doubtful firings are reported. The author cannot mend what they did not write.
	warns bool
	// doubtsArrival is set if the equations are asked whether a crossing is more than the solver's
	// error. Whoever counts maxima sees for themselves when the motion has come to rest.
	doubtsArrival bool
	// doubtsRise is set if the guard is a rate, which must rise clearly above zero before it can fall
	// to another maximum.
	doubtsRise bool
}

func policyFor(m *model.Model, impulse int) policy {
	declared := impulse < len(m.Impulses)
	if declared && m.Impulses[impulse].Hazard != nil {
		return policy{}
	}
	return policy{warns: declared, doubtsArrival: declared && len(m.Noises) == 0, doubtsRise: !declared}
}

// mostRateError, of the size of a rate's terms, keeps a loose tolerance from hiding real maxima.
const mostRateError = 1e-4

// blindness is how far from zero a guard's value must be to count as a side, given its rounding.
// The error of a rate is magnified by stiffness.
func (p policy) blindness(value, noise, rtol float64) float64 {
	if p.doubtsRise && value > 0 {
		return noise * (min(errorReach*rtol, mostRateError) / valueNoise)
	}
	return noise
}
