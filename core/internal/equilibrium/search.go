package equilibrium

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"saltus/core/internal/expr"
)

// MaxPoints bounds the equilibria listed.
const MaxPoints = 64

// Region says where equilibria are sought.
type Region struct {
	// Start gives the conserved totals, and the variables that are not solved for.
	Start, Params []float64
	// Sizes are typical of the variables. Seen lists states that the motion passes, which are tried first.
	Sizes []float64
	Seen  [][]float64
	// Positive is the set of densities, which may not be negative.
	Positive uint64
	// Thrift, unless zero, divides the number of starts and shortens each. That suits a row of searches
	// with different Seeds.
	Thrift int
	Seed   uint64
}

// Findings are the equilibria in a region, in lexical order, with one point for each continuum.
type Findings struct {
	Points []Point
	// Complete is set if the form of the equations shows that there are no others.
	Complete bool
	// Sparse is set if the search itself suggests that there are: it was cut short, or met some by luck.
	Sparse bool
}

// search is the state of Field.All.
type search struct {
	*Field
	Region
	random *rand.Rand
	points []Point
	// hits counts the starts that led to each point.
	hits []int
}

// gathered bounds the equilibria from which the nearest are chosen.
const gathered = 3 * MaxPoints

// maxFaces bounds the combinations of absent densities that are all tried.
const maxFaces = 256

// Each style has more starts in more dimensions, where equilibria are more, but maxStarts bounds the cost.
const startsPerTerm, maxStarts = 8, 120

// All applies Newton's method from the states seen, from each combination of absent densities, from
// scattered starts at all scales, and from between the points that those lead to.
func (f *Field) All(region Region) Findings {
	if len(f.unknowns) == 0 {
		return Findings{Complete: true}
	}
	f.Typical = region.Sizes
	f.Totals(region.Start, region.Params)
	s := &search{Field: f, Region: region, random: rand.New(rand.NewPCG(1+region.Seed, 1))} //nolint:gosec // The starts must be the same every time.
	for _, state := range append(slices.Clip(region.Seen), region.Start) {
		s.try(state, newton{})
	}
	allFaces := s.tryFaces()
	n := len(f.unknowns)
	if n == 1 {
		s.scanLine()
	}
	// Starts near the motion come first, so that an endless row of equilibria is met there.
	starts, around := min(startsPerTerm*n*(n+2), maxStarts)/max(region.Thrift, 1), 0
	for _, styles := range [][]style{{inBox, nearSizes, nearMotion}, {farTogether, farApart}} {
		for k := range starts * len(styles) {
			s.tryAllWays(s.scattered(styles[k%len(styles)]), k/len(styles))
		}
		for ; around < len(s.points); around++ {
			s.tryAround(around)
		}
	}
	found := Findings{Points: s.nearest(), Complete: allFaces && s.solvedOutright()}
	found.Sparse = len(s.points) >= MaxPoints || !found.Complete && (!allFaces || slices.Contains(s.hits, 1))
	found.Complete = found.Complete && !found.Sparse
	slices.SortFunc(found.Points, func(a, b Point) int { return slices.Compare(a.State, b.State) })
	return found
}

// nearest returns the points that are listed: the first found, and those nearest the start.
func (s *search) nearest() []Point {
	if len(s.points) <= MaxPoints {
		return s.points
	}
	points, units := slices.Clone(s.points), s.unitsAt(s.Sizes)
	slices.SortStableFunc(points[1:], func(a, b Point) int {
		return cmp.Compare(s.distance(a.State, s.Start, units), s.distance(b.State, s.Start, units))
	})
	return points[:MaxPoints]
}

// tryAllWays takes turns between plain steps, steps per capita and short steps.
func (s *search) tryAllWays(guess []float64, turn int) {
	var n newton
	if turn%2 == 0 {
		n.perCapita = s.Positive
	}
	if turn%3 == 0 {
		n.reach = s.unitsAt(guess)
		for k := range n.reach {
			n.reach[k] /= 2
		}
	}
	s.try(guess, n)
}

func (s *search) try(guess []float64, n newton) {
	if len(s.points) >= gathered {
		return
	}
	n.Field, n.level, n.hasty = s.Field, s.Start, s.Thrift > 0
	state := slices.Clone(s.Start)
	for _, i := range s.unknowns {
		state[i] = guess[i]
	}
	state, ok := n.root(state)
	if !ok || slices.ContainsFunc(s.unknowns, func(i int) bool { return s.Positive>>i&1 == 1 && state[i] < 0 }) {
		return
	}
	if k := slices.IndexFunc(s.points, func(known Point) bool { return s.same(known, state) }); k >= 0 {
		// Two parts of a continuum may meet only by way of this point.
		s.hits[k]++
		s.absorb(state, k+1, func(p Point) bool { return p.Continuum > 0 && s.points[k].Continuum > 0 })
		return
	}
	p, ok := s.describe(state, s.unitsAt(state, s.Sizes))
	if !ok {
		return
	}
	// A point at the end of a continuum, or where two cross, may have passed for one by itself.
	s.absorb(state, 0, func(known Point) bool { return p.Continuum > 0 && known.Continuum == 0 && known.Zeros() > 0 })
	s.points, s.hits = append(s.points, p), append(s.hits, 1)
}

// absorb drops the eligible points, from the given one on, that equilibria connect with a state.
func (s *search) absorb(state []float64, from int, eligible func(Point) bool) {
	for k := len(s.points) - 1; k >= from; k-- {
		if eligible(s.points[k]) && s.connected(state, s.points[k].State) {
			s.points, s.hits = slices.Delete(s.points, k, k+1), slices.Delete(s.hits, k, k+1)
		}
	}
}

func (s *search) same(known Point, state []float64) bool {
	// Even a root of multiplicity five is placed within this many units.
	const widestBlur = 1e-3
	near := s.distance(known.State, state, s.unitsAt(known.State, state, s.Sizes)) < widestBlur
	return near && s.blend(state, known.State) || known.Continuum > 0 && s.connected(state, known.State)
}

// tryFaces reports whether it has tried every combination of absent densities.
func (s *search) tryFaces() (all bool) {
	var densities []int
	for _, i := range s.unknowns {
		if s.Positive>>i&1 == 1 {
			densities = append(densities, i)
		}
	}
	all = len(densities) <= bits.Len(maxFaces-1)
	for face := range 1 << min(len(densities), bits.Len(maxFaces-1)) {
		guess, absent := slices.Clone(s.Sizes), uint64(face)
		if !all && face > 0 {
			absent = s.random.Uint64()
		}
		for k, i := range densities {
			if absent>>k&1 == 1 {
				guess[i] = 0
			}
		}
		s.try(guess, newton{perCapita: s.Positive})
	}
	return all
}

// solvedOutright reports whether the rates are linear, those of densities per capita. Newton's
// method then solves each face exactly.
func (s *search) solvedOutright() bool {
	degree := degreeIn(s.unknowns)
	for k, rate := range s.rates {
		allowed := 1
		if s.Positive>>s.unknowns[k]&1 == 1 {
			allowed = 2
		}
		if degree(rate) > allowed {
			return false
		}
	}
	return !slices.ContainsFunc(s.points, func(p Point) bool { return p.Zeros() > 0 })
}

// degreeIn returns a function that bounds the degree of an expression in some variables, and is
// large for what is no polynomial.
func degreeIn(variables []int) func(*expr.Node) int {
	// Any degree above 2 would do.
	const other = 1000
	return func(root *expr.Node) int {
		degrees := map[*expr.Node]int{}
		expr.Walk(func(n *expr.Node) {
			most, sum := 0, 0
			for _, arg := range n.Args {
				most, sum = max(most, degrees[arg]), sum+degrees[arg]
			}
			switch {
			case n.Op == expr.Var && slices.Contains(variables, n.Index):
				degrees[n] = 1
			case most == 0:
			case n.Op == expr.Add || n.Op == expr.Sub || n.Op == expr.Neg || n.Op == expr.Div && degrees[n.Args[1]] == 0:
				degrees[n] = most
			case n.Op == expr.Mul:
				degrees[n] = min(sum, other)
			default:
				degrees[n] = other
			}
		}, root)
		return degrees[root]
	}
}
