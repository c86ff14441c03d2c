package seek

import (
	"math"
	"slices"
)

// newton improves a sample by quadratic models of all the functions, within a trust region. It settles only where
// they are smooth and not flat, and the models see nothing better.
func (s *Search) newton(at Sample, radius float64, mostSteps int) found {
	const usualWidth, leastWidth, converged, widest, leastRadius = 2e-4, 1e-7, 2e-8, 0.25, 1e-6
	h := usualWidth
	for ; mostSteps > 0 && !at.Gap() && s.Stamina.Lasts(); mostSteps-- {
		models := s.models(at, h)
		if models == nil {
			if h /= 30; h < leastWidth {
				break
			}
			continue
		}
		if s.Feasible(at) && models[0].variation(h) <= 1e-3*s.noise(at.F) {
			break
		}
		for moved := false; !moved; {
			next := s.attempt(at, models, radius)
			length := distance(next.X, at.X)
			// The last digits of a smooth optimum's place do not show in its value.
			moved = s.compare(next, at) < 0 || length < min(radius/2, 5*h) && s.Tied(next, at)
			if length < converged*h/usualWidth || s.Tied(next, at) && length < h/100 {
				if moved {
					at = next
				}
				return found{at, s.Feasible(at)}
			}
			if moved {
				at, radius = next, min(max(radius, 2*length), widest)
			} else if radius = min(radius, length) / 4; radius < leastRadius || s.err != nil || !s.Stamina.Lasts() {
				return found{at, false}
			}
		}
	}
	return found{at, false}
}

// attempt evaluates the models' best point. While that is infeasible only by their error, it corrects them and tries
// again, aiming a little inside.
func (s *Search) attempt(at Sample, models []quadratic, radius float64) (next Sample) {
	const corrections = 5
	models = slices.Clone(models)
	margins := make([]float64, len(at.G))
	for range corrections {
		before := next
		if next = s.At(s.step(at.X, models, radius))[0]; s.Feasible(next) || next.Gap() {
			break
		}
		step := slices.Clone(next.X)
		for i := range step {
			step[i] -= at.X[i]
		}
		if before.X != nil && distance(before.X, next.X) == 0 {
			break
		}
		for i, g := range next.G {
			q := &models[1+i]
			miss := g - (q.at(step) - margins[i])
			q.value += miss - margins[i]
			if !s.Equations[i] && g > 0 {
				margins[i] = max(math.Abs(miss)/8, 1e-12*s.scales[i], min(4*margins[i], 1e-9*s.scales[i]))
			}
			q.value += margins[i]
		}
	}
	return next
}
