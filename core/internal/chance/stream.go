package chance

// Purpose keeps apart the streams of one path.
type Purpose uint64

// The purposes.
const (
	ForStart Purpose = iota + 1
	ForJump
	ForHazard
	ForNoise
)

// Stream is a sequence of independent random numbers, any of which can be had at once. Each is two
// rounds of the mixing function of SplitMix64 (Steele, Lea and Flood 2014), with the key added before each.
type Stream struct{ outer, inner uint64 }

// golden is 2^64 divided by the golden ratio.
const golden = 0x9e3779b97f4a7c15

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// NewStream returns the stream of a path for one purpose.
func NewStream(seed, path int, purpose Purpose) Stream {
	return Stream{golden, 0}.Part(seed).Part(path).Part(int(purpose)) //nolint:gosec // Purposes are few.
}

// Part returns a stream of its own for each index.
func (s Stream) Part(index int) Stream {
	key := s.Bits(uint64(index)) //nolint:gosec // Only the bits count.
	return Stream{mix(key + golden), mix(key ^ s.inner)}
}

// Bits returns number n of the stream.
func (s Stream) Bits(n uint64) uint64 { return mix(mix(n*golden+s.inner) + s.outer) }

// Uniform returns it as a number strictly between 0 and 1.
func (s Stream) Uniform(n uint64) float64 { return uniform(s.Bits(n)) }

func uniform(bits uint64) float64 { return float64((float64(int64(bits>>12)) + 0.5) * 0x1p-52) } //nolint:gosec // It has 52 bits.

// Exponential returns it as a positive number with the mean 1.
func (s Stream) Exponential(n uint64) float64 { return -Log(s.Uniform(n)) }
