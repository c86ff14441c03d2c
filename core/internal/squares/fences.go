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
			curving := float64(w.side*(now-before.Value)) - ode.Dot(w.normal, change)
			s.walls[i].room -= float64(safety*max(curving, 0)) + before.Margin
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
	return s.jump(s.linear.step(s.linear.dampingFor(first, s.caution()), s.bounds(s.point.X, s.linear.Scales)))
}

// mend is for a search that has come to rest. It tries to carry across their fences the residuals that are outliers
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
		if change := linear.step(linear.dampingFor(first, s.meanSquare()), turned); length(change) < first {
			if moved, err = s.jump(change); moved || err != nil {
				break
			}
		}
	}
	return moved, err
}

// jump makes a change across fences, if that lowers the sum.
func (s *search) jump(change []float64) (moved bool, err error) {
	trial, err := s.try(change)
	if trial == nil || s.sumAt(trial) >= s.sum-s.Uncertainty(s.sum) {
		return false, err
	}
	s.fenced, s.radius = false, short
	s.moveTo(trial)
	return true, nil
}
