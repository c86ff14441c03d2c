package floquet

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/ode"
)

// Frame is a set of orthonormal vectors that matrices carry along.
type Frame struct {
	// Logs has the logarithm of how much the last matrix stretched each vector, at right angles to
	// those before it.
	Logs []float64

	vectors [][]float64
	// triangle[j] has the image of vector j in terms of the new vectors up to j.
	triangle     [][]float64
	image, terms []float64
}

// NewFrame returns one of n vectors that lie in no invariant face.
func NewFrame(n int) *Frame {
	f := &Frame{Logs: make([]float64, n), image: make([]float64, n), terms: make([]float64, n)}
	for i := range n {
		f.vectors, f.triangle = append(f.vectors, make([]float64, n)), append(f.triangle, make([]float64, n))
		for j := range n {
			f.image[j] = math.Sin(float64((i*n + j + 1) * (i*n + j + 1)))
		}
		f.settle(i, 0)
	}
	return f
}

// cancelled is the share of its terms below which a sum is mere rounding.
const cancelled = 1e-13

// Carry applies a matrix, given row after row.
func (f *Frame) Carry(matrix []float64) { f.carry(matrix, 0) }

// Jump is Carry for a matrix that is exact but for rounding, and may flatten a direction altogether.
func (f *Frame) Jump(matrix []float64) { f.carry(matrix, cancelled) }

func (f *Frame) carry(matrix []float64, noise float64) {
	n := len(f.Logs)
	for i, vector := range f.vectors {
		for k := range n {
			f.image[k], f.terms[k] = 0, 0
			for j, entry := range matrix[k*n:][:n] {
				term := float64(entry * vector[j])
				f.image[k], f.terms[k] = f.image[k]+term, f.terms[k]+math.Abs(term)
			}
		}
		f.settle(i, noise)
	}
}

// settle makes what is new in the image into vector i.
func (f *Frame) settle(i int, noise float64) {
	clear(f.triangle[i])
	length, lost := f.project(i, f.triangle[i]), true
	for k, value := range f.image {
		lost = lost && math.Abs(value) <= noise*f.terms[k]
	}
	if lost {
		length = 0
	}
	f.triangle[i][i], f.Logs[i] = length, math.Log(length)
	// A direction that was flattened is replaced by any other. Some axis has this much left.
	for k := 0; lost && k < len(f.image); k++ {
		clear(f.image)
		f.image[k] = 1
		length = f.project(i, make([]float64, i))
		lost = length*length*float64(len(f.image)) < 0.5
	}
	for k, value := range f.image {
		f.vectors[i][k] = value / length
	}
}

// mostPasses of Gram-Schmidt, which each gain 16 digits, cover the whole range of a float64.
const mostPasses = 40

// project takes the first count vectors out of the image, adds their shares, and returns the length
// left. Gram-Schmidt is repeated until little more cancels. Unlike reflections, it keeps the digits
// of a coordinate that is far smaller than the others, as a rare species' is.
func (f *Frame) project(count int, shares []float64) float64 {
	length := floats.Norm(f.image, 2)
	for pass, before := 0, math.Inf(1); count > 0 && pass < mostPasses && (pass < 2 || length < before/2); pass++ {
		for j, vector := range f.vectors[:count] {
			share := ode.Dot(vector, f.image)
			shares[j] += share
			for k, value := range vector {
				term := float64(share * value)
				f.image[k], f.terms[k] = f.image[k]-term, f.terms[k]+math.Abs(term)
			}
		}
		before, length = length, floats.Norm(f.image, 2)
	}
	return length
}

// LogDeterminant returns the logarithm of the size of that of a jump's n × n matrix, which is minus
// infinity if it is singular but for rounding.
func LogDeterminant(n int, matrix []float64) float64 {
	f := NewFrame(n)
	for i, vector := range f.vectors {
		clear(vector)
		vector[i] = 1
	}
	f.Jump(matrix)
	return floats.Sum(f.Logs)
}
