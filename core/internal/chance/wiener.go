package chance

import "math"

// Wiener is one Brownian path over all time, with the value 0 at the time 0.
//
// It is Lévy's construction without a longest or a shortest interval. The values at 1, 2, 4… are a random
// walk. Every other time is the middle of one dyadic interval, and its value is drawn from the bridge
// between the ends of that. Each time is the counter of its own draw. So the path is the same wherever
// and in whatever order it is read, and reading it on a dyadic grid costs one draw for each point.
type Wiener struct {
	stream   Stream
	ziggurat *ziggurat
	// nested has the intervals around the time last read, each a half of the one before.
	nested []interval
}

// interval has the path's values at its ends, and the standard deviation of the bridge at its middle.
type interval struct{ from, to, atFrom, atTo, spread float64 }

// Reset makes it the path of a stream.
func (w *Wiener) Reset(stream Stream) {
	w.stream, w.ziggurat, w.nested = stream, theZiggurat(), w.nested[:0]
}

func (w *Wiener) normal(t float64) float64 {
	return w.ziggurat.normal(w.stream.Bits(math.Float64bits(t)))
}

// At returns the value at a finite time.
func (w *Wiener) At(t float64) float64 {
	depth := len(w.nested)
	for depth > 0 && (t > w.nested[depth-1].to || t < w.nested[depth-1].from) {
		depth--
	}
	nested := w.nested[:depth]
	if depth == 0 {
		nested = append(nested, w.octave(t))
	} else if depth < len(w.nested) && t > w.nested[depth].to {
		// The earlier half has the middle already.
		nested = nested[:depth+1]
		half, whole := &nested[depth], &nested[depth-1]
		half.from, half.atFrom, half.to, half.atTo = half.to, half.atTo, whole.to, whole.atTo
	}
	in := nested[len(nested)-1]
	if t == in.from {
		w.nested = nested
		return in.atFrom
	}
	for t != in.to {
		middle := float64(in.from/2) + float64(in.to/2)
		bits := w.stream.Bits(math.Float64bits(middle))
		z, inside := w.ziggurat.point(bits)
		if !inside {
			z = w.ziggurat.normal(bits)
		}
		value := float64((in.atFrom+in.atTo)/2) + float64(in.spread*z)
		in.spread *= math.Sqrt2 / 2
		if t > middle {
			in.from, in.atFrom = middle, value
		} else {
			in.to, in.atTo = middle, value
		}
		nested = append(nested, in)
	}
	w.nested = nested
	return in.atTo
}

// octave returns the interval between two powers of two that holds t, or the one from 0 to 1 or -1.
func (w *Wiener) octave(t float64) interval {
	far := math.Copysign(1, t)
	in := interval{0, far, 0, w.normal(far), 0.5}
	for math.Abs(in.to) < math.Abs(t) {
		spread := math.Sqrt(math.Abs(in.to))
		in = interval{in.to, 2 * in.to, in.atTo, in.atTo + float64(spread*w.normal(2*in.to)), spread / 2}
	}
	if far < 0 {
		in.from, in.to, in.atFrom, in.atTo = in.to, in.from, in.atTo, in.atFrom
	}
	return in
}
