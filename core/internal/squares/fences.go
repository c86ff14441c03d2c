package squares

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/ode"
)

func (s *search) crosses(change []float64) bool {
	return !s.Tame && slices.ContainsFunc(s.point.fences(s.linear.Scales), func(w wall) bool { return w.excess(change) > 0 })
}

// allowForCurves moves in the walls of those fences that a trial has crossed by curving, and reports whether there are any.
func (s *search) allowForCurves(change []float64, trial *Point) (crossed bool) {
	const safety = 1.5
	for i, w := range s.walls {
		if w.side == 0 || trial == nil || w.fence >= len(trial.Fences) {
			continue
		}
		before, now := s.point.Fences[w.fence], trial.Fences[w.fence].Value
		if w.side > 0 && now > before.High || w.side < 0 && now <= before.Low {
			s.walls[i].room -= float64(safety*max(s.curving(w, change, trial), 0)) + before.Margin
			crossed = true
		}
	}
	return crossed
}

// leap is for a search that has come to rest. If fences hold it, it tries the step across them.
func (s *search) leap() (moved bool, err error) {
	if !s.fenced || !s.result().Fenced {
		return false, nil
	}
	trial, err := s.try(s.linear.step(s.linear.dampingFor(first, s.caution()), s.bounds(s.point.X, s.linear.Scales)))
	return s.jumpTo(trial), err
}

// mend tries to carry across their fences the residuals that are outliers
// beside one: all of them, and failing that the worst. No slope points that way.
func (s *search) mend() (moved bool, err error) {
	if s.Tame || s.Outliers == nil {
		return false, nil
	}
	outliers, scales := s.Outliers(s.point), s.linear.Scales
	walls := append(s.point.fences(scales), s.bounds(s.point.X, scales)...)
	wrongness, wrong := make([]float64, len(walls)), []int{}
	for i, w := range walls {
		for row := w.rows[0]; row < w.rows[1]; row++ {
			wrongness[i] = max(wrongness[i], math.Abs(s.point.Residuals[row])/outliers[row])
		}
		if wrongness[i] > 1 {
			wrong = append(wrong, i)
		}
	}
	if len(wrong) == 0 {
		return false, nil
	}
	slices.SortStableFunc(wrong, func(a, b int) int { return cmp.Compare(wrongness[b], wrongness[a]) })
	linear := s.Linearize(s.point, tamings(s.point, outliers), nil)
	for _, count := range slices.Compact([]int{len(wrong), 1}) {
		turned, seen := slices.Clone(walls), map[int]bool{}
		for _, i := range wrong[:count] {
			if w := walls[i]; !seen[w.fence] {
				turned[i], seen[w.fence] = w.crossed(s.point.Fences[w.fence]), true
			}
		}
		if moved, err = s.aim(linear, turned); moved || err != nil {
			break
		}
	}
	return moved, err
}

// aim tries a few times to land within some walls, and learns from each trial how their fences curve.
func (s *search) aim(linear *Linear, walls []wall) (moved bool, err error) {
	const shots = 3
	aimed := slices.Clone(walls)
	for range shots {
		change := linear.step(linear.dampingFor(first, s.meanSquare()), aimed)
		if !(length(change) < first) {
			break
		}
		trial, err := s.try(change)
		if moved = s.jumpTo(trial); moved || trial == nil {
			return moved, err
		}
		for i, w := range walls {
			if w.side != 0 && w.fence < len(trial.Fences) {
				aimed[i].room = w.room - s.curving(w, change, trial)
			}
		}
	}
	return false, nil
}

// curving is how much further a trial has gone towards a wall than the slopes predicted.
func (s *search) curving(w wall, change []float64, trial *Point) float64 {
	return float64(w.side*(trial.Fences[w.fence].Value-s.point.Fences[w.fence].Value)) - ode.Dot(w.normal, change)
}

// jumpTo goes to a trial across fences, if that lowers the sum.
func (s *search) jumpTo(trial *Point) (moved bool) {
	if trial == nil || s.sumAt(trial) >= s.sum-s.Uncertainty(s.sum) {
		return false
	}
	s.fenced, s.radius = false, short
	s.moveTo(trial)
	return true
}
