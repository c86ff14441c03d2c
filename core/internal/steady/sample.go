package steady

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// sample is an equilibrium on a curve, with the functions whose zeros are its points.
type sample struct {
	// heading is the tangent, of length 1 in the units there.
	place, heading []float64
	eigenvalues    []complex128
	// tests are in the order below, and signs has 0 for each that is zero but for rounding.
	tests []float64
	signs []int
	// extra is set if it only serves to bracket the points.
	extra bool
	// unsure is set if roots that grow may be missing.
	unsure bool
	point  *Point
}

// The tests are the least density present, the margin, the parameter's slope, the smallest eigenvalue's
// size with the determinant's sign, and then each eigenvalue's real part. Those are continuous because
// they are sorted, and unlike a product they cannot cancel each other or vanish at a neutral saddle.
const (
	densityTest = iota
	marginTest
	turnTest
	zeroTest
	firstRealTest
)

const (
	// A real part is noise below realShare of its eigenvalue, or spectrumShare of the largest.
	realShare, spectrumShare = 1e-9, 64 * epsilon
	// A smaller entry of a tangent is noise.
	tangentNoise = 1e-11
	// samePlace is the distance, in units, within which two exact solutions are one.
	samePlace = 1e-6
)

func (f *face) sampleOf(s *spot) *sample { return f.sampleAt(f.polished(s), f.headingOf(s)) }

func (f *face) sampleAt(place, heading []float64) *sample {
	s := &sample{place: place, heading: heading, eigenvalues: f.Eigenvalues(place)}
	note := func(test, noise float64) {
		sign := 0
		if math.Abs(test) > noise {
			sign = signOf(test)
		}
		s.tests, s.signs = append(s.tests, test), append(s.signs, sign)
	}
	least, _ := f.leastDensity(place)
	note(least, 0)
	note(f.marginAt(place))
	note(heading[f.Size()]/f.span.Unit, tangentNoise)
	smallest, largest, sign := math.MaxFloat64, 0.0, 1.0
	for _, value := range s.eigenvalues {
		smallest, largest = min(smallest, cmplx.Abs(value)), max(largest, cmplx.Abs(value))
		if real(value) < 0 && imag(value) == 0 {
			sign = -sign
		}
	}
	note(sign*smallest, spectrumShare*largest)
	if f.Delayed() {
		f.noteRoots(s, spectrumShare*largest, note)
		return s
	}
	for _, value := range s.eigenvalues {
		note(real(value), realShare*cmplx.Abs(value)+spectrumShare*largest)
	}
	return s
}

// leastDensity is among those present, and in units. It is 1 if there is none.
func (f *face) leastDensity(place []float64) (least float64, unknown int) {
	least, unknown = 1, -1
	for _, k := range f.free {
		if f.isDensity(k) && (unknown < 0 || place[k]/f.extents[k].spread < least) {
			least, unknown = place[k]/f.extents[k].spread, k
		}
	}
	return least, unknown
}

// eigenvalue returns the one whose real part is test k of those, or 0 if it is not listed.
func (s *sample) eigenvalue(k int) complex128 {
	if k >= len(s.eigenvalues) {
		return 0
	}
	return s.eigenvalues[k]
}

func (s *sample) unstable() (count int) {
	for _, sign := range s.signs[firstRealTest:] {
		count += max(sign, 0)
	}
	return count
}

func (s *sample) contracts() bool {
	return !slices.ContainsFunc(s.signs[firstRealTest:], func(sign int) bool { return sign >= 0 })
}

// arc returns the place and the direction at a share of Hermite's cubic between two samples.
func (f *face) arc(a, b *sample, share float64) (place, direction []float64) {
	units := f.unitsAt(a.place)
	length := f.distance(a.place, b.place)
	lengthAtB := length / floats.Norm(floats.DivTo(make([]float64, len(units)), b.heading, units), 2)
	place, direction = slices.Clone(a.place), make([]float64, len(units))
	for k := range units {
		chord := b.place[k] - a.place[k]
		first, last := length*a.heading[k]-chord, lengthAtB*b.heading[k]-chord
		place[k] += share * (chord + (1-share)*((1-share)*first-share*last))
		direction[k] = chord
	}
	return place, direction
}

// between returns the sample near a share of the way between two, or nil.
func (f *face) between(a, b *sample, share float64) *sample {
	// A solution further from the arc than this share of its length is on another curve.
	const strayShare = 0.1
	guess, direction := f.arc(a, b, share)
	if f.distance(a.place, b.place) < samePlace {
		direction = a.heading
	}
	s, err := f.correct(guess, direction)
	if err != nil || f.distance(guess, s.place) > strayShare*f.distance(a.place, b.place)+samePlace {
		return nil
	}
	middle := f.sampleOf(s)
	middle.extra = true
	return middle
}

// beside returns the share of a chord at which it is nearest to a place, and how near that is.
func (r *regime) beside(a, b, place []float64) (share, distance, length float64) {
	var along, chords, offsets float64
	for k := range r.Size() + 1 {
		unit := r.span.Unit
		if k < r.Size() {
			unit = r.extents[k].unitAt(a[k])
		}
		chord, offset := (b[k]-a[k])/unit, (place[k]-a[k])/unit
		along, chords, offsets = along+chord*offset, chords+chord*chord, offsets+offset*offset
	}
	if chords > 0 {
		share = min(max(along/chords, 0), 1)
	}
	return share, math.Sqrt(max(offsets-2*share*along+share*share*chords, 0)), math.Sqrt(chords)
}
