package cyclelocus

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/continuation"
	"saltus/core/internal/loop"
)

// A curve of homoclinic or heteroclinic loops has one equation in the two parameters: the split is zero.

const (
	// splitTolerance is its error, in units.
	splitTolerance = 1e-10
	// A split is smooth only in proportion to its size. So its differences take steps as long as Newton's
	// last, but between shortestSplitStep and longestSplitStep.
	shortestSplitStep, longestSplitStep = 1e-6, 1e-3
	// A loop without jumps is shrinking to a Bogdanov–Takens point if it has less than shrunkWidth of its
	// greatest width, and its saddle less than the root of that share of its greatest eigenvalue. It is left at
	// pointWidth, or where it can be followed no further.
	shrunkWidth, pointWidth = 0.2, 1e-4
)

var errNoLoop = errors.New("the saddle vanishes, or its manifold no longer comes back")

// loopWalk follows such a curve one way from its seed.
type loopWalk struct {
	continuation.System
	box    *Box
	params []float64
	track  *loop.Track
	// tried is where the equation was last evaluated.
	tried [2]float64

	line     [][2]float64
	attracts []bool
	// latest is the shape of the last loop, and most has the greatest measures of any.
	latest, most loop.Shape
}

// traceLoops follows the curve through a seed both ways.
func traceLoops(ctx context.Context, box *Box, from *seed) *traced {
	onward, last := walkLoops(ctx, box, from, 1)
	t := &traced{Curve: Curve{Kind: from.Kind, Order: from.Order(), Absent: from.Absent, Ends: [2]End{last, last}}, box: box}
	t.Line, t.Visible = onward.line, onward.attracts
	if last.Name != Loop {
		back, first := walkLoops(ctx, box, from, -1)
		slices.Reverse(back.line)
		slices.Reverse(back.attracts)
		t.Line, t.Visible, t.Ends[0] = append(back.line, t.Line[1:]...), append(back.attracts, t.Visible...), first
	}
	for i := range t.Visible {
		// The saddles say nothing of what lies off the loop's face.
		t.Visible[i] = t.Visible[i] && !from.Loop.Backward && (from.Absent == 0 || from.attracts)
	}
	return t
}

func walkLoops(ctx context.Context, box *Box, from *seed, way float64) (*loopWalk, End) {
	w := &loopWalk{box: box, params: from.Loop.Params, track: from.Loop.Track(), tried: from.at, line: [][2]float64{from.at}}
	w.System = continuation.System{
		Unknowns: box.ranges(), Tolerance: splitTolerance,
		Equations: func(u, residual []float64, jacobian *mat.Dense) error {
			return w.split(ctx, [2]float64(u), residual, jacobian)
		},
	}
	heading := from.direction.across().times(way)
	before, err := w.Start(from.at[:], heading[:])
	if err != nil {
		return w, End{Name: Lost, Because: "it cannot be started: " + err.Error()}
	}
	end := w.Follow(ctx, before, func(next *continuation.Solution) bool {
		shape, whole := w.track.MoveTo(ctx, w.paramsAt([2]float64(next.Values)))
		if whole && next != before {
			w.extend(before, next, shape.Attracts)
		}
		if whole {
			before, w.latest = next, shape
			w.most.Width, w.most.Escape = max(w.most.Width, shape.Width), max(w.most.Escape, shape.Escape)
		}
		return whole && shape.Width > pointWidth*w.most.Width
	})
	switch {
	case end.Reason == continuation.Closed:
		return w, End{Name: Loop}
	case end.Reason == continuation.AtBound || box.atEdge(w.line[len(w.line)-1]):
		return w, End{Name: AtEdge}
	case w.latest.Width < shrunkWidth*w.most.Width && w.latest.Escape < math.Sqrt(shrunkWidth)*w.most.Escape &&
		!slices.ContainsFunc(from.Returns, jumps):
		return w, End{Name: BogdanovTakens}
	case end.Reason == continuation.Stopped:
		return w, End{Name: Lost, Because: "the loop breaks, or shrinks to nothing"}
	}
	return w, End{Name: Lost, Because: end.Because()}
}

func (w *loopWalk) paramsAt(at [2]float64) []float64 {
	params := slices.Clone(w.params)
	params[w.box.Params[0]], params[w.box.Params[1]] = at[0], at[1]
	return params
}

// split gives the distance from the curve, in units.
func (w *loopWalk) split(ctx context.Context, at [2]float64, residual []float64, jacobian *mat.Dense) error {
	step := min(max(w.box.shift(w.tried, at).length(), shortestSplitStep), longestSplitStep)
	steps := plane{w.box.inward(at, 0) * step, w.box.inward(at, 1) * step}
	splits := w.track.Splits(ctx, w.paramsAt(at), w.paramsAt(w.box.moved(at, plane{steps[0], 0})), w.paramsAt(w.box.moved(at, plane{0, steps[1]})))
	slope := plane{(splits[1] - splits[0]) / steps[0], (splits[2] - splits[0]) / steps[1]}
	if w.tried = at; !(slope.length() > 0) {
		return errNoLoop
	}
	residual[0] = splits[0] / slope.length()
	for k, r := range w.Unknowns {
		jacobian.Set(0, k, slope[k]/slope.length()/r.Unit)
	}
	return nil
}

// extend adds a step to the line, with the places that it needs in between.
func (w *loopWalk) extend(a, b *continuation.Solution, attracts bool) {
	from, to := [2]float64(a.Values), [2]float64(b.Values)
	chord := w.box.shift(from, to)
	pieces := piecesFor(chord, chord.length(), plane(a.Tangent), plane(b.Tangent))
	for k := 1.0; k < pieces; k++ {
		guess := w.box.moved(from, chord.times(k/pieces))
		between, err := w.Start(guess[:], chord[:])
		if err == nil {
			w.line, w.attracts = append(w.line, [2]float64(between.Values)), append(w.attracts, attracts)
		}
	}
	w.line, w.attracts = append(w.line, to), append(w.attracts, attracts)
}

// passesNear reports whether a curve's line comes as near to a place as the curve itself could.
func (t *traced) passesNear(at [2]float64) bool {
	for i := 1; i < len(t.Line); i++ {
		chord, offset := t.box.shift(t.Line[i-1], t.Line[i]), t.box.shift(t.Line[i-1], at)
		share := math.Min(math.Max(offset.dot(chord)/chord.dot(chord), 0), 1)
		if offset.minus(chord.times(share)).length() < 2*mostSag {
			return true
		}
	}
	return false
}
