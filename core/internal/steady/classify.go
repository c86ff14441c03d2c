package steady

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// nudged returns a place that is off by far more than Newton's method leaves. A coefficient that this
// changes by its own size is zero, even if all its terms are as small.
func (r *regime) nudged(place []float64) []float64 {
	const share, roundings = 1e-9, 100
	place = slices.Clone(place)
	for k, unit := range r.unitsAt(place) {
		place[k] += (1 + irregular(k)) * (share*unit + roundings*epsilon*math.Abs(place[k]))
	}
	return place
}

// coefficient is a number of a normal form, with the sum of its terms' sizes.
type coefficient struct{ value, terms float64 }

func projected(left []float64, vectors ...[]float64) (c coefficient) {
	for _, v := range vectors {
		for i, weight := range left {
			c.value, c.terms = c.value+weight*v[i], c.terms+math.Abs(weight*v[i])
		}
	}
	return c
}

// orZero returns the value, or 0 if it is so within its error.
func (c coefficient) orZero(nudged coefficient) float64 {
	if math.Abs(c.value) > cancelledShare*c.terms+2*math.Abs(nudged.value-c.value) {
		return c.value
	}
	return 0
}

// crossingForm is the equation on the null space where two curves cross (Lyapunov and Schmidt). Along
// α q + β w it is quadratic α² + 2 mixed α β + sideways β² + cubic α³/3 + … = 0.
type crossingForm struct {
	// q and p are the right and left null vectors. Along w the parameter rises by one unit.
	q, p, w                           []float64
	quadratic, mixed, sideways, cubic coefficient
}

func (r *regime) crossingFormAt(place []float64) (form crossingForm, ok bool) {
	n := r.Size()
	q, p := r.NullAt(place)
	_, slopes := r.At(place)
	pace := paceOf(square(slopes), r.Units)
	bordered := mat.NewDense(n+1, n+1, nil)
	setBlock(bordered, 0, 0, slopes, n)
	bordered.SetCol(n, append(gauge(p, inverses(r.Units)), 0))
	copy(bordered.RawRowView(n), gauge(q, r.Units))
	// undo returns what the linear terms need to cancel a force, as far as they can.
	undo := func(force []float64) []float64 {
		return solve(bordered, append(moved(make([]float64, n), force, -1), 0), append(slices.Clone(r.Units), pace))
	}
	rise := make([]float64, n+1)
	rise[n] = r.span.Unit
	bent := r.Second(place, q, q)
	w, h := undo(times(slopes, rise)), undo(bent)
	if w == nil || h == nil {
		return form, false
	}
	w[n] = r.span.Unit
	feedback := r.Second(place, q, h[:n])
	floats.Scale(3, feedback)
	return crossingForm{
		q: q, p: p, w: w,
		quadratic: projected(p, bent), mixed: projected(p, r.Second(place, q, w)), sideways: projected(p, r.Second(place, w, w)),
		cubic: projected(p, r.Third(place, q, q, q), feedback),
	}, true
}

// crossingAt names a point at which two curves cross, and finds their directions.
func (r *regime) crossingAt(place []float64) *Point {
	point := &Point{Node: Node{Type: Degenerate}}
	form, ok := r.crossingFormAt(place)
	nudged, okNudged := r.crossingFormAt(r.nudged(place))
	if !ok || !okNudged {
		return point
	}
	if floats.Dot(gauge(form.q, r.Units), nudged.q)*floats.Dot(gauge(form.p, inverses(r.Units)), nudged.p) < 0 {
		nudged.mixed.value, nudged.cubic.value = -nudged.mixed.value, -nudged.cubic.value
	}
	if floats.Dot(gauge(form.p, inverses(r.Units)), nudged.p) < 0 {
		nudged.quadratic.value, nudged.sideways.value = -nudged.quadratic.value, -nudged.sideways.value
	}
	a, b, c := form.quadratic.orZero(nudged.quadratic), form.mixed.orZero(nudged.mixed), form.sideways.orZero(nudged.sideways)
	if !(b*b-a*c > cancelledShare*b*b) {
		return point
	}
	root := -b - math.Copysign(math.Sqrt(b*b-a*c), b)
	combined := func(alpha, beta float64) []float64 {
		return moved(moved(make([]float64, len(form.w)), form.w, beta), form.q, alpha)
	}
	point.ways = [][]float64{combined(root, a), combined(c, root)}
	overlap := point.setNull(form.q, form.p)
	cubic := form.cubic.orZero(nudged.cubic)
	switch {
	case a != 0:
		point.Type, point.Coefficient = Transcritical, a/2/overlap
	case cubic != 0:
		point.Type, point.Coefficient, point.Side = Pitchfork, cubic/6/overlap, -signOf(cubic*b)
		point.Criticality = r.pitchforkCriticality(place, point, overlap)
	}
	return point
}

// pitchforkCriticality is the cubic coefficient's sign. A frictionless system has a double eigenvalue
// and no such coefficient: there it matters on which side the trunk is the less stable. So it does with delays.
func (r *regime) pitchforkCriticality(place []float64, p *Point, overlap float64) Criticality {
	const simple = 1e-6
	gain := -signOf(p.Coefficient)
	if math.Abs(overlap) < simple || r.Delayed() {
		trunk, face := p.ways[1], r.faceAt(place)
		length := float64(p.Side) * blur * r.span.Unit / trunk[r.Size()]
		gain = face.sampleAt(moved(place, trunk, length), trunk).unstable() - face.sampleAt(moved(place, trunk, -length), trunk).unstable()
	}
	switch {
	case gain > 0:
		return Supercritical
	case gain < 0:
		return Subcritical
	}
	return Undecided
}

// setNull stores the null vectors, and returns their product.
func (p *Point) setNull(right, left []float64) (overlap float64) {
	overlap = floats.Dot(left, right)
	p.Right, p.Left = joined(right, nil), scaledBy(complex(1/overlap, 0), joined(left, nil))
	return overlap
}

func (r *regime) foldAt(place []float64) *Point {
	q, p := r.NullAt(place)
	_, slopes := r.At(place)
	quadratic := floats.Dot(p, r.Second(place, q, q))
	point := &Point{Node: Node{Type: Fold}, Side: -signOf(quadratic * floats.Dot(p, transposed(slopes).RawRowView(r.Size())))}
	point.Coefficient = quadratic / 2 / point.setNull(q, p)
	return point
}

// drift is the slope of a Hopf point's real part by the parameter.
func (r *regime) drift(s *sample, form HopfForm, frequency float64) float64 {
	if r.Delayed() {
		return r.delayedDrift(s, frequency)
	}
	re, im := split(form.Right)
	bend := r.Bend(s.place, s.heading)
	return real(inner(form.Left, joined(times(bend, re), times(bend, im))) / complex(s.heading[r.Size()], 0))
}

func (r *regime) hopfPoint(s *sample, near float64) *Point {
	frequency := imag(s.eigenvalues[nearest(s.eigenvalues, complex(0, near))])
	form := r.HopfAt(s.place, frequency)
	form.Error += 2 * math.Abs(r.HopfAt(r.nudged(s.place), frequency).Lyapunov-form.Lyapunov)
	point := &Point{
		Node: Node{Type: Hopf}, Right: form.Right, Left: form.Left,
		Frequency: frequency, Coefficient: form.Lyapunov, Criticality: form.Criticality(),
	}
	// With a further eigenvalue on the axis, the centre manifold is larger than the formula assumes.
	const axisShare = 1e-7
	onAxis := slices.DeleteFunc(slices.Clone(s.eigenvalues), func(v complex128) bool { return math.Abs(real(v)) > axisShare*frequency })
	if len(onAxis) > 2 {
		point.Criticality = Undecided
	}
	if drift := r.drift(s, form, frequency); math.Abs(drift) < math.Inf(1) {
		point.Drift = drift
	}
	if point.Criticality != Undecided {
		point.Side = -signOf(point.Drift * point.Coefficient)
	}
	return point
}
