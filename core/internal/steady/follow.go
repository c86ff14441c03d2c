package steady

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/continuation"
	"saltus/core/internal/expr"
)

// MaxCurves bounds those that are traced, since a periodic rate has endlessly many.
const MaxCurves = 100

// work is the state of Follow.
type work struct {
	*Survey
	Diagram
	ctx     context.Context //nolint:containedctx // It lives for one call.
	regimes []*regime
	queue   []seed
	traced  int
	// stages are variables that cannot be negative, though none is a density by itself.
	stages uint64
	// done counts the searches, of total.
	done, total int
}

// seed is a guess of an equilibrium, to be corrected across a direction.
type seed struct {
	*regime
	place, direction []float64
}

// Follow finds all branches of equilibria and their points. Its only error is the context's.
func Follow(ctx context.Context, survey Survey) (*Diagram, error) {
	if none := survey.whyNone(); none != "" {
		return &Diagram{None: none}, nil
	}
	w := &work{Survey: &survey, ctx: ctx}
	w.follow()
	if amplitudes := w.amplitudes(); amplitudes != 0 {
		survey.Positive, survey.Progress = survey.Positive&^amplitudes, nil
		return Follow(ctx, survey)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return &w.Diagram, nil
}

func (s *Survey) whyNone() string {
	for _, i := range s.Variables {
		if v := s.Model.Variables[i]; v.Rate != nil && v.Rate.Uses&expr.UsesTime != 0 {
			return "The rate of " + v.Name + " depends on t, so there are no equilibria to follow."
		}
	}
	for _, impulse := range s.Model.Impulses {
		for _, jump := range impulse.Jumps {
			if clock := impulse.Clock; clock != nil && clock.Every != nil && clock.Until == nil && slices.Contains(s.Variables, jump.Variable) {
				return "The jump " + impulse.Text + " keeps moving " + s.Model.Variables[jump.Variable].Name + ", so there are no equilibria to follow."
			}
		}
	}
	if s.inTransit() {
		return "The equilibria form a continuum, and the history decides which of them is reached. They are not followed."
	}
	return ""
}

func (w *work) follow() {
	g := &expr.Graph{}
	whole, conserves := reduce(w.Survey, g)
	if whole.Size() == 0 {
		w.None = "The flow moves nothing, so there are no equilibria to follow."
		return
	}
	w.Conserves, w.stages = conserves, whole.stagesOf(w.Survey)
	c := cutter{graph: g, whole: whole, pull: whole.usualRate(w.Survey)}
	c.cut(piece{rates: whole.rates})
	w.Sewn, w.Relay = c.sewn, c.relay
	w.Truncated, w.total = c.truncated, len(c.fields)*seedValues+1
	for _, f := range c.fields {
		w.addRegime(f, g)
	}
	for k := 0; k < len(w.queue) && w.ctx.Err() == nil; k++ {
		w.grow(w.queue[k])
	}
	for _, r := range w.regimes {
		for _, c := range r.curves {
			w.addBranches(c)
		}
	}
	slices.SortStableFunc(w.Points, func(p, q *Point) int { return cmp.Compare(p.Value, q.Value) })
	w.advance()
}

// usualRate is that of the flow at an ordinary place, or 1.
func (f *Field) usualRate(s *Survey) float64 {
	rates, jacobian := f.At(f.probe(s, 0))
	floats.Div(rates, f.Units)
	for _, rate := range [...]float64{floats.Norm(rates, 2), paceOf(square(jacobian), f.Units)} {
		if rate > 0 && rate < math.Inf(1) {
			return rate
		}
	}
	return 1
}

func (w *work) advance() {
	w.done++
	if w.Progress != nil {
		w.Progress(w.done, w.total)
	}
}

func (w *work) addRegime(f *Field, g *expr.Graph) {
	f.findDensities(w.Survey)
	seeds := w.search(f)
	farOff := w.beyondNearest(f, seeds)
	seeds = slices.DeleteFunc(seeds, farOff)
	r := &regime{Field: f, span: continuation.Within(w.Low, w.High), stages: w.stages}
	for k, size := range f.Units {
		r.extents = append(r.extents, extentOf(each(seeds, func(place []float64) float64 { return place[k] }), size))
	}
	f.Units = each(r.extents, func(e extent) float64 { return e.spread })
	r.divided = f.perCapita(g)
	w.regimes = append(w.regimes, r)
	// The middle of the range comes first, since its ends are often nearly singular.
	middle := (w.Low + w.High) / 2
	slices.SortStableFunc(seeds, func(a, b []float64) int {
		return cmp.Compare(math.Abs(a[f.Size()]-middle), math.Abs(b[f.Size()]-middle))
	})
	// Free steps can also end on a continuum, or on a curve that is singular throughout.
	if !w.Continuum {
		seeds = append(seeds, slices.DeleteFunc(w.roam(r), farOff)...)
	}
	for _, place := range seeds {
		w.queue = append(w.queue, seed{r, place, r.rising()})
	}
}

// rising is the direction of the parameter.
func (r *regime) rising() []float64 { return append(make([]float64, r.Size()), 1) }

// grow traces the curve through a seed, unless it is known.
func (w *work) grow(s seed) {
	f := s.faceAt(s.place)
	start, err := f.correct(s.place, s.direction)
	if err != nil || f.isKnown(start.place) {
		return
	}
	if signs := f.sampleOf(start).signs; signs[densityTest] <= 0 || f.strays(start.place) || f.pull != 0 && signs[marginTest] < 0 || signs[turnTest] == 0 {
		return
	}
	if w.traced == MaxCurves {
		w.Truncated = true
		return
	}
	w.traced++
	c := f.trace(w.ctx, f.rescaled(start, false))
	c.refine(w.ctx)
	w.Unexplained = append(w.Unexplained, c.locate(w.ctx)...)
	s.curves = append(s.curves, c)
	for _, at := range c.samples {
		w.Unsure = w.Unsure || s.mayHidePoints(at)
		if at.point != nil {
			w.branchOff(s.regime, at)
		}
	}
}

// strays reports whether a density that counts as present is zero but for rounding, as at a double root.
func (f *face) strays(place []float64) bool {
	least, unknown := f.leastDensity(place)
	if unknown < 0 || least > narrowestGap {
		return false
	}
	without := slices.Clone(place)
	without[unknown] = 0
	return f.idleDensities(without) > f.idleDensities(place)
}

// branchOff seeds the other curves through a point.
func (w *work) branchOff(r *regime, at *sample) {
	for _, other := range w.regimes {
		if at.point.Type == Boundary && other != r {
			w.queue = append(w.queue, seed{other, at.place, r.rising()})
		}
	}
	units := r.unitsAt(at.place)
	for _, way := range at.point.ways {
		scaled := floats.DivTo(make([]float64, len(way)), way, units)
		length := floats.Norm(scaled, 2)
		way = slices.Clone(way)
		for k := range r.Size() {
			if r.isDensity(k) && at.place[k] == 0 && math.Abs(scaled[k]) < narrowestGap*length {
				way[k] = 0
			}
		}
		// The shorter steps serve a curve that soon bends or ends.
		for _, step := range [...]float64{bracketLength, -bracketLength, 10 * blur, -10 * blur} {
			w.queue = append(w.queue, seed{r, moved(at.place, way, step/length), way})
		}
	}
}

// amplitudes returns the set of those variables that pass for densities, but have a pitchfork at zero
// whose two prongs are mirror images, as in x' = r x - x³.
func (w *work) amplitudes() (set uint64) {
	for _, p := range w.Points {
		for k, variable := range p.Field.Variables {
			if p.Type == Pitchfork && p.Field.isDensity(k) && p.Place[k] == 0 &&
				math.Abs(real(p.Right[k])) > narrowestGap*p.Field.Units[k] && p.Field.mirrors(w.Survey, k) {
				set |= 1 << variable
			}
		}
	}
	return set
}
