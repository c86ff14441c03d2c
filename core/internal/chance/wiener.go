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
	// block has the values on a grid from the time from on, unless grid is 0.
	from, grid float64
	block      [blockSteps + 1]float64
}

// blockSteps is a power of two. So many draws are made together, which lets the processor overlap them.
const blockSteps = 64

// interval has the path's values at its ends.
type interval struct{ from, to, atFrom, atTo float64 }

// Reset makes it the path of a stream.
func (w *Wiener) Reset(stream Stream) {
	w.stream, w.ziggurat, w.nested, w.grid = stream, theZiggurat(), w.nested[:0], 0
}

func (w *Wiener) normal(t float64) float64 {
	bits := w.stream.Bits(math.Float64bits(t))
	if z, inside := w.ziggurat.point(bits); inside {
		return z
	}
	return w.ziggurat.normal(bits)
}

// bridge returns the value at the middle of an interval of a given length, for a standard normal z.
func bridge(atFrom, atTo, rootOfLength, z float64) float64 {
	return float64((atFrom + atTo + float64(rootOfLength*z)) / 2)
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
		*half = interval{half.to, whole.to, half.atTo, whole.atTo}
	}
	in := nested[len(nested)-1]
	if t == in.from {
		w.nested = nested
		return in.atFrom
	}
	for t != in.to {
		middle := float64(in.from/2) + float64(in.to/2)
		value := bridge(in.atFrom, in.atTo, math.Sqrt(in.to-in.from), w.normal(middle))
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
	var in interval
	if len(w.nested) > 0 && w.nested[0].to > 0 && t > w.nested[0].to {
		in = w.nested[0]
	} else {
		in = interval{0, far, 0, w.normal(far)}
	}
	for math.Abs(in.to) < math.Abs(t) {
		in = interval{in.to, 2 * in.to, in.atTo, in.atTo + float64(math.Sqrt(math.Abs(in.to))*w.normal(2*in.to))}
	}
	if far < 0 {
		return interval{in.to, in.from, in.atTo, in.atFrom}
	}
	return in
}

// From returns the values at t and at some of the times after it, in steps of grid. That must be a power
// of two which divides t. It is faster than At for a reader who needs most of them, and is valid until the next call.
func (w *Wiener) From(t, grid float64) []float64 {
	length := float64(blockSteps * grid)
	switch end := w.from + length; {
	case grid == w.grid && t > w.from && t <= end:
		return w.block[int((t-w.from)/grid):]
	case grid == w.grid && t == end+grid:
		w.from, w.block[0] = end, w.block[blockSteps]
	default:
		w.from, w.grid = float64((math.Ceil(t/length)-1)*length), grid
		w.block[0] = w.At(w.from)
	}
	w.fill(length)
	return w.block[int((t-w.from)/grid):]
}

// fill draws the rest of a block that has its first value.
func (w *Wiener) fill(length float64) {
	block, from, grid := &w.block, w.from, w.grid
	block[blockSteps] = w.At(from + length)
	w.ziggurat.normals(block[1:blockSteps], w.stream, from+grid, grid)
	for half := blockSteps / 2; half > 0; half, length = half/2, length/2 {
		first, last, root := half, blockSteps-half, math.Sqrt(length)
		// In a block that begins or ends at 0, the powers of two from 1 up are no middles.
		if length > 1 && from == 0 {
			block[first], first = w.At(length/2), first+2*half
		} else if length > 1 && from == -blockSteps*grid {
			block[last], last = w.At(-length/2), last-2*half
		}
		for i := first; i <= last; i += 2 * half {
			block[i] = bridge(block[i-half], block[i+half], root, block[i])
		}
	}
}
