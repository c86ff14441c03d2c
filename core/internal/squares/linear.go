package squares

import (
	"math"
	"slices"

	"saltus/core/internal/ode"
)

// Linear is a problem to first order about a point. Its changes are relative: in multiples of Scales.
type Linear struct {
	// Scales are the sizes of the unknowns at the point.
	Scales []float64
	// Axes are orthonormal changes, whose effects on the residuals are at right angles too. Effects are the lengths
	// of those, and one of Least or less cannot be told from none.
	Axes    [][]float64
	Effects []float64
	Least   float64
	// pulls has for each axis half the rate at which the sum falls along it.
	pulls []float64
}

// Linearize takes the unknowns that are held to have no effect. Each residual is multiplied by its factor. Both
// lists may be nil.
func (p *Problem) Linearize(at *Point, factors []float64, held []bool) *Linear {
	// An unknown near 0 counts as being so large that it changes the values by this share.
	const telling = 0.1
	n := len(at.X)
	l, columns := &Linear{Scales: make([]float64, n)}, matrix(len(at.Residuals), n+1)
	for j, slopes := range at.Slopes {
		l.Scales[j] = max(math.Abs(at.X[j]), min(p.Sizes[j], telling*p.Norm/length(slopes)))
		if held == nil || !held[j] {
			addScaled(columns[j], l.Scales[j], slopes)
		}
	}
	copy(columns[n], at.Residuals)
	for _, column := range columns {
		for i, factor := range factors {
			column[i] *= factor
		}
	}
	r := triangle(columns)
	l.Axes = orthogonalize(r[:n])
	for _, column := range r[:n] {
		l.Effects, l.pulls = append(l.Effects, length(column)), append(l.pulls, -ode.Dot(column, r[n]))
	}
	l.Least = max(p.Blur*slices.Max(l.Effects), p.Noise*p.Norm)
	return l
}

// dampingFor returns about the least damping, from floor up, with which a free step keeps within a radius.
func (l *Linear) dampingFor(radius, floor float64) float64 {
	const mostRounds, slack = 30, 1.05
	damping := max(floor, l.Least*l.Least)
	for range mostRounds {
		var square, fall float64
		for k, effect := range l.Effects {
			stiffness := float64(effect*effect) + damping
			part := l.pulls[k] / stiffness
			square += float64(part * part)
			fall += part * part / stiffness
		}
		if !(sqrt(square) > slack*radius) {
			break
		}
		// Newton's method on the reciprocal of the length, which is nearly linear (Hebden 1973).
		damping += float64((sqrt(square)/radius - 1) * (square / fall))
	}
	return damping
}

// step returns the change within the walls that makes least the sum plus damping times the change's square.
func (l *Linear) step(damping float64, walls []wall) []float64 {
	// In these coordinates that is the nearest point to the free step.
	n := len(l.Axes)
	stretch, free := make([]float64, n), make([]float64, n)
	for k, effect := range l.Effects {
		stretch[k] = sqrt(float64(effect*effect) + damping)
		free[k] = l.pulls[k] / stretch[k]
	}
	stretched, normals := make([]wall, len(walls)), matrix(n, len(walls))
	for i, w := range walls {
		for k, axis := range l.Axes {
			normals[i][k] = ode.Dot(w.normal, axis) / stretch[k]
		}
		stretched[i] = wall{normal: normals[i], room: w.room}.unit()
	}
	change := make([]float64, n)
	for k, along := range nearest(free, stretched) {
		addScaled(change, along/stretch[k], l.Axes[k])
	}
	return change
}

// gain is by how much a change would lower the sum.
func (l *Linear) gain(change []float64) (gain float64) {
	for k, axis := range l.Axes {
		along := ode.Dot(axis, change)
		effect := float64(l.Effects[k] * along)
		gain += float64(2*l.pulls[k]*along) - float64(effect*effect)
	}
	return gain
}
