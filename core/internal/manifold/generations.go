package manifold

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/linear"
)

const (
	// An arm of a map begins this many units from its saddle, and strays from it by about the square of that.
	firstOffset = 1e-6
	// A segment is at most longestChord long, in the arm's scales. Below shortestChord it may turn by any angle.
	longestChord, shortestChord = 0.05, 2e-4
	// An arm is TooLong beyond longestArm of its scales, or after mostGenerations in all its points together.
	longestArm, mostGenerations = 25, 400_000
	// It is Far beyond farReach of them, and has reached a fixed point within reached.
	farReach, reached = 30, 1e-4
)

// FindOfMap is Find for the fixed points of a map, with their multipliers. The Model is its Stepping flow.
//
// The point at the time s is the image, after ⌊s⌋ generations, of one next to the saddle. A stable arm runs
// backward through the preimages that continue it. So of a map that has several, it is only one piece.
func FindOfMap(ctx context.Context, p Problem, multipliers [][]complex128) (arms []Arm, omitted []Omission, err error) {
	f := &follower{Problem: p, flows: flowsOf(p.Model)}
	var changes []*expr.Node
	for _, i := range f.moving {
		changes = append(changes, p.Model.Variables[i].Rate)
	}
	change := kernel.NewFunction(changes)
	for _, saddle := range p.Saddles {
		for _, kind := range [...]Kind{Unstable, Stable} {
			own := slices.DeleteFunc(slices.Clone(multipliers[saddle]), func(m complex128) bool { return cmplx.Abs(m) > 1 != (kind == Unstable) })
			if len(own) > 1 || own[0] == 0 {
				omitted = append(omitted, Omission{saddle, kind, len(own)})
				continue
			}
			for _, side := range [...]float64{1, -1} {
				s := f.strideFrom(saddle, kind, real(own[0]), side, change)
				if s.follow(ctx); len(s.Line) > 2 || s.End != Negative {
					arms = append(arms, s.Arm)
				}
			}
		}
	}
	return arms, omitted, ctx.Err()
}

// stride is an arm of a map being followed.
type stride struct {
	walk
	change *kernel.Function
	// offset leads from the saddle to the first point. A generation along the arm multiplies it by stretch.
	offset  []float64
	stretch float64
	// chain has the last point, and then those that led to it.
	chain       [][]float64
	generations int
}

func (f *follower) strideFrom(saddle int, kind Kind, multiplier, side float64, change *kernel.Function) *stride {
	origin, units := f.Points[saddle].State, f.unitsAt(saddle)
	s := &stride{change: change, offset: make([]float64, len(origin)), stretch: math.Pow(multiplier, kind.direction())}
	s.walk = walk{follower: f, Arm: Arm{Saddle: saddle, Kind: kind, Line: [][]float64{origin}, Times: []float64{0}}}
	for k, entry := range eigenvector(f.jacobian(origin, units), multiplier-1) {
		s.offset[f.moving[k]] = side * firstOffset * entry * units[f.moving[k]]
	}
	for i, unit := range units {
		s.scales = append(s.scales, max(unit, f.Sizes[i]))
	}
	return s
}

func (s *stride) follow(ctx context.Context) {
	const shortestStep, growth = 1e-11, 1.5
	// In the first step the offset doubles.
	longest := math.Ln2 / math.Log(math.Abs(s.stretch))
	time, step, length := 0.0, longest, 0.0
	for s.End == "" && ctx.Err() == nil {
		chain, last := s.chainAt(time+step), s.Line[len(s.Line)-1]
		switch {
		case len(s.Line) == mostPoints || length > longestArm || s.generations > mostGenerations:
			s.End = TooLong
		case chain != nil && s.continues(chain[0]):
			time, length, s.chain = time+step, length+s.distance(last, chain[0], s.scales)/s.remoteness(last), chain
			s.add(time, chain[0])
			step = min(growth*step, longest)
		case step < shortestStep:
			s.End, s.Reason = Stopped, "the map jumps there, or has no value"
			if s.Kind == Stable {
				s.Reason = "the map cannot be undone there"
			}
		default:
			step /= 2
		}
	}
}

// add appends a point, and ends the arm if that is its last.
func (s *stride) add(time float64, state []float64) {
	if s.negative(s.Positive, state, s.scales, firstOffset*firstOffset) {
		s.End = Negative
		return
	}
	s.Line, s.Times = append(s.Line, state), append(s.Times, time)
	for k, p := range s.Points {
		// An arm of a tangle passes close to saddles again and again, and goes on.
		ends := p.Stable() && s.Kind == Unstable || p.Repels() && !IsSaddle(p) && s.Kind == Stable
		switch distance := s.distance(state, p.State, s.scales); {
		case k == s.Saddle && distance > farReach:
			s.End = Far
		case k != s.Saddle && ends && distance < reached:
			s.End = AtEquilibrium
		case k != s.Saddle && IsSaddle(p) && distance < firstOffset:
			s.End = AtSaddle
		}
	}
}

// remoteness is the factor by which lengths count for less, far from the saddle.
func (s *stride) remoteness(state []float64) float64 {
	return max(1, s.distance(s.Line[0], state, s.scales))
}

// continues reports whether a point is near enough to the last, and nearly straight ahead.
func (s *stride) continues(state []float64) bool {
	const mostBend = 0.05
	n := len(s.Line)
	chord := s.distance(s.Line[n-1], state, s.scales)
	if !(chord <= longestChord*s.remoteness(state)) {
		return false
	}
	if n < 2 || chord < shortestChord {
		return true
	}
	return s.offSegment(s.Line[n-1], s.Line[n-2], state) <= mostBend*min(chord, s.distance(s.Line[n-2], s.Line[n-1], s.scales))+firstOffset
}

// chainAt returns the point at a time, and then those that lead to it. It is nil if there is none.
func (s *stride) chainAt(time float64) [][]float64 {
	whole, part := math.Modf(time)
	if s.generations += int(whole); s.generations > mostGenerations {
		return nil
	}
	// With a negative multiplier, each generation changes sides.
	factor := math.Pow(math.Abs(s.stretch), part) * math.Pow(math.Copysign(1, s.stretch), whole)
	chain, state := make([][]float64, int(whole)+1), slices.Clone(s.Line[0])
	for i, offset := range s.offset {
		state[i] += float64(factor * offset)
	}
	for k := len(chain) - 1; state != nil; k-- {
		switch chain[k] = state; {
		case k == 0:
			return chain
		case s.Kind == Unstable:
			state = s.image(state)
		case k <= len(s.chain):
			state = s.preimage(state, s.chain[k-1])
		default:
			state = s.preimage(state, s.Line[0])
		}
	}
	return nil
}

func (s *stride) image(state []float64) []float64 {
	next := slices.Clone(state)
	for k, change := range s.change.At(0, state, s.Params) {
		next[s.moving[k]] += change
	}
	return next
}

// preimage is Newton's method from a guess. It is nil unless that converges soon.
func (s *stride) preimage(target, guess []float64) []float64 {
	// The step after one this short would be lost in rounding.
	const iterations, settled = 8, 1e-10
	state := slices.Clone(guess)
	for range iterations {
		slopes, image, miss := s.jacobian(state, s.scales), s.image(state), make([]float64, len(s.moving))
		for k, i := range s.moving {
			slopes.Set(k, k, slopes.At(k, k)+1)
			miss[k] = (image[i] - target[i]) / s.scales[i]
		}
		step := linear.Solve(slopes, miss)
		if step == nil {
			return nil
		}
		for k, i := range s.moving {
			state[i] -= float64(step[k] * s.scales[i])
		}
		if max(slices.Max(step), -slices.Min(step)) < settled {
			return state
		}
	}
	return nil
}
