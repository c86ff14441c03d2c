package manifold

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/kernel"
	"saltus/core/internal/linear"
)

// offset is how far from its saddle an arm starts, in units. The manifold is its square off the eigenvector.
const offset = 1e-5

// seed is the beginning of an arm.
type seed struct {
	saddle int
	kind   Kind
	// origin is the saddle's state. rate is the size of the eigenvalue.
	origin, start []float64
	rate          float64
	// units are lengths that matter near the saddle, one for each variable.
	units []float64
}

// leadsTo reports whether a state near the saddle lies on the arm's side of it.
func (s seed) leadsTo(state []float64) bool {
	product := 0.0
	for i, unit := range s.units {
		product += (s.start[i] - s.origin[i]) / unit * (state[i] - s.origin[i]) / unit
	}
	return product > 0
}

// ratesOf returns the real parts of the eigenvalues that belong to one manifold.
func ratesOf(p equilibrium.Point, kind Kind) (rates []float64) {
	for _, value := range p.Eigenvalues {
		if real(value)*kind.direction() > 0 {
			rates = append(rates, real(value))
		}
	}
	return rates
}

// seedsOf returns those of a manifold of one dimension. On a switch, each side has its own eigenvector,
// which counts where it points into that side.
func (f *follower) seedsOf(saddle int, kind Kind) (seeds []seed) {
	point, units := f.Points[saddle], f.unitsAt(saddle)
	sides := []equilibrium.Point{point}
	if len(point.Sides) > 0 {
		sides = nil
	}
	for _, side := range point.Sides {
		sides = append(sides, side.Point)
	}
	for which, side := range sides {
		rate := ratesOf(side, kind)[0]
		vector := eigenvector(f.jacobian(side.State, units), rate)
		for _, sign := range [...]float64{1, -1} {
			s := seed{saddle: saddle, kind: kind, origin: point.State, start: slices.Clone(point.State), rate: math.Abs(rate), units: units}
			for k, entry := range vector {
				s.start[f.moving[k]] += float64(sign * offset * entry * units[f.moving[k]])
			}
			known := slices.ContainsFunc(seeds, func(other seed) bool { return f.distance(other.start, s.start, units) < offset*offset })
			if vector != nil && !known && !f.negative(f.Positive|f.Unsigned, s.start, units, 0) && f.sideOf(sides, s) == which {
				seeds = append(seeds, s)
			}
		}
	}
	return seeds
}

// sideOf finds the side whose Jacobian holds at a seed's start.
func (f *follower) sideOf(sides []equilibrium.Point, s seed) (which int) {
	here, least := f.jacobian(s.start, s.units).RawMatrix().Data, math.Inf(1)
	for k, side := range sides {
		if gap := floats.Distance(here, f.jacobian(side.State, s.units).RawMatrix().Data, 1); gap < least {
			which, least = k, gap
		}
	}
	return which
}

// jacobian returns that of the moving variables, measured in the given units.
func (f *follower) jacobian(state, units []float64) *mat.Dense {
	if f.slopesAt == nil {
		f.slopesAt = kernel.NewFunction(f.slopes)
	}
	n, entries := len(f.moving), slices.Clone(f.slopesAt.At(0, state, f.Params))
	for k := range entries {
		entries[k] *= units[f.moving[k%n]] / units[f.moving[k/n]]
	}
	return mat.NewDense(n, n, entries)
}

// eigenvector finds that of a simple real eigenvalue by inverse iteration, or nil. Its largest entry is 1.
func eigenvector(a *mat.Dense, value float64) []float64 {
	// The shift keeps the matrix regular. Each round gains about as many digits.
	const shift, rounds = 1e-7, 4
	// An entry that is only rounding would lead off an invariant face.
	const rounding = 1e-13
	n, _ := a.Dims()
	vector := make([]float64, n)
	for k := range vector {
		a.Set(k, k, a.At(k, k)-value*(1+shift))
		// No symmetry of a model makes this perpendicular to anything.
		vector[k] = math.Sqrt(float64(k) + math.Pi)
	}
	for range rounds {
		if vector = linear.Solve(a, vector); vector == nil {
			return nil
		}
		largest := floats.Max(vector)
		if -floats.Min(vector) > largest {
			largest = floats.Min(vector)
		}
		floats.Scale(1/largest, vector)
	}
	for k, entry := range vector {
		if math.Abs(entry) < rounding {
			vector[k] = 0
		}
	}
	return vector
}

// unitsAt returns for each variable the least distance from a saddle to the start or another equilibrium.
// Where they all agree, it is how far the others move it in the saddle's own time, or else its typical size.
func (f *follower) unitsAt(saddle int) []float64 {
	// A distance below this share of the greatest is a coincidence, and one below blur of the value is rounding.
	const slight, blur = 1e-2, 1e-6
	origin, units := f.Points[saddle].State, slices.Clone(f.Sizes)
	known := make([]bool, len(units))
	for i := range units {
		distances := []float64{math.Abs(f.Start[i] - origin[i])}
		for _, p := range f.Points {
			distances = append(distances, math.Abs(p.State[i]-origin[i]))
		}
		least := max(slight*slices.Max(distances), blur*math.Abs(origin[i]), blur*blur*f.Sizes[i])
		if distances = slices.DeleteFunc(distances, func(d float64) bool { return d <= least }); len(distances) > 0 {
			units[i], known[i] = slices.Min(distances), true
		}
	}
	slopes, rate := f.jacobian(origin, units), math.Abs(real(f.Points[saddle].Eigenvalues[0]))
	for row, i := range f.moving {
		driven := 0.0
		for column, j := range f.moving {
			if known[j] {
				driven = max(driven, math.Abs(slopes.At(row, column))/rate)
			}
		}
		if !known[i] && driven > blur*blur {
			units[i] *= driven
		}
	}
	return units
}
